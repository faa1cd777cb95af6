// The rate of arithmetic in large fronts, and in the whole factorisation that they end, beside the kernel's peak. Prints JSON.
import { eliminationFlops } from '../src/solver/least-squares/cost.ts'
import { findCellKinds, layOut, orderMesh, sizeOf } from '../src/solver/least-squares/layout.ts'
import { Minimiser } from '../src/solver/least-squares/minimiser.ts'
import { findBlas } from '../src/solver/dense/blas/find-blas.ts'
import { SimdKernels } from '../src/solver/dense/kernels.ts'
import { buildShape } from '../src/solver/problem/shapes.ts'
import type { Case, Shape } from '../src/solver/problem/case.ts'
import { buildTopology } from '../src/solver/mesh/topology.ts'
import { assignConditions } from '../src/solver/problem/conditions.ts'
import { Physics } from '../src/solver/problem/physics.ts'
import { Team } from '../src/solver/threads/team.ts'
import { loneThread } from '../src/solver/threads/thread.ts'
import { jittered } from './jitter.ts'
import type { FrontRates } from './measure.ts'

const [CELLS, ORDER, THREADS] = [7, 3, 2]

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0)

function secondsOf(work: () => void): number {
  const start = performance.now()
  work()
  return (performance.now() - start) / 1000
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
  return (2 * size ** 3 * repeats) / Math.min(...Array.from({ length: 10 }, () => secondsOf(products))) / 1e9
}

const shape: Shape = { shape: 'box', min: [0, 0, 0], max: [1, 1, 1], cells: [CELLS, CELLS, CELLS] }
const problem: Case = { mesh: shape, wavenumber: 4, boundaries: { '*': { type: 'absorbing' } } }
const input = { problem, wavenumber: 4, frequency: 1, dim: 3 } as const
const mesh = jittered(buildShape(shape), CELLS)
const physics = new Physics(input)

const team = await Team.start(THREADS)
const ordered = orderMesh(team, mesh, assignConditions(problem, mesh, buildTopology(mesh)))
const kinds = findCellKinds(physics, mesh.dim, ordered.assignment)
const size = sizeOf(physics, mesh, ORDER, ordered.assignment.twins, kinds)
const layout = layOut(team, ordered, size, kinds, { solvers: ['direct'], memory: Infinity })
const { schedule } = layout.analysis

/** The large fronts are those that all threads share. Each is a part of the phase, after the one of the subtrees. */
function ratesPerCore(): FrontRates {
  const parts: number[] = []
  team.partOfPhase = (_from, _to, body) => void parts.push(secondsOf(body))
  const whole = secondsOf(() => team.scope(() => new Minimiser(team, input, ordered, layout)))
  const rate = (flops: number[], seconds: number[]): number => sumOf(flops) / sumOf(seconds) / THREADS / 1e9
  return {
    large: rate(
      schedule.sharedFronts.map(({ flops }) => flops),
      parts.slice(1),
    ),
    whole: rate([schedule.flops, eliminationFlops(size)], [whole]),
  }
}

const rates = { peak: kernelPeak(), first: ratesPerCore(), again: ratesPerCore() }
const library = findBlas('auto')
if (library) team.useBlas(library)
console.log(JSON.stringify({ ...rates, blas: library && ratesPerCore() }))
await team.close()
