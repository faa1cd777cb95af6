import { describe, expect, test } from 'vitest'
import { LagrangeBasis } from '../../../src/solver/element/lagrange.ts'
import { bisect } from '../../../src/solver/mesh/bisect.ts'
import { boundsOf } from '../../../src/solver/mesh/bounds.ts'
import { CellMap } from '../../../src/solver/mesh/cell-map.ts'
import { CellPoints, sidePoints } from '../../../src/solver/mesh/cell-points.ts'
import { scaledMesh } from '../../../src/solver/mesh/curvature.ts'
import { describeMesh } from '../../../src/solver/mesh/describe.ts'
import { locatorOf } from '../../../src/solver/mesh/locate.ts'
import { measureOf } from '../../../src/solver/mesh/measures.ts'
import { cellCount, type Mesh } from '../../../src/solver/mesh/mesh.ts'
import { outerSides, ridgesOf } from '../../../src/solver/mesh/skin.ts'
import { buildTopology } from '../../../src/solver/mesh/topology.ts'
import { refineUniformly } from '../../../src/solver/mesh/uniform.ts'
import { dot, vectorAt } from '../../../src/solver/mesh/vector.ts'
import { bent, QUARTER_RING_MEASURE, quarterRing, unitBox, widestGap } from './curved.ts'

describe.each([2, 3])('in %iD', (dim) => {
  test.each([1, 2, 5, 8])('each Lagrange function of order %i is 1 at its own node alone', (order) => {
    const basis = LagrangeBasis.of(dim, order)
    for (let node = 0; node < basis.size; node++) {
      expect(basis.nodeOf(basis.indices.subarray(node * (dim + 1)))).toBe(node)
      const values = basis.evaluate(basis.nodes, node * (dim + 1), new Float64Array(basis.size))
      expect(Math.max(...values.map((value, other) => Math.abs(value - +(other === node))))).toBeLessThan(1e-13)
    }
  })

  test('a ring’s measure and its walls’ converge with the order of the shape', () => {
    const misses = [2, 4, 6].map((order) => {
      const { measure, boundaries } = describeMesh(quarterRing(dim, 2, order))
      return Math.max(Math.abs(measure - QUARTER_RING_MEASURE), Math.abs(boundaries[1].measure - Math.PI))
    })
    expect(misses[0]).toBeLessThan(3e-3)
    expect(misses[1]).toBeLessThan(1e-5)
    expect(misses[2]).toBeLessThan(1e-8)
    expect(describeMesh(quarterRing(dim, 2, 2)).straightMeasure).toBeCloseTo(3 * Math.SQRT1_2, 12)
  })

  test('the flux of x through the walls is dim times the measure', () => {
    const mesh = bent(unitBox(dim, 2), (x) => x.map((own, axis) => own + 0.2 * x[(axis + 1) % dim] ** 3), 3)
    const pointsOn = sidePoints(mesh, 9)
    let flux = 0
    for (const side of outerSides(buildTopology(mesh))) {
      const { positions, normals, weights } = pointsOn(side)
      weights.forEach((weight, at) => (flux += weight * dot(vectorAt(positions, at), vectorAt(normals, at))))
    }
    expect(flux).toBeCloseTo(dim * measureOf(mesh), 12)
  })

  test('refinement keeps the shape, and leaves no gap', () => {
    let mesh = quarterRing(dim, 2, 3)
    const before = measureOf(mesh)
    mesh = refineUniformly(mesh).mesh
    for (let round = 0; round < 4; round++) mesh = bisect(mesh, Uint32Array.of(0, 3, cellCount(mesh) - 1)).mesh
    expect(measureOf(mesh)).toBeCloseTo(before, 12)
    expect(widestGap(mesh)).toBeLessThan(1e-13)
    expect(measureOf(scaledMesh(mesh, 10))).toBeCloseTo(10 ** dim * before, 9)
  })

  test('a point is found where the map put it, in the bulge too, and not in the hollow', () => {
    const mesh = quarterRing(dim, [2, 2, 1].slice(0, dim), 5)
    const at = (r: number, angle: number) => [r * Math.cos(angle), r * Math.sin(angle), 0.3]
    for (let angle = 0.01; angle < 1.57; angle += 0.07) {
      for (const r of [1.001, 1.3, 1.5, 1.999]) {
        const { cell, barycentric } = locatorOf(mesh).find(at(r, angle))!
        const mapped = new CellMap(mesh).moveTo(cell).mapPoints(barycentric, new Float64Array(3))
        expect([...mapped].slice(0, dim)).toEqual(
          at(r, angle)
            .slice(0, dim)
            .map((x) => expect.closeTo(x, 12)),
        )
      }
      for (const r of [1, 2]) expect(locatorOf(mesh).find(at(r, angle))).toBeDefined()
      for (const r of [0.95, 2.05]) expect(locatorOf(mesh).find(at(r, angle))).toBeUndefined()
    }
  })

  test('every point of a thin cell that turns through a wide angle is found', () => {
    const arc = ([x, y, ...z]) => [(1 + x / 50) * Math.cos(2.5 * y), (1 + x / 50) * Math.sin(2.5 * y), ...z]
    const mesh = bent(unitBox(dim, 1), arc, 6)
    const points = new CellPoints(mesh, LagrangeBasis.of(dim, 7).nodes)
    const places = Array.from(mesh.curvature.cells).flatMap((cell) =>
      Array.from({ length: points.count }, (_, point) => vectorAt(points.moveTo(cell).positions, point)),
    )
    expect(places.filter((place) => !locatorOf(mesh).findInside(place))).toEqual([])
  })

  test('the box round a mesh holds its bulges', () => {
    const mesh = bent(unitBox(dim, 1), ([x, y, ...z]) => [x, y + x * (1 - x), ...z], 2)
    expect(boundsOf(mesh).max[1]).toBe(1.25)
  })

  test('a coarse round wall has no sharp ridge', () => {
    const sharpOf = (mesh: Mesh) =>
      [...ridgesOf(mesh, outerSides(buildTopology(mesh)))].filter(({ isSharp }) => isSharp).length
    expect(sharpOf(quarterRing(dim, 2, 3))).toBe(sharpOf(unitBox(dim, 2)))
  })
})
