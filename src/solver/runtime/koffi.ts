import { createRequire } from 'node:module'
import type Koffi from 'koffi'

/** OpenBLAS puts large buffers on the stack that koffi gives it. */
const STACK_BYTES = 2 ** 23

export type Library = ReturnType<typeof Koffi.load>

/** Loaded only when asked for: the solver runs without native code, too. */
export function loadKoffi(): typeof Koffi {
  const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi
  if (koffi.config().sync_stack_size !== STACK_BYTES) koffi.config({ sync_stack_size: STACK_BYTES })
  return koffi
}
