// The rate of arithmetic in a factorisation that large fronts dominate, beside the kernel's peak. Prints JSON.
import { eliminationFlops } from '../src/solver/dls/cost.ts'
import { findCellKinds, layOut, orderMesh, sizeOf } from '../src/solver/dls/layout.ts'
import { Minimiser } from '../src/solver/dls/minimiser.ts'
import { findBlas } from '../src/solver/linalg/blas/find-blas.ts'
import { SimdKernels } from '../src/solver/linalg/dense/kernels.ts'
import { buildShape } from '../src/solver/mesh/shapes.ts'
import type { Case, Shape } from '../src/solver/problem/case.ts'
import { Model } from '../src/solver/problem/model.ts'
import { Team } from '../src/solver/threads/team.ts'
import { loneThread } from '../src/solver/threads/thread.ts'
import { jittered } from './jitter.ts'

const [CELLS, ORDER, THREADS] = [7, 3, 2]

function gigaflops(flops: number, work: () => void): number {
  const start = performance.now()
  work()
  return flops / (performance.now() - start) / 1e6
}

function kernelPeak(): number {
  const [size, repeats] = [96, 200]
  const { workspace } = loneThread()
  const kernels = new SimdKernels(workspace)
  const [a, b, c] = [0, 1, 2].map((seed) =>
    workspace.blockOf(
      new Float64Array(size * size).map((_, at) => Math.sin(seed + at * at)),
      size,
    ),
  )
  const products = (): void => {
    for (let round = 0; round < repeats; round++) kernels.subtractProduct(c, a, b)
  }
  return Math.max(...Array.from({ length: 10 }, () => gigaflops(2 * size ** 3 * repeats, products)))
}

const shape: Shape = { shape: 'box', min: [0, 0, 0], max: [1, 1, 1], cells: [CELLS, CELLS, CELLS] }
const problem: Case = { mesh: shape, wavenumber: 4, boundaries: { '*': { type: 'absorbing' } } }
const setting = { problem, wavenumber: 4, frequency: 1, dim: 3 } as const
const mesh = jittered(buildShape(shape), CELLS)
const model = new Model(setting)

const team = await Team.start(THREADS)
const ordered = orderMesh(team, problem, mesh)
const kinds = findCellKinds(model, mesh.dim, ordered.assignment)
const size = sizeOf(model, mesh, ORDER, ordered.assignment.twins, kinds)
const layout = layOut(team, ordered, size, kinds, { methods: ['direct'], memory: Infinity })
const flops = layout.analysis.schedule.flops + eliminationFlops(size)
const ratePerCore = (): number =>
  gigaflops(flops, () => team.scope(() => new Minimiser(team, setting, ordered, layout))) / THREADS

const rates = { peak: kernelPeak(), first: ratePerCore(), again: ratePerCore() }
const library = findBlas('auto')
if (library) team.useBlas(library)
console.log(JSON.stringify({ ...rates, blas: library && ratePerCore() }))
await team.close()
