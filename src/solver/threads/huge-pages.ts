import { loadKoffi } from '../runtime/koffi.ts'

const MADV_HUGEPAGE = 14
const HUGE_PAGE = 2 ** 21

/**
 * A function that asks Linux to back a buffer with huge pages, or does nothing where that cannot be asked.
 * A solve touches most of its memory only a few times, so taking it 4 KiB at a time can cost as much as the arithmetic.
 */
export function hugePageAdviser(): (buffer: SharedArrayBuffer) => void {
  if (process.platform !== 'linux') return () => {}
  try {
    const koffi = loadKoffi()
    const madvise = koffi.load('libc.so.6').func('int madvise(uintptr_t, size_t, int)')
    return (buffer) => {
      const start = Number(koffi.address(new Uint8Array(buffer)))
      const skipped = HUGE_PAGE - (start % HUGE_PAGE)
      madvise(start + skipped, HUGE_PAGE * Math.floor((buffer.byteLength - skipped) / HUGE_PAGE), MADV_HUGEPAGE)
    }
  } catch {
    return () => {}
  }
}
