import { defineStore } from 'pinia'
import { reactive, watchEffect } from 'vue'
import { api } from '../api/client.ts'
import { desktop } from '../api/desktop.ts'
import { themeChoice } from '../theme/theme.ts'
import { keepSaved } from './keep-saved.ts'

/** What the window remembers. It lives in the database, since the page's own storage changes with the port. */
export const useSettings = defineStore('settings', () => {
  const panelSizes = reactive<Record<string, number>>({})
  watchEffect(() => desktop?.setTheme(themeChoice.value))

  async function load(): Promise<void> {
    const saved = await api.settings()
    Object.assign(panelSizes, saved.panelSizes)
    if (saved.theme === 'light' || saved.theme === 'dark') themeChoice.value = saved.theme
    keepSaved(() => ({ theme: themeChoice.value, panelSizes: { ...panelSizes } }), api.saveSettings)
  }

  return { panelSizes, load }
})
