import { describe, expect, test } from 'vitest'
import { findCellKinds, layOut, orderMesh, sizeOf } from '../../../src/solver/least-squares/layout.ts'
import { Minimiser } from '../../../src/solver/least-squares/minimiser.ts'
import { Block } from '../../../src/solver/dense/block.ts'
import { elementRows } from '../../../src/solver/sparse/elements.ts'
import { NotConverged, TwoLevel } from '../../../src/solver/sparse/iterative/two-level.ts'
import { CellWorker } from '../../../src/solver/least-squares/cell-worker.ts'
import { buildShape } from '../../../src/solver/problem/shapes.ts'
import { buildTopology } from '../../../src/solver/mesh/topology.ts'
import { assignConditions } from '../../../src/solver/problem/conditions.ts'
import { Physics } from '../../../src/solver/problem/physics.ts'
import { runStudy } from '../../../src/solver/study/run-study.ts'
import { Team } from '../../../src/solver/threads/team.ts'
import { loneThread } from '../../../src/solver/threads/thread.ts'
import { packRecord } from '../../../src/solver/runtime/record.ts'
import { range } from '../mesh/support.ts'
import { systemBlas } from '../dense/system-blas.ts'
import { bent } from '../mesh/curved.ts'

const box = (...cells) => ({ shape: 'box', min: cells.map(() => 0), max: cells.map(() => 1), cells })
const wave = { wavenumber: 3, exact: 'exp(i*k*(0.6*x + 0.8*y))', source: 0, boundaries: { '*': { type: 'absorbing' } } }
/** Its top fronts are several tiles wide. */
const cube = {
  ...wave,
  exact: 'exp(i*k*(x*cos(pi/5) + y*sin(pi/5) + z)/sqrt(2))',
  mesh: box(4, 4, 4),
  order: 2,
  solver: 'direct',
}
/** From FEniCSx with MUMPS, on the same discretisation. */
const CUBE_ERROR = 0.007594767261667251

async function solve(problem, options = {}, mesh = buildShape(problem.mesh)) {
  for await (const event of runStudy(problem, mesh, { blas: 'off', threads: 2, ...options }))
    if (event.type === 'step') return event.step
}
const largestDifference = (a, b) => a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0)

async function withLayout(problem, method, body, mesh = buildShape(problem.mesh)) {
  const team = await Team.start(2)
  try {
    const input = { problem, wavenumber: problem.wavenumber, frequency: 1, dim: mesh.dim }
    const physics = new Physics(input)
    const ordered = orderMesh(team, mesh, assignConditions(problem, mesh, buildTopology(mesh)))
    const kinds = findCellKinds(physics, mesh.dim, ordered.assignment)
    const size = sizeOf(physics, mesh, problem.order, ordered.assignment.twins, kinds)
    const layout = layOut(team, ordered, size, kinds, { solvers: [method], memory: Infinity })
    const minimiserFor = (chosen, changes?) => new Minimiser(team, { ...input, ...changes }, ordered, chosen)
    body({ team, layout, minimiserFor })
  } finally {
    await team.close()
  }
}

describe('fronts of many tiles', async () => {
  const alone = await solve(cube, { threads: 1 })

  test('give the same bits on one thread and on five', async () => {
    const shared = await solve(cube, { threads: 5 })
    expect(shared.figures.errors.l2u / CUBE_ERROR).toBeCloseTo(1, 6)
    expect(largestDifference(shared.field.coefficients, alone.field.coefficients)).toBe(0)
    expect(shared.figures.expectedError).toBe(alone.figures.expectedError)
  })

  test.skipIf(!systemBlas)('give the same answer through the system’s BLAS, and say so', async () => {
    const { field, figures } = await solve(cube, { blas: systemBlas })
    expect([alone.figures.solver.kernels, figures.solver.kernels]).toEqual([
      'WebAssembly SIMD',
      expect.stringMatching(/^BLAS/),
    ])
    expect(largestDifference(field.coefficients, alone.field.coefficients)).toBeLessThan(1e-12)
  })
})

test.skipIf(!systemBlas)('cells eliminated by BLAS serve the iterative solver too', async () => {
  const problem = { ...wave, mesh: box(1, 1, 1), order: 5, solver: 'iterative' }
  const [ours, theirs] = [await solve(problem), await solve(problem, { blas: systemBlas })]
  expect(largestDifference(ours.field.coefficients, theirs.field.coefficients)).toBeLessThan(1e-8)
})

test.each(['direct', 'iterative'])(
  'the %s solver copes with one cell, and with parts that do not touch',
  async (solver) => {
    const problem = { ...wave, exact: 'x^2 - i*x*y + 3', source: undefined, mesh: box(1, 1), order: 2, solver }
    const coordinates = Float64Array.of(0, 0, 1, 0, 0, 1, 5, 0, 6, 0, 5, 1, 6, 1)
    for (const cells of [Uint32Array.of(0, 1, 2), Uint32Array.of(0, 1, 2, 3, 4, 5, 4, 5, 6)]) {
      const { figures } = await solve(problem, {}, { dim: 2, coordinates, cells, boundaries: [], regions: [] })
      expect(figures.errors.energy).toBeLessThan(1e-10)
    }
  },
)

test('two large parts that do not touch, whose shared root has nothing to eliminate, are each solved as if alone', async () => {
  const problem = { ...cube, exact: undefined, source: 1, mesh: box(3, 3, 3), order: 3 }
  const one = buildShape(problem.mesh)
  const coordinates = Float64Array.of(...one.coordinates, ...one.coordinates.map((x) => x + 2))
  const cells = Uint32Array.of(...one.cells, ...one.cells.map((vertex) => vertex + one.coordinates.length / 3))
  const two = { dim: 3, coordinates, cells, boundaries: [], regions: [] }
  const rootOf = ({ layout }) => expect(layout.analysis.schedule.sharedFronts.at(-1).bands).toBe(0)
  await withLayout(problem, 'direct', rootOf, two)

  const alone = (await solve(problem)).field.coefficients
  const both = (await solve(problem, { threads: 3 }, two)).field.coefficients
  expect(largestDifference(both, [...alone, ...alone])).toBeLessThan(1e-12)
})

test('fronts are real unless an absorbing wall lies below them', async () => {
  const share = async (boundaries) => {
    let result
    await withLayout({ ...wave, mesh: box(24, 24), order: 3, boundaries }, 'direct', ({ layout }) => {
      const { isComplex } = layout.analysis.tree
      result = isComplex.reduce((sum, flag) => sum + flag, 0) / isComplex.length
    })
    return result
  }
  expect(await share({ xmin: { type: 'pressure' } })).toBe(0)
  expect(await share({ xmin: { type: 'absorbing' } })).toBeGreaterThan(0)
  expect(await share({ xmin: { type: 'absorbing' } })).toBeLessThan(0.1)
})

/** All that a solve gives. */
function outcomeOf(minimiser) {
  return { ...minimiser.minimise(), dual: minimiser.solveDual().slice(), x: minimiser.plan.state.x.slice() }
}

/** Real cells, complex ones on the walls, and one wall whose coefficient varies. */
const mixed = {
  wavenumber: 3,
  source: 'x*y',
  mesh: box(3, 3, 3),
  order: 2,
  boundaries: {
    xmin: { type: 'pressure', value: 1 },
    xmax: { type: 'absorbing' },
    ymin: { type: 'impedance', value: '400*(2 + x + i*z)' },
  },
}

describe.each([
  ['direct', 'straight'],
  ['iterative', 'straight'],
  ['direct', 'curved'],
])('the %s solver gives the same bits on %s cells', (method, shape) => {
  const straight = buildShape(mixed.mesh)
  const mesh = shape === 'curved' ? bent(straight, ([x, y, z]) => [x + 0.2 * y * y, y, z + 0.2 * x * y], 2) : straight
  const withMixed = (body) => withLayout(mixed, method, body, mesh)

  test('whether it keeps the cells’ factors or finds them again', () =>
    withMixed(({ layout, minimiserFor }) => {
      const [kept, found] = [true, false].map((keepsPanels) =>
        outcomeOf(
          minimiserFor({
            ...layout,
            cost: { ...layout.cost, keepsPanels },
            shaped: { ...layout.shaped, isKept: keepsPanels && layout.shaped.isKept },
          }),
        ),
      )
      expect(layout.size.varyingCells).toBe(18)
      expect(kept.functional).toBeGreaterThan(0)
      expect(found).toEqual(kept)
    }))

  test('whatever the heap held before', () =>
    withMixed(({ team, layout, minimiserFor }) => {
      const [clean, dirty] = [0, 255].map((byte) => {
        team.scope(() => team.arena.heap.reserve(Uint8Array, 2 ** 26).fill(byte))
        return team.scope(() => outcomeOf(minimiserFor(layout)))
      })
      expect(dirty).toEqual(clean)
    }))

  test('after a breakdown in the middle of compiled code, which leaves no memory taken', () =>
    withMixed(({ team, layout, minimiserFor }) => {
      const { heap } = team.arena
      const outcome = (changes?) => team.scope(() => outcomeOf(minimiserFor(layout, changes)))
      const [before, free, top] = [outcome(), heap.free, team.wasm.workspaceTop()]
      expect(() => outcome({ wavenumber: 1e-12 })).toThrow(/Rounding broke/)
      expect([heap.free, team.wasm.workspaceTop()]).toEqual([free, top])
      expect(outcome()).toEqual(before)
    }))

  test('when its vectors and blocks do not fit in the heap', () =>
    withMixed(({ team, layout, minimiserFor }) => {
      const { heap } = team.arena
      const keeping = { ...layout, cost: { ...layout.cost, keepsPanels: true } }
      const inside = outcomeOf(minimiserFor(keeping))
      heap.reserve(Uint8Array, heap.free - 2 ** 27)
      const minimiser = minimiserFor(keeping)
      expect(minimiser.plan.state.x.buffer).not.toBe(heap.buffer)
      expect(outcomeOf(minimiser)).toEqual(inside)
    }))
})

/** The lower triangles of all the cells' face matrices, with every cell taken as complex, and as varying or not. */
function faceMatricesOf({ layout, minimiserFor }, varies) {
  const { plan } = minimiserFor(layout)
  const thread = loneThread()
  const { numbers } = thread.workspace
  const flags = (flag) => new Uint8Array(layout.size.cells).fill(flag)
  const faces = thread.workspace.share({ ...layout.faces, isComplex: flags(1) })
  const state = { ...thread.workspace.share({ ...plan.state, varies: flags(varies) }), faces, keepsPanels: false }
  const panels = thread.workspace.share(state.panels)
  const shaped = { ...thread.workspace.share(state.shaped), blocks: panels }
  const stateAt = packRecord(thread.workspace, 'CellState', { ...state, panels, shaped }, () => 0)
  const worker = new CellWorker({ ...plan, mayVary: true, state, stateAt }, thread)
  return range(layout.size.cells).flatMap((cell) => {
    const rows = elementRows(faces, cell)
    const block = new Block(worker.elementMatrix(cell) / 8).reshape(rows, rows, true, true)
    const lower = range(rows).flatMap((row) => range(row + 1).map((col) => block.entry(row, col)))
    return lower.flatMap((at) => [numbers[at], numbers[at + block.plane]])
  })
}

// The two eliminations share little but the terms, and iterative refinement would hide a small slip in either.
test.each([
  [2, 1],
  [2, 4],
  [3, 1],
  [3, 3],
])('in %iD at order %i, eliminating p by its fluxes leaves what eliminating it with u does', (dim, order) => {
  const problem = {
    wavenumber: 3,
    mesh: box(...[3, 2, 1].slice(0, dim)),
    order,
    regions: { lossy: { density: '3 - i', speed: '200 + 30*i' } },
    boundaries: { xmin: { type: 'pressure' }, xmax: { type: 'absorbing' } },
  }
  const mesh = { ...buildShape(problem.mesh), regions: [{ name: 'lossy', cells: Uint32Array.of(0, 1, 4, 5, 10) }] }
  return withLayout(
    problem,
    'direct',
    (work) => {
      const [byFluxes, together] = [0, 1].map((varies) => faceMatricesOf(work, varies))
      expect(
        largestDifference(
          together,
          together.map(() => 0),
        ),
      ).toBeGreaterThan(0.1)
      expect(largestDifference(byFluxes, together)).toBeLessThan(1e-12)
    },
    mesh,
  )
})

test('conjugate gradients that cannot meet their goal say so instead of answering', () =>
  withLayout({ ...wave, mesh: box(2, 2), order: 2 }, 'iterative', ({ team, layout, minimiserFor }) => {
    const { plan } = minimiserFor(layout)
    const solver = new TwoLevel(team, layout.faces, layout.hierarchy, layout.analysis, team.create(CellWorker, plan).id)
    expect(() => solver.solve(plan.state.lowerHalf.fill(1), plan.state.lambda, () => -1)).toThrow(NotConverged)
  }))

test('a job that cannot fit is refused with what it needs and what to change', async () => {
  const refusal = solve({ ...cube, mesh: box(12, 12, 12), order: 6 }, { memory: 2 ** 30 })
  await expect(refusal).rejects.toThrow(
    /10,368 cells at order 6 .* need about [\d.]+ GiB .* 1.00 GiB is free.*solver: auto.*lower the order/,
  )
})

test('a mesh too large to index is refused with what to change', () =>
  withLayout({ ...wave, mesh: box(2, 2), order: 1 }, 'direct', ({ team }) => {
    const { heap } = team.arena
    const problem = { ...wave, mesh: box(64, 64) }
    heap.reserve(Uint8Array, heap.free - 2 ** 19)
    const mesh = buildShape(problem.mesh)
    const assignment = assignConditions(problem, mesh, buildTopology(mesh))
    expect(() => orderMesh(team, mesh, assignment)).toThrow(/more cells than one solve.*coarser mesh/)
  }))
