import { describe, expect, test } from 'vitest'
import { characteristicImpedance, incidentExpression } from '../../src/solver/acoustics/display.ts'
import { imagesIn } from '../../src/solver/acoustics/mirrors.ts'
import { complex, entryOf, minus, scaled, times } from '../../src/solver/complex.ts'
import { findCellKinds } from '../../src/solver/least-squares/layout.ts'
import { valueAt } from '../../src/solver/space/point-values.ts'
import { cellCount } from '../../src/solver/mesh/mesh.ts'
import { buildTopology } from '../../src/solver/mesh/topology.ts'
import { assignConditions } from '../../src/solver/problem/conditions.ts'
import { compileExpression } from '../../src/solver/problem/expression/index.ts'
import { constantsAt, frequenciesOf } from '../../src/solver/problem/frequencies.ts'
import { Physics } from '../../src/solver/problem/physics.ts'
import { placeSources } from '../../src/solver/problem/placement.ts'
import { readProbes } from '../../src/solver/study/probes.ts'
import { runStudy } from '../../src/solver/study/run-study.ts'
import { cellPoints, centreOf, range } from '../solver/mesh/support.ts'
import { monopoles, RHO_C, standing, travelling, twoMedia } from './closed-forms.ts'
import { deviation, example, meshOf, relativeError, solve, solveAll } from './support.ts'

const box = (max, cells) => ({ shape: 'box' as const, min: max.map(() => 0), max, cells })
const PORTS = { xmin: { type: 'port', incident: 1 }, xmax: { type: 'port' } } as const
const DUCT = { mesh: box([1, 0.1], [10, 1]), frequency: 400, order: 6, probes: { mid: [0.43, 0.02] } }

/** The mesh with a region of the cells whose centres pass a test. */
function withRegion(problem, name, holds) {
  const mesh = meshOf(problem)
  const cells = Uint32Array.from(range(cellCount(mesh))).filter((cell) => holds(centreOf(cellPoints(mesh, cell))))
  return { ...mesh, regions: [{ name, cells }] }
}

function modelOf(problem) {
  const mesh = meshOf(problem)
  const assignment = assignConditions(problem, mesh, buildTopology(mesh))
  const placement = placeSources(problem, mesh, assignment)
  return { physics: new Physics({ problem, ...frequenciesOf(problem)[0], dim: mesh.dim, placement }), assignment }
}

describe('walls', () => {
  test('a piston sends u = ρc v down a matched duct, with its level, velocity and power', async () => {
    const boundaries = { xmin: { type: 'velocity', value: 0.01 }, xmax: { type: 'impedance', value: RHO_C } } as const
    const { figures, wavenumber } = await solve({ ...DUCT, boundaries })
    const { mid } = figures.probes
    expect(deviation(mid, scaled(0.01 * RHO_C, travelling(wavenumber, 0.43)))).toBeLessThan(1e-6)
    expect(mid.spl).toBeCloseTo(103.29, 2)
    expect(deviation(mid.velocity![0], scaled(0.01, travelling(wavenumber, 0.43)))).toBeLessThan(1e-6)
    const { xmin, xmax, ymin } = figures.boundaries!
    const watts = (0.1 * RHO_C * 0.01 ** 2) / 2
    expect([xmin.power! / watts, xmax.power! / watts, ymin.power, xmin.area, ymin.area]).toEqual(
      [-1, 1, 0, 0.1, 1].map((x) => expect.closeTo(x, 6)),
    )
    expect(deviation(xmin.meanPressure, complex(0.01 * RHO_C))).toBeLessThan(1e-6)
    expect(figures.transmissionLoss).toBeUndefined()
  })

  test('a surface inside the mesh is open until it is made a thin hard wall', async () => {
    const whole = meshOf(DUCT)
    const across = [...Array(whole.coordinates.length / 2).keys()].filter(
      (v) => Math.abs(whole.coordinates[2 * v] - 0.6) < 1e-9,
    )
    const mesh = { ...whole, boundaries: [...whole.boundaries, { name: 'plate', facets: Uint32Array.from(across) }] }
    const open = await solve({ ...DUCT, boundaries: PORTS }, mesh)
    expect(open.figures.transmissionLoss).toBeCloseTo(0, 5)
    expect(Object.keys(open.figures.boundaries!.plate)).toEqual(['area', 'meanPressure'])
    expect(deviation(open.figures.boundaries!.plate.meanPressure, travelling(open.wavenumber, 0.6))).toBeLessThan(1e-6)

    const shut = await solve({ ...DUCT, boundaries: { ...PORTS, plate: { type: 'hard' } } }, mesh)
    expect(
      relativeError(shut, (at) => (at[0] < 0.6 ? standing(shut.wavenumber, 0.6, complex(1))(at) : complex(0))),
    ).toBeLessThan(1e-6)
    expect(shut.figures.boundaries!.plate).toMatchObject({ area: expect.closeTo(0.1, 12), power: 0 })
    expect(shut.figures.transmissionLoss).toBeUndefined()
  })

  test('a radius lets a cylindrical wave out with far less reflection', async () => {
    const errorWith = async (radius?: number) => {
      const { figures } = await solve({
        mesh: { shape: 'annulus', inner: 50, outer: 100, cells: 4, unit: 'cm' },
        wavenumber: 6,
        order: 4,
        source: 0,
        exact: 'hankel2(0, k*r)',
        boundaries: { inner: { type: 'pressure' }, outer: { type: 'absorbing', value: 0, radius } },
      })
      return figures.errors!.l2u / figures.norm
    }
    expect(await errorWith()).toBeGreaterThan(0.04)
    expect(await errorWith(100)).toBeLessThan(0.005)
  })
})

describe('media', () => {
  test("the porous physics has the coefficients of Miki's paper", () => {
    const { medium } = modelOf(example('porous-layer', { frequency: 5000 })).physics.materials[1]
    expect(deviation(medium.slowness.constant!, complex(1.109, -0.16))).toBeLessThan(1e-3)
    expect(deviation(times(medium.admittance.constant!, complex(1.07, -0.107)), complex(1))).toBeLessThan(1e-3)
  })

  test('water may be the main medium, with air in a region', async () => {
    const changes = { medium: { preset: 'water' }, regions: { air: { preset: 'air' } } } as const
    const [swapped, usual] = [await solve(example('air-to-water', changes)), await solve(example('air-to-water'))]
    expect(deviation(swapped.figures.probes.hydrophone, usual.figures.probes.hydrophone)).toBeLessThan(3e-4)
    expect(
      deviation(swapped.figures.probes.hydrophone.velocity![0], usual.figures.probes.hydrophone.velocity![0]),
    ).toBeLessThan(3e-4)
    expect(swapped.figures.transmissionLoss).toBeCloseTo(29.52, 2)
    expect(characteristicImpedance(swapped.problem, swapped)).toBe(998.2 * 1482)
  })

  test('a density that grows as e^{2x} makes a horn', async () => {
    // u″ − 2u′ + k²u = 0
    const problem = {
      ...DUCT,
      source: 0,
      exact: 'exp(x - i*sqrt(k^2 - 1)*x)',
      regions: { all: { density: '1.204*exp(2*x)' } },
      boundaries: { xmin: { type: 'pressure' }, xmax: { type: 'absorbing' } },
    } as const
    const { figures } = await solve(
      problem,
      withRegion(problem, 'all', () => true),
    )
    expect(figures.errors!.l2u / figures.norm).toBeLessThan(1e-6)
  })

  test('real media keep real matrices, with a monopole and an incident wave too', () => {
    const { physics, assignment } = modelOf(
      example('air-to-water', {
        boundaries: {},
        incident: { direction: [1, 0] },
        monopoles: { a: { at: [100, 20], volumeVelocity: 'i' } },
      }),
    )
    expect(findCellKinds(physics, 2, assignment).isComplex).not.toContain(1)
  })
})

describe('monopoles', () => {
  const inDuct = (at) => ({
    ...DUCT,
    mesh: box([1, 0.1], [20, 2]),
    monopoles: { a: { at, volumeVelocity: 0.002 } },
    boundaries: { xmin: { type: 'port' }, xmax: { type: 'port' } } as const,
    probes: { end: [0.95, 0.03] },
  })

  test.each([
    ['inside a cell', [0.313, 0.047]],
    ['on a vertex', [0.3, 0.05]],
    ['on a wall', [0.325, 0]],
    ['on a vertex of a wall', [0.3, 0.1]],
  ])('%s, one sends half of its volume each way along a duct', async (_, at) => {
    const { figures, wavenumber } = await solve(inDuct(at))
    const amplitude = (RHO_C * 0.001) / 0.1
    expect(deviation(figures.probes.end, scaled(amplitude, travelling(wavenumber, 0.95 - at[0])))).toBeLessThan(1e-4)
    expect(figures.power!.sources / ((0.1 * amplitude ** 2) / RHO_C)).toBeCloseTo(1, 4)
    expect(Math.abs(figures.power!.imbalance)).toBeLessThan(1e-4)
  })

  test('source and listener may change places, even across two media', async () => {
    const heard = async (from, to) => {
      const { figures } = await solve(
        example('porous-layer', {
          frequency: 500,
          order: 7,
          adapt: undefined,
          boundaries: { inlet: { type: 'port' } },
          monopoles: { a: { at: from, volumeVelocity: 1 } },
          probes: { to },
        }),
      )
      return figures
    }
    const [there, back] = [await heard([200, 25], [750, 22]), await heard([750, 22], [200, 25])]
    expect(deviation(there.probes.to, back.probes.to)).toBeLessThan(1e-3)
    expect(Math.abs(there.power!.imbalance)).toBeLessThan(1e-3)
    expect(back.power).toBeUndefined()
  })

  test('the stored field is the total, and a probe added later is exact even beside the source', async () => {
    const problem = example('line-source', { frequency: 400, probes: { close: [0.101, 0.301] }, farField: undefined })
    const solved = await solve(problem)
    const truth = monopoles(solved.wavenumber, 0.001, [
      [0.1, 0.3],
      [0.1, -0.3],
    ])
    expect(deviation(valueAt(solved.field, [-0.5, 0.8])!.u, truth([-0.5, 0.8]))).toBeLessThan(2e-3)
    const { close } = readProbes(problem, solved.field, solved).values
    expect(deviation(close, truth([0.101, 0.301]))).toBeLessThan(2e-3)
    expect(deviation(close, solved.figures.probes.close)).toBeLessThan(1e-12)
  })

  test('a volume source balances what the walls take', async () => {
    const { figures } = await solve({
      ...DUCT,
      source: '(1 + 2*i) * exp(-40*(x - 0.4)^2)',
      boundaries: { xmax: { type: 'impedance', value: '300 + 200*i' } },
    })
    expect(figures.power!.sources / figures.boundaries!.xmax.power!).toBeCloseTo(1, 5)
  })
})

describe('an incident wave', () => {
  const incident = { direction: [3, -4], amplitude: '2*i' }

  test.each([
    ['absorbing walls', { boundaries: { '*': { type: 'absorbing' } } as const }],
    ['a layer', { pml: { thickness: 0.25 } }],
  ])('crosses empty space within %s unchanged', async (_, surround) => {
    const solved = await solve({
      mesh: box([1, 1], [4, 4]),
      frequency: 200,
      order: 5,
      incident,
      probes: { a: [0.4, 0.55] },
      ...surround,
    })
    const wanted = times(complex(0, 2), travelling(solved.wavenumber, 0.6 * 0.4 - 0.8 * 0.55))
    expect(deviation(solved.figures.probes.a, wanted)).toBeLessThan(1e-12)
    expect(deviation(valueAt(solved.field, [0.4, 0.55])!.u, wanted)).toBeLessThan(1e-5)
    expect(solved.figures.probes.a.scattered).toMatchObject({ re: 0, im: 0 })
    expect(solved.figures.expectedError).toBeLessThan(1e-4)
    const drawn = compileExpression(incidentExpression(solved.problem, solved)!, constantsAt(solved), 'incident')
    expect(deviation(entryOf(drawn.evaluate([0.4, 0.55, 0], 1), 0), wanted)).toBeLessThan(1e-12)
  })

  test('enters another medium', async () => {
    const solved = await solve(
      example('air-to-water', {
        incident: { direction: [1, 0] },
        boundaries: { inlet: { type: 'absorbing' }, end: { type: 'port' } },
        probes: { a: [300, 20] },
      }),
    )
    const { u } = twoMedia(solved.wavenumber, complex((solved.wavenumber * 343.2) / 1482), complex(998.2 * 1482), 0)
    expect(relativeError(solved, u)).toBeLessThan(1e-3)
    expect(
      deviation(solved.figures.probes.a.scattered!, minus(u([0.3]), travelling(solved.wavenumber, 0.3))),
    ).toBeLessThan(1e-3)
  })
})

describe('a matched layer', () => {
  const corner = { mesh: box([1, 1], [8, 8]), order: 6, monopoles: { a: { at: [0, 0], volumeVelocity: 0.001 } } }
  const errorOf = (solved) => relativeError(solved, monopoles(solved.wavenumber, 0.004, [[0, 0]]))

  test('needs no tuning from a hundredth of a wavelength to a whole one, and may cut through cells', async () => {
    const results = await solveAll({
      ...corner,
      order: 'auto',
      adapt: { tolerance: 0.002 },
      frequency: [12, 100, 1100],
      pml: { thickness: 0.3, sides: ['xmax', 'ymax'] },
    })
    for (const solved of results) {
      expect(errorOf(solved)).toBeLessThan(0.005)
      expect(errorOf(solved) / solved.figures.expectedError).toSatisfy((ratio) => ratio > 0.1 && ratio < 3)
    }
  })

  test('may be a region that is a frame', async () => {
    const problem = { ...corner, frequency: 500, pml: { region: 'frame' } }
    const solved = await solve(
      problem,
      withRegion(problem, 'frame', ([x, y]) => x > 0.75 || y > 0.625),
    )
    expect(errorOf(solved)).toBeLessThan(5e-4)
  })

  test('takes up an oblique mode in 3D', async () => {
    const { figures } = await solve({
      mesh: box([0.2, 0.1, 1], [2, 1, 12]),
      wavenumber: 20,
      order: 5,
      source: 0,
      exact: 'cos(pi*x/0.2) * exp(-i*sqrt(k^2 - (pi/0.2)^2)*z)',
      boundaries: { zmin: { type: 'pressure' } },
      pml: { thickness: 0.5, sides: ['zmax'] },
    })
    expect(figures.errors!.l2u / figures.norm).toBeLessThan(0.005)
  })

  test('continues a lined duct', async () => {
    const lined = {
      frequency: 700,
      order: 6,
      boundaries: {
        xmin: { type: 'velocity', value: 1 },
        ymax: { type: 'impedance', value: '8000 - 3000*i' },
      } as const,
      probes: { a: [0.5, 0.05] },
      pml: { thickness: 0.3, sides: ['xmax' as const] },
    }
    const [short, long] = [
      await solve({ ...lined, mesh: box([1, 0.1], [10, 1]) }),
      await solve({ ...lined, mesh: box([1.6, 0.1], [16, 1]) }),
    ]
    expect(deviation(short.figures.probes.a, long.figures.probes.a)).toBeLessThan(1e-4)
  })
})

describe('the far field', () => {
  const problem = {
    mesh: box([1, 1], [6, 6]),
    frequency: 300,
    order: 6,
    farField: { step: 45 },
    pml: { thickness: 1 / 3, sides: ['xmax' as const, 'ymax' as const] },
  }

  test('of a piston in a baffle is sin(ka sin θ) / (ka sin θ)', async () => {
    const { figures, wavenumber: k } = await solve({
      ...problem,
      boundaries: { xmin: { type: 'velocity', value: 'step(1/3 - y)' } },
    })
    const { angles, pattern } = figures.farField!
    expect(angles).toEqual([0, 45, 90, 135, 180, 225, 270, 315])
    const onAxis = scaled((4 / 3) * RHO_C * Math.sqrt(k / (8 * Math.PI)), travelling(1, -Math.PI / 4))
    angles.forEach((angle, at) => {
      const phase = (k / 3) * Math.sin((angle * Math.PI) / 180) || 1e-9
      expect(deviation(pattern[at], scaled(Math.sin(phase) / phase, onAxis))).toBeLessThan(0.005)
    })
  })

  test('has an image for each part of 360° that a wedge leaves out, and none for planes that do not fill space', () => {
    const wedge = (degrees) =>
      imagesIn([
        { normal: [0, -1, 0], offset: 0 },
        { normal: [-Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180), 0], offset: 0 },
      ])?.length
    expect([90, 60, 15, 1, 120, 50, 0].map(wedge)).toEqual([4, 6, 24, 360, undefined, undefined, undefined])
  })
})

describe('a study', () => {
  test('raises the order, and leaves the mesh alone, for a smooth wave near a resonance', async () => {
    const { steps, stop } = await solve({
      ...DUCT,
      mesh: box([1, 0.2], [5, 1]),
      order: 'auto',
      frequency: 343.2 * 0.999,
      boundaries: { xmin: { type: 'velocity', value: 1 } },
      adapt: { tolerance: 1e-3 },
    })
    expect(stop).toBe('tolerance')
    expect(steps.length).toBeGreaterThan(1)
    expect(steps.map(({ cells, order }) => [cells, order])).toEqual(steps.map((_, at) => [10, steps[0].order + at]))
  })

  test('starts the iterative solver from the frequency before', async () => {
    const problem = example('expansion-chamber', { order: 3, adapt: undefined, solver: 'iterative' })
    const [[, warm], cold] = [
      await solveAll({ ...problem, frequency: [300, 301] }),
      await solve({ ...problem, frequency: 301 }),
    ]
    expect(warm.figures.solver.iterations).toBeLessThan(cold.figures.solver.iterations)
    expect(warm.figures.transmissionLoss).toBeCloseTo(cold.figures.transmissionLoss!, 4)
  })

  test('gives the same on two threads, and when it is resumed', async () => {
    const problem = example('line-source', {
      frequency: 300,
      order: 3,
      solver: 'iterative',
      adapt: { steps: 1 },
      farField: undefined,
    })
    const mesh = meshOf(problem)
    const [whole] = await solveAll(problem, mesh, 2)
    const last = await solve({ ...problem, adapt: undefined })
    const { value } = await runStudy(problem, mesh, { threads: 1, from: { result: 0, steps: last.steps, last } }).next()
    expect(value.step.figures.cells).toBe(whole.figures.cells)
    expect(deviation(value.step.figures.probes.listener, whole.figures.probes.listener)).toBeLessThan(1e-5)
  })
})
