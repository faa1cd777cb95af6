import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Lends `use` an empty folder, which is removed afterwards. */
export async function inScratch<Value>(use: (folder: string) => Value | Promise<Value>): Promise<Value> {
  const folder = await mkdtemp(join(tmpdir(), 'helmholtz-'))
  try {
    return await use(folder)
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 })
  }
}
