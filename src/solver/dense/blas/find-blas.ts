// oxlint-disable-next-line no-restricted-imports -- the only way to survive a library that crashes
import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

const VERDICTS = ['good', 'slower', 'wrong', 'unavailable', 'broken'] as const
export type Verdict = (typeof VERDICTS)[number]

const PROBE_TIMEOUT_MS = 20_000

/** Libraries that hold both BLAS and LAPACK, by the names that the system's loader knows. */
const LIBRARIES: Partial<Record<NodeJS.Platform, string[]>> = {
  linux: ['libopenblas.so.0', 'libmkl_rt.so.2', 'libmkl_rt.so'],
  darwin: ['/System/Library/Frameworks/Accelerate.framework/Accelerate'],
  win32: ['libopenblas.dll', 'openblas.dll', 'mkl_rt.2.dll'],
}

export function probeBlas(library: string): Verdict {
  const entry = import.meta.url.endsWith('.ts') ? '../../entries/blas-probe.ts' : './blas-probe.js'
  const { stdout } = spawnSync(process.execPath, [fileURLToPath(new URL(entry, import.meta.url)), library], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', OPENBLAS_NUM_THREADS: '1' },
    encoding: 'utf8',
    timeout: PROBE_TIMEOUT_MS,
  })
  return VERDICTS.find((verdict) => verdict === stdout) ?? 'broken'
}

/**
 * The first library that is right and faster than the SIMD kernels. `choice` is `auto`, `off`, or a library,
 * which is then used even if it is slower, but never if it is wrong.
 */
export function findBlas(choice: string): string | undefined {
  if (choice === 'off') return undefined
  if (choice !== 'auto') return ['good', 'slower'].includes(probeBlas(choice)) ? choice : undefined
  return LIBRARIES[process.platform]?.find((library) => probeBlas(library) === 'good')
}
