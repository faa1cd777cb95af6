// The engineering figures on coarse curved meshes, against closed forms that straight cells miss by per cent.
import { expect, test } from 'vitest'
import { absSquared, complex, scaled } from '../../src/solver/complex.ts'
import { straightened } from '../../src/solver/mesh/curvature.ts'
import { l2Difference } from '../../src/solver/post/difference.ts'
import { cellCount, type Mesh } from '../../src/solver/mesh/mesh.ts'
import { bent, unitBox } from '../solver/mesh/curved.ts'
import { hardScatterer, monopoles, pulsating, RHO_C } from './closed-forms.ts'
import { deviation, relativeError, solve } from './support.ts'

const FILE = { file: 'bent' }

/** The upper half of the ring between two radii. xmin is its inner wall, and xmax its outer. */
const halfRing = (inner: number, outer: number, cells: number[]): Mesh =>
  bent(
    unitBox(2, cells),
    ([x, y]) => [Math.cos(Math.PI * y), Math.sin(Math.PI * y)].map((part) => part * (inner + (outer - inner) * x)),
    5,
  )

/** Names the cells in the columns from `first` on, of a box that is `columns` wide. */
const withOuterRegion = (mesh: Mesh, name: string, first: number, columns: number): Mesh => ({
  ...mesh,
  regions: [
    { name, cells: new Uint32Array(cellCount(mesh)).map((_, at) => at).filter((at) => (at >> 1) % columns >= first) },
  ],
})

test('a sixth of a pulsating sphere has the true area, pressure on its wall, and power', async () => {
  const [a, k, v] = [0.1, 6, 0.01]
  const mesh = bent(
    unitBox(3, [2, 3, 3]),
    ([x, y, z]) => {
      const ray = [1, ...[y, z].map((share) => Math.tan((Math.PI / 2) * (share - 0.5)))]
      return ray.map((part) => (a * 2 ** x * part) / Math.hypot(...ray))
    },
    5,
  )
  const { figures } = await solve(
    {
      mesh: FILE,
      wavenumber: k,
      order: 4,
      boundaries: { xmin: { type: 'velocity', value: v }, xmax: { type: 'absorbing', radius: 2 * a } },
      probes: { onWall: [0.8 * a, 0.36 * a, 0.48 * a] },
    },
    mesh,
  )
  const strength = pulsating(k, a, v)
  const onWall = scaled((RHO_C * v) / (1 + (k * a) ** 2), complex((k * a) ** 2, k * a))
  expect(figures.boundaries.xmin.area / ((4 * Math.PI * a * a) / 6)).toBeCloseTo(1, 5)
  expect(deviation(figures.probes.onWall, onWall)).toBeLessThan(3e-4)
  expect(figures.boundaries.xmax.power / ((4 * Math.PI * absSquared(strength)) / (12 * RHO_C))).toBeCloseTo(1, 3)
  const radial = [0.8, 0.36, 0.48].reduce((sum, part, axis) => sum + part * figures.probes.onWall.velocity[axis].re, 0)
  expect(radial / v).toBeCloseTo(1, 2)
  expect(Math.abs(figures.power.imbalance)).toBeLessThan(1e-4)
})

test('a hard cylinder in a round matched layer scatters as the series says, near and far', async () => {
  const k = 4
  const mesh = withOuterRegion(halfRing(0.5, 2, [6, 8]), 'layer', 2, 6)
  const solved = await solve(
    {
      mesh: FILE,
      wavenumber: k,
      order: 5,
      incident: { direction: [1, 0] },
      pml: { region: 'layer' },
      farField: { step: 45 },
    },
    mesh,
  )
  const { u, pattern } = hardScatterer(2, k, 0.5, 0)
  expect(relativeError(solved, u)).toBeLessThan(2e-4)
  const { angles, pattern: found } = solved.figures.farField
  angles.forEach((angle, at) =>
    expect(deviation(found[at], pattern(Math.cos((angle * Math.PI) / 180)))).toBeLessThan(1e-3),
  )
})

test('a monopole’s field crosses a round face between two like media unchanged', async () => {
  const [k, at] = [3, [0.1, 0.7]]
  const exact = `${(k * RHO_C) / 4} * hankel2(0, k*sqrt((x - ${at[0]})^2 + (y - ${at[1]})^2))`
  const solved = await solve(
    {
      mesh: FILE,
      wavenumber: k,
      order: 6,
      regions: { outer: {} },
      monopoles: { source: { at, volumeVelocity: 1 } },
      boundaries: { '*': { type: 'pressure', value: exact } },
    },
    withOuterRegion(halfRing(0.5, 2, [4, 8]), 'outer', 2, 4),
  )
  expect(relativeError(solved, monopoles(k, 1, [at]))).toBeLessThan(2e-4)
})

test('a monopole on a round wall gives all its flow to the model, wherever it lies between the vertices', async () => {
  const mesh = halfRing(0.5, 1, [2, 6])
  const meanPressure = async (radius: number, angle: number) => {
    const at = [Math.cos(angle), Math.sin(angle)].map((part) => radius * part)
    const problem = { mesh: FILE, wavenumber: 0.02, order: 4, monopoles: { source: { at, volumeVelocity: 1 } } }
    return (await solve(problem, mesh)).figures.boundaries.xmax.meanPressure
  }
  // A small closed cavity is a spring: u = −i ρc Q / (k V).
  const spring = complex(0, -RHO_C / (0.02 * ((3 * Math.PI) / 8)))
  for (const radius of [0.5, 1])
    for (const angle of [0.7, 1.3, Math.PI / 2])
      expect(deviation(await meanPressure(radius, angle), spring)).toBeLessThan(5e-3)
})

test('a lossy medium behind a round impedance wall balances its power', async () => {
  const { figures } = await solve(
    {
      mesh: FILE,
      frequency: 200,
      order: 5,
      regions: { foam: { flowResistivity: 2000 } },
      boundaries: {
        xmin: { type: 'velocity', value: '0.01*(1 + nx)' },
        xmax: { type: 'impedance', value: '600 - 200*i' },
      },
    },
    withOuterRegion(halfRing(0.5, 1, [4, 6]), 'foam', 2, 4),
  )
  expect(figures.power.dissipated).toBeGreaterThan(figures.power.entering / 5)
  expect(figures.power.leaving).toBeGreaterThan(figures.power.entering / 20)
  expect(Math.abs(figures.power.imbalance)).toBeLessThan(1e-5)
})

test.each(['straight', 'curved'])(
  'a weak scatterer on %s cells has the field that solving for the total gives',
  async (shape) => {
    const curved = withOuterRegion(halfRing(0.5, 1.5, [4, 8]), 'weak', 2, 4)
    // The weak medium lies between the main one and a hard wall.
    const mesh = shape === 'curved' ? curved : straightened(curved)
    const solveWith = (density: string) =>
      solve(
        {
          mesh: { ...FILE, curved: shape === 'curved' },
          wavenumber: 3,
          order: 6,
          incident: { direction: [0.6, 0.8] },
          source: '0.3*x',
          regions: { weak: { density, speed: '343.2*(0.98 + 0.02*i)' } },
          boundaries: { xmin: { type: 'absorbing' } },
        },
        mesh,
      )
    // A density that varies, however little, is never taken as weak.
    const [scattered, total] = [await solveWith('1.204*1.07'), await solveWith('1.204*(1.07 + 1e-12*x)')]
    const { relativeDifference } = l2Difference(scattered.field, total.field)
    expect(relativeDifference).toBeGreaterThan(1e-9)
    expect(relativeDifference).toBeLessThan(shape === 'curved' ? 1e-4 : 3 * total.figures.expectedError)
    expect(scattered.figures.power.dissipated / total.figures.power.dissipated).toBeCloseTo(1, 2)
    expect(scattered.figures.power.sources / total.figures.power.sources).toBeCloseTo(1, 2)
  },
)
