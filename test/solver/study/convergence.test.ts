import { describe, expect, test } from 'vitest'
import { AIR } from '../../../src/solver/problem/case.ts'
import { planeWave, solve } from './support.ts'

const ORDERS = [1, 2, 3, 4, 5, 6, 7, 8]

// k grows with m, to keep the errors clear of rounding.
const PLANE_WAVES = [
  ...ORDERS.map((m) => ({ dim: 2, m, k: m / 2, cells: m < 4 ? 8 : 4 })),
  { dim: 3, m: 1, k: 0.5, cells: 4 },
  { dim: 3, m: 2, k: 0.5, cells: 2 },
  { dim: 3, m: 3, k: 2, cells: 2 },
]

test.each(PLANE_WAVES)(
  'in dimension $dim at m = $m the rates in energy, u and p are m, m + 1 and m',
  async ({ dim, m, k, cells }) => {
    const { errors: coarse } = await solve(planeWave(dim, cells, m, k))
    const { errors: fine } = await solve(planeWave(dim, 2 * cells, m, k))
    for (const [norm, rate] of Object.entries({ energy: m, l2u: m + 1, l2p: m }))
      expect(Math.abs(Math.log2(coarse![norm] / fine![norm]) - rate), norm).toBeLessThan(0.2)
  },
)

/** A polynomial of degree m that is flat across y = 0, and the conditions that it meets. */
function polynomial(dim, m) {
  const [slope, linear] = ['(0.5 - 0.3*i)', `(2 + (0.5 - 0.3*i)*x${dim === 3 ? ' + 0.4*z' : ''})`]
  const u = `(${linear}^${m}${m > 1 ? ` + (1 + 2*i)*y^${m}` : ''})`
  const ux = `(${m}*${slope}*${linear}^${m - 1})`
  const walls = {
    pressure: { type: 'pressure' },
    velocity: { type: 'velocity' },
    absorbing: { type: 'absorbing' },
    varying: { type: 'absorbing', admittance: '1 + 0.5*sin(3*x) + 0.3*i*x' },
    // These three take no data from `exact`, and hold only at ymin, xmax and xmin.
    hard: { type: 'hard' },
    impedance: { type: 'impedance', value: `-i*k*${AIR.density * AIR.speed}*${u}/${ux}` },
    port: { type: 'port', incident: `(${u} + i*${ux}/k)/2` },
  }
  return { u, walls }
}

const LAYOUTS = [
  [2, { xmin: 'pressure', xmax: 'velocity', ymin: 'absorbing', ymax: 'varying' }],
  [2, { xmin: 'port', xmax: 'impedance', ymin: 'hard', ymax: 'velocity' }],
  [3, { xmin: 'port', xmax: 'impedance', ymin: 'hard', ymax: 'varying', zmin: 'pressure', zmax: 'velocity' }],
] as const

describe.each(LAYOUTS)('in %iD under %j', (dim, layout) => {
  const mesh =
    dim === 2
      ? { shape: 'box', min: [-0.3, 0], max: [1, 0.7], cells: [3, 2] }
      : { shape: 'box', min: [-0.3, 0, 0.1], max: [1, 0.7, 1], cells: [1, 1, 1] }

  function relativeErrors(order, degree) {
    const { u, walls } = polynomial(dim, degree)
    const boundaries = Object.fromEntries(Object.entries(layout).map(([side, wall]) => [side, walls[wall]]))
    return solve({ mesh, order, wavenumber: 1.7, exact: u, boundaries }).then(({ errors, norm }) =>
      Object.values(errors!).map((error) => error / norm),
    )
  }

  test.each(ORDERS)('a polynomial of degree %i is reproduced to rounding', async (m) => {
    expect(Math.max(...(await relativeErrors(m, m)))).toBeLessThan(1e-12)
  })

  test('one of a degree above the order is not', async () => {
    expect(Math.min(...(await relativeErrors(2, 3)))).toBeGreaterThan(1e-4)
  })
})
