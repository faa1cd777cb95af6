// Tests one BLAS library in a process of its own, because a bad one may crash. Prints the verdict.
import { loneThread } from '../threads/thread.ts'
import { SimdKernels } from '../dense/kernels.ts'
import { BlasKernels } from '../dense/blas/blas-kernels.ts'
import type { Verdict } from '../dense/blas/find-blas.ts'
import { faultOf } from '../dense/blas/self-test.ts'

function judge(library: string): Verdict {
  const { workspace } = loneThread()
  let candidate: BlasKernels
  try {
    candidate = new BlasKernels(workspace, library)
  } catch {
    return 'unavailable'
  }
  return faultOf(workspace, candidate, new SimdKernels(workspace)) ?? 'good'
}

process.stdout.write(judge(process.argv[2]))
