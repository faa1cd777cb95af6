// The runs of this database are plane waves at k = 1 on a quarter of the ring 1 < r < 2, in cells of shape order 4.
import { expect, test } from 'vitest'
import { measureOf } from '../../../src/solver/mesh/measures.ts'
import { locatorOf } from '../../../src/solver/mesh/locate.ts'
import { componentCount } from '../../../src/solver/space/field.ts'
import { pointValues, valueAt } from '../../../src/solver/space/point-values.ts'
import { QUARTER_RING_MEASURE } from '../../solver/mesh/curved.ts'
import { scratch } from '../support.ts'
import { openStore, unpacked } from './frozen.ts'

const DIRECTIONS = { 2: [0.6, 0.8], 3: [2 / 7, 3 / 7, 6 / 7] }

/** Those at the largest radius lie outside the straight cells. */
const POINTS = [1.02, 1.3, 1.7, 1.98].flatMap((r) =>
  [0.3, 0.5, 1.1, 1.3].map((angle) => [r * Math.cos(angle), r * Math.sin(angle), (r * angle) % 1]),
)

function stepOf(name: string) {
  const store = openStore(unpacked('format-2.db', scratch()('runs.db')))
  return store.steps.load({ run: store.list().find((run) => run.name === name)!.run })
}

const phaseAt = (point: number[], dim: number) =>
  DIRECTIONS[dim].reduce((sum, component, axis) => sum + component * point[axis], 0)

test.each(['2D', '3D', 'Orders by cell'])('the run "%s" of format 2 still has its shape, its u and its p', (name) => {
  const { field } = stepOf(name)
  const { dim } = field.mesh
  expect(measureOf(field.mesh) / QUARTER_RING_MEASURE).toBeCloseTo(1, 5)
  for (const point of POINTS) {
    const { u, p } = valueAt(field, point.slice(0, dim))!
    const [cos, sin] = [Math.cos(phaseAt(point, dim)), Math.sin(phaseAt(point, dim))]
    expect(Math.hypot(u.re - cos, u.im - sin)).toBeLessThan(1e-3)
    // p = i d u
    for (const [axis, d] of DIRECTIONS[dim].entries())
      expect(Math.hypot(p[axis].re + d * sin, p[axis].im - d * cos)).toBeLessThan(1e-3)
  }
})

test('a step of format 2 with neither p nor indicators still has its u', () => {
  const { field, indicators } = stepOf('Without p')
  expect([componentCount(field), indicators.length]).toEqual([1, 0])
  for (const point of POINTS) {
    const [re, im] = pointValues(field)(locatorOf(field.mesh).find(point.slice(0, 2))!).u()
    expect(Math.hypot(re - Math.cos(phaseAt(point, 2)), im - Math.sin(phaseAt(point, 2)))).toBeLessThan(1e-3)
  }
})
