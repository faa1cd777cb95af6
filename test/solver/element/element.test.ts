import { describe, expect, test } from 'vitest'
import { Basis } from '../../../src/solver/element/basis.ts'
import { CellMap } from '../../../src/solver/mesh/cell-map.ts'
import { INSIDE, simplexRule } from '../../../src/solver/element/quadrature.ts'
import { ReferenceCell, transposeTimes } from '../../../src/solver/element/reference-cell.ts'

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1))
const exponentsUpTo = (degree, dim) =>
  dim === 0
    ? [[]]
    : Array.from({ length: degree + 1 }, (_, n) =>
        exponentsUpTo(degree - n, dim - 1).map((rest) => [n, ...rest]),
      ).flat()

describe.each([1, 2, 3])('in %iD', (dim) => {
  test.each([1, 2, 7, 20])('the rule of degree %i gives the mean of every monomial up to that degree', (degree) => {
    const { points, weights } = simplexRule(dim, degree)
    const errors = exponentsUpTo(degree, dim).map((exponents) => {
      const total = exponents.reduce((sum, n) => sum + n)
      const exact = exponents.reduce((product, n) => product * factorial(n), factorial(dim)) / factorial(total + dim)
      const at = (point) =>
        exponents.reduce((product, n, axis) => product * points[point * (dim + 1) + axis + 1] ** n, 1)
      return Math.abs(weights.reduce((sum, weight, point) => sum + weight * at(point), 0) / exact - 1)
    })
    expect(Math.max(...errors)).toBeLessThan(1e-12)
  })

  test('a lower order’s basis is a prefix of a higher one’s, at a vertex too', () => {
    for (const point of [[0.1, 0.2, 0.3, 0.4].slice(0, dim).concat(0), Array(dim).fill(0).concat(1)]) {
      point[dim] = 1 - point.slice(0, dim).reduce((sum, share) => sum + share)
      const [low, high] = [3, 8].map((order) => [...new Basis(dim, order).tabulate(Float64Array.from(point))])
      expect(high.every(Number.isFinite)).toBe(true)
      expect(high.slice(0, low.length)).toEqual(low)
    }
  })
})

describe.each([2, 3])('the reference cell of order 8 in %iD', (dim) => {
  const { size, operators } = ReferenceCell.of(dim, 8)

  test('has an orthonormal basis', () => {
    const { weightedValues, rule } = ReferenceCell.of(dim, 8).domain(INSIDE)
    const mass = transposeTimes(weightedValues, weightedValues, rule.weights.length)
    expect(Math.max(...mass.map((entry, at) => Math.abs(entry - (at % (size + 1) === 0 ? 1 : 0))))).toBeLessThan(1e-13)
  })

  test('differentiates as central differences do', () => {
    const basis = new Basis(dim, 8)
    const point = dim === 2 ? [0.5, 0.2, 0.3] : [0.4, 0.1, 0.2, 0.3]
    const values = basis.tabulate(Float64Array.from(point))
    for (let xi = 1; xi <= dim; xi++) {
      const moved = (by) =>
        basis.tabulate(Float64Array.from(point, (share, at) => share + (at === xi ? by : at === 0 ? -by : 0)))
      const [ahead, behind] = [moved(1e-6), moved(-1e-6)]
      const slopes = transposeTimes(values, operators[xi], size)
      expect(Math.max(...slopes.map((slope, j) => Math.abs(slope - (ahead[j] - behind[j]) / 2e-6)))).toBeLessThan(1e-6)
    }
  })
})

test('a left-handed tetrahedron has positive measures and outward normals', () => {
  const coordinates = Float64Array.of(0, 0, 0, 0, 3, 0, 2, 0, 0, 0, 0, 4)
  const geometry = new CellMap({
    dim: 3,
    coordinates,
    cells: Uint32Array.of(0, 1, 2, 3),
    boundaries: [],
    regions: [],
  })
  geometry.moveTo(0)
  expect([geometry.isPositive, geometry.affineMeasure, geometry.diameter]).toEqual([false, 4, 5])
  expect([...geometry.affineFaceMeasures]).toEqual([Math.sqrt(61), 4, 6, 3].map((area) => expect.closeTo(area, 12)))
  expect([...geometry.faceDiameters]).toEqual([5, Math.sqrt(20), 5, Math.sqrt(13)])
  expect([...geometry.affineNormals.subarray(3)]).toEqual(
    [0, -1, 0, -1, 0, 0, 0, 0, -1].map((part) => expect.closeTo(part, 14)),
  )
})
