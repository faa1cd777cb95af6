import { describe, expect, test } from 'vitest'
import { simplexRule } from '../../../src/solver/element/quadrature.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { CellValues } from '../../../src/solver/space/cell-values.ts'
import { componentCount } from '../../../src/solver/space/field.ts'
import { valueAt } from '../../../src/solver/space/point-values.ts'
import { functionCount, type Space } from '../../../src/solver/space/space.ts'
import { quarterRing, unitBox } from '../mesh/curved.ts'

/** The projection of u = x y + i x and p = (x², i y, z). */
function projected(space: Space) {
  const { dim } = space.mesh
  const field = { ...space, coefficients: new Float64Array(2 * (dim + 1) * functionCount(space)) }
  const values = new CellValues(field, simplexRule(dim, 2 * space.order))
  for (let cell = 0; cell < cellCount(space.mesh); cell++) {
    const { positions } = values.moveTo(cell)
    const samples = Array.from({ length: values.count }, (_, point) => {
      const [x, y, z] = positions.subarray(3 * point)
      return [x * y, x, x * x, 0, 0, y, z, 0].slice(0, 2 * (dim + 1))
    })
    values.addProjection(Float64Array.from(samples.flat()), 1)
  }
  return field
}

function worstMiss(space: Space): number {
  const { dim } = space.mesh
  const values = new CellValues(projected(space), simplexRule(dim, 3))
  let worst = 0
  for (let cell = 0; cell < cellCount(space.mesh); cell++) {
    values.moveTo(cell)
    const compare = (found: Float64Array, wanted: (x: number, y: number, z: number) => number[]) =>
      found.forEach((value, at) => {
        const width = found.length / values.count
        const [x, y, z] = values.positions.subarray(3 * Math.floor(at / width))
        worst = Math.max(worst, Math.abs(value - wanted(x, y, z)[at % width]))
      })
    compare(values.uAndP(), (x, y, z) => [x * y, x, x * x, 0, 0, y, z, 0])
    compare(values.gradientOfU(), (x, y) => [y, 1, x, 0, 0, 0])
    compare(values.divergenceOfP(), (x) => [2 * x + dim - 2, 1])
  }
  return worst
}

describe.each([2, 3])('in %iD', (dim) => {
  test('values and derivatives of a polynomial are exact on straight cells of mixed order', () => {
    const mesh = unitBox(dim, 2)
    const orders = new Uint8Array(cellCount(mesh)).map((_, cell) => 2 + (cell % 3))
    expect(worstMiss({ mesh, order: 4, orders })).toBeLessThan(1e-12)
    expect(valueAt(projected({ mesh, order: 4, orders }), [0.3, 0.8, 0.6])!.u.re).toBeCloseTo(0.24, 13)
  })

  test('on curved cells they converge with the order', () => {
    const mesh = quarterRing(dim, 3, 4)
    expect(worstMiss({ mesh, order: 3 })).toBeLessThan(0.2)
    expect(worstMiss({ mesh, order: 7 })).toBeLessThan(1e-5)
  })

  test('the norm follows the shape, and needs no p', () => {
    const mesh = quarterRing(dim, 2, 6)
    // u = 1 + i on each cell, whose first basis function is 1.
    const cells = cellCount(mesh)
    const field = { mesh, order: 3, orders: new Uint8Array(cells), coefficients: new Float64Array(2 * cells).fill(1) }
    const values = new CellValues(field, simplexRule(dim, 15))
    let sum = 0
    for (let cell = 0; cell < cells; cell++) sum += values.moveTo(cell).squaredNorm()
    expect(componentCount(field)).toBe(1)
    expect(sum).toBeCloseTo(1.5 * Math.PI, 7)
    expect(() => values.uAndP()).toThrow('no p')
  })
})
