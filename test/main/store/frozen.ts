// Databases that earlier versions wrote. Every later version must open them whole, so they are never written again.
import { readFileSync, writeFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { onTestFinished } from 'vitest'
import { Store } from '../../../src/main/store/store.ts'

/** Unpacks one of them to `path`, and gives that path. */
export function unpacked(name: string, path: string): string {
  writeFileSync(path, gunzipSync(readFileSync(new URL(`${name}.gz`, import.meta.url))))
  return path
}

/** A store that is closed when the test ends. */
export function openStore(path: string): Store {
  const store = new Store(path)
  onTestFinished(() => store.close())
  return store
}
