// Tests one BLAS library in a process of its own, because a bad one may crash. Prints the verdict.
import { SimdKernels } from '../dense/kernels.ts'
import { Workspace } from '../dense/workspace.ts'
import { BlasKernels } from './blas-kernels.ts'
import type { Verdict } from './find-blas.ts'
import { faultOf } from './self-test.ts'

function judge(library: string): Verdict {
  const workspace = new Workspace()
  let candidate: BlasKernels
  try {
    candidate = new BlasKernels(workspace, library)
  } catch {
    return 'unavailable'
  }
  return faultOf(workspace, candidate, new SimdKernels(workspace)) ?? 'good'
}

process.stdout.write(judge(process.argv[2]))
