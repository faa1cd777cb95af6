import { dirname } from 'node:path'
import { z } from 'zod'
import type { Services } from '../api/services.ts'

const KEY = 'desktop'
const MAX_RECENT = 10

export const themeSchema = z.enum(['system', 'light', 'dark'])

const rememberedSchema = z.object({
  theme: themeSchema.catch('system'),
  recent: z.array(z.string()).catch([]),
  /** Where dialogs open; Electron would otherwise start in Downloads each time. */
  folder: z.string().optional().catch(undefined),
})

type Remembered = z.infer<typeof rememberedSchema>

/** What the desktop keeps between launches, among the settings in the database. */
export class DesktopSettings {
  current: Remembered
  private readonly services: Services

  constructor(services: Services) {
    this.services = services
    this.current = rememberedSchema.parse({ ...(services.store.preferences.settings()[KEY] as object) })
  }

  update(changes: Partial<Remembered>): void {
    this.current = { ...this.current, ...changes }
    // A database that cannot be written is reported where it matters more.
    this.services.write((store) => store.preferences.saveSettings({ [KEY]: this.current })).catch(() => {})
  }

  addRecent(path: string): void {
    this.update({ recent: [...new Set([path, ...this.current.recent])].slice(0, MAX_RECENT), folder: dirname(path) })
  }
}
