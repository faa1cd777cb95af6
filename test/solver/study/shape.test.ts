import { describe, expect, test } from 'vitest'
import { describeRun } from '../../../src/main/store/describe-run.ts'
import { l2Difference, solve, type Case, type Mesh, type Solution, type Step } from '../../../src/solver/index.ts'
import { cellDiameters } from '../../../src/solver/mesh/measures.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { prepareMesh } from '../../../src/solver/problem/prepare-mesh.ts'
import { buildShape } from '../../../src/solver/problem/shapes.ts'
import { forecast } from '../../../src/solver/study/forecast.ts'
import { runStudy } from '../../../src/solver/study/run-study.ts'
import { quarterRing } from '../mesh/curved.ts'

const RING = { shape: 'annulus', inner: 0.3, outer: 1, cells: 4 } as const
const PISTON = { type: 'velocity', value: 0.01 } as const
const OPEN = { type: 'absorbing', radius: 1 } as const
const PULSATING: Case = { mesh: RING, wavenumber: 4, order: 4, boundaries: { inner: PISTON, outer: OPEN } }

const solved = async (problem: Case, mesh?: Mesh): Promise<Solution> => (await solve(problem, { threads: 1, mesh }))[0]

const missOf = (solution: Step, truth: Step): number => l2Difference(truth.field, solution.field).relativeDifference

describe('the estimate is within a factor of 2.5 of the difference that the true shape makes', () => {
  test.each<[string, Partial<Case>]>([
    ['a pulsating cylinder', {}],
    ['a cylinder of given pressure', { boundaries: { inner: { type: 'pressure', value: 1 }, outer: OPEN } }],
    ['a cavity away from resonance', { wavenumber: 2.5, boundaries: { inner: PISTON } }],
    ['a cavity near resonance', { wavenumber: 4.6, boundaries: { inner: PISTON } }],
    [
      'a monopole in a cavity',
      { wavenumber: 1.5, boundaries: {}, monopoles: { s: { at: [0.6, 0.1], volumeVelocity: 1 } } },
    ],
  ])('%s', async (_, changes) => {
    const problem = { ...PULSATING, ...changes }
    const [straight, round] = [await solved(problem), await solved({ ...problem, mesh: { ...RING, curved: true } })]
    const ratio = straight.figures.shapeError! / missOf(straight, round)
    expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(2.5))
    expect(round.figures.shapeError ?? 0).toBeLessThan(1e-7)
    expect(round.warnings).toEqual([])
  })

  const quarter: Case = {
    mesh: { file: 'ring' },
    wavenumber: 3,
    order: 6,
    boundaries: { xmin: PISTON, xmax: { type: 'absorbing' } },
  }

  test('cells that the case straightened', async () => {
    const mesh = quarterRing(2, 3, 6)
    const straight = await solved({ ...quarter, mesh: { file: 'ring', curved: false } }, mesh)
    const ratio = straight.figures.shapeError! / missOf(straight, await solved(quarter, mesh))
    expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(2.5))
    expect(straight.warnings).toEqual([expect.stringMatching(/straightened.*mesh\.curved: true/)])
  })

  test('coarse quadratic cells, which matter only beside a tight tolerance', async () => {
    const mesh = quarterRing(2, 3, 2)
    const quadratic = await solved(quarter, mesh)
    const ratio = quadratic.figures.shapeError! / missOf(quadratic, await solved(quarter, quarterRing(2, 3, 6)))
    expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(2.5))
    expect(quadratic.warnings).toEqual([])
    const { warnings } = await solved({ ...quarter, adapt: { tolerance: 2e-5 } }, mesh)
    expect(warnings).toEqual([expect.stringMatching(/follow the walls only roughly/)])
  })
})

test('a weak scatterer is judged by its scattered field, which goes as its area', async () => {
  const ring = buildShape({ shape: 'annulus', inner: 1e-3, outer: 1, cells: 12 })
  const radiusOf = (vertex: number) => Math.hypot(ring.coordinates[2 * vertex], ring.coordinates[2 * vertex + 1])
  const cells = new Uint32Array(cellCount(ring))
    .map((_, cell) => cell)
    .filter((cell) => radiusOf(ring.cells[3 * cell + 2]) < 0.2)
  const { figures } = await solved(
    {
      mesh: { file: 'rod' },
      wavenumber: 2,
      order: 3,
      incident: { direction: [1, 0] },
      regions: { rod: { speed: 350 } },
      boundaries: { outer: OPEN },
    },
    { ...ring, regions: [{ name: 'rod', cells }] },
  )
  // The rod is a polygon of twelve sides.
  expect(Math.abs(Math.log(figures.shapeError! / (Math.PI / 3 - 1)))).toBeLessThan(Math.log(1.5))
})

test('the warning gives the figure and the cure, and the forecast foretells it', async () => {
  const { warnings, verdict } = await solved(PULSATING)
  expect(warnings).toEqual([expect.stringMatching(/flat facets.* about [\d.]+%.*mesh\.curved: true/)])
  expect(verdict).not.toBe('accurate')
  expect(forecast(PULSATING, prepareMesh(buildShape(RING), RING)).warnings).toEqual([
    expect.stringMatching(/flat facets/),
  ])
})

test.each<[string, Partial<Case>]>([
  ['facets that the case calls the true shape', { mesh: { ...RING, curved: false } }],
  ['an exact solution', { exact: 'exp(-i*k*x)', boundaries: { '*': { type: 'absorbing' } } }],
  ['fine facets', { mesh: { ...RING, cells: 16 }, order: 2 }],
])('there is no alarm for %s', async (_, changes) => {
  const problem = { ...PULSATING, ...changes }
  expect((await solved(problem)).warnings).toEqual([])
  expect(forecast(problem, prepareMesh(buildShape(problem.mesh as typeof RING), problem.mesh)).warnings).toEqual([])
})

test.each([
  ['ring.msh', false, 0],
  ['ring.STEP', false, 1],
  ['ring.geo', false, 1],
  ['ring.step', undefined, 0],
  ['ring.geo', undefined, 1],
])('straight cells from %s with curved: %s get %i warnings', (file, curved, count) => {
  const mesh = { file, curved }
  expect(forecast({ ...PULSATING, mesh }, prepareMesh(buildShape(RING), mesh)).warnings).toHaveLength(count)
})

test('a sweep warns once, of its worst frequency', async () => {
  const solutions = await solve({ ...PULSATING, wavenumber: undefined, frequency: [100, 400, 250] }, { threads: 1 })
  const results = solutions.map(({ frequency, wavenumber, steps, stop }) => ({
    frequency,
    wavenumber,
    steps,
    stop,
    warnings: [],
  }))
  const { warnings } = describeRun(
    { case: PULSATING } as any,
    { warnings: [], info: { dim: 2 } } as any,
    results as any,
  )
  expect(warnings).toEqual([`At 400 Hz, where it is worst: ${solutions[1].warnings[0]}`])
})

describe('the adaptive loop', () => {
  const smallestOf = ({ field }: Step): number => Math.min(...cellDiameters(field.mesh))
  const facetLength = 0.6 * Math.sin(Math.PI / 12)

  test('leaves the creases alone, unless they are the true shape', async () => {
    const problem = { ...PULSATING, adapt: { steps: 18 } }
    expect(smallestOf(await solved(problem))).toBeGreaterThan(facetLength / 10)
    expect(smallestOf(await solved({ ...problem, mesh: { ...RING, curved: false } }))).toBeLessThan(facetLength / 20)
  })

  test('still refines where the condition changes', async () => {
    const ring = buildShape(RING)
    const boundaries = [...ring.boundaries, { name: 'soft', facets: ring.boundaries[0].facets.slice(0, 6) }]
    const conditions = { soft: { type: 'pressure', value: 1 }, outer: OPEN } as const
    const problem = { ...PULSATING, mesh: { file: 'ring' }, boundaries: conditions, adapt: { steps: 14 } }
    expect(smallestOf(await solved(problem, { ...ring, boundaries }))).toBeLessThan(facetLength / 30)
  })

  test('stops short of a tolerance that the facets make pointless, and does the same when it is continued', async () => {
    const problem = { ...PULSATING, order: 2, wavenumber: 7, adapt: { tolerance: 1e-6 } }
    const eventsOf = (from?: Parameters<typeof runStudy>[2]) =>
      Array.fromAsync(runStudy(problem, prepareMesh(buildShape(RING), RING), { threads: 1, ...from }))
    const events = await eventsOf()
    const steps = events.flatMap((event) => (event.type === 'step' ? [event.step] : []))
    const { expectedError, shapeError } = steps.at(-1)!.figures
    expect(steps.length).toBeGreaterThan(2)
    expect(expectedError).toBeLessThan(shapeError!)
    expect(events.at(-1)).toMatchObject({ reason: 'facets', warnings: [expect.stringMatching(/flat facets/)] })

    const rest = await eventsOf({ from: { result: 0, steps: [steps[0].figures, steps[1].figures], last: steps[1] } })
    expect(rest.at(-1)).toEqual(events.at(-1))
    expect(rest.flatMap((event) => (event.type === 'step' ? [event.step.figures.cells] : []))).toEqual(
      steps.slice(2).map(({ figures }) => figures.cells),
    )
  })
})
