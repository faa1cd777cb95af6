import { existsSync } from 'node:fs'
import { IN_MEMORY } from '../store/database.ts'
import { Store } from '../store/store.ts'

export async function withStore<Value>(path: string, use: (store: Store) => Value | Promise<Value>): Promise<Value> {
  const store = new Store(path)
  try {
    store.recover()
    return await use(store)
  } finally {
    store.close()
  }
}

/** A database that does not exist has no runs, and looking for them does not create it. */
export const withSavedRuns: typeof withStore = (path, use) => withStore(existsSync(path) ? path : IN_MEMORY, use)
