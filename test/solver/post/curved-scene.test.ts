import { describe, expect, test } from 'vitest'
import { CellMap } from '../../../src/solver/mesh/cell-map.ts'
import { locatorOf } from '../../../src/solver/mesh/locate.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { cross, distance, dot, minus, norm, unit, vectorAt } from '../../../src/solver/mesh/vector.ts'
import { TRIANGLE_BUDGET } from '../../../src/solver/post/divisions.ts'
import { drawMesh, membersOf } from '../../../src/solver/post/mesh-scene.ts'
import { pickSegment, pickTriangle, pointHit } from '../../../src/solver/post/pick.ts'
import { ResultScene } from '../../../src/solver/post/result-scene.ts'
import { valueAt } from '../../../src/solver/space/point-values.ts'
import { quarterRing } from '../mesh/curved.ts'
import { ring, shell } from './round.ts'
import { edgeUses, measureOf, project, shapesOf, subjectOf, verticesOf, worst } from './support.ts'

const focus = { centre: [0, 0, 0], radius: 4 }
const linear = (x, y, z) => [x + 2 * y - z, y]
const sceneOf = (mesh, order = 1, f: (...point: number[]) => number[] = linear) =>
  new ResultScene(subjectOf(project(mesh, order, f)))
const draw = (scene, drawing = {}) => scene.draw({ quantity: 'size', time: 0, focus, ...drawing })
const radiusOf = ([x, y]) => Math.hypot(x, y)
/** From the nearer of the two round walls. */
const offWall = (radius) => radius - Math.round(radius)
const middleOf = (points) => points[0].map((_, axis) => points.reduce((sum, p) => sum + p[axis], 0) / points.length)
const isEdge = ({ borders }, vertex) => Math.min(...vectorAt(borders, vertex)) < 1e-9

const [tube, ball] = [ring(3, 8, 5), shell(6)]
const [tubeScene, ballScene] = [sceneOf(tube), sceneOf(ball)]

describe('a coarse round part', () => {
  test.each([2, 3, 6])('is round in 2D at shape order %i, with one value a cell too', (order) => {
    const { surface, outline } = draw(sceneOf(ring(2, 8, order)))
    // Eight straight sides would lose a tenth of the area. A parabola is 0.08% of the radius from its arc.
    expect(measureOf(surface) / (3 * Math.PI)).toBeCloseTo(1, 2.4)
    expect(measureOf(outline) / (6 * Math.PI)).toBeCloseTo(1, 2.8)
    expect(worst(shapesOf(outline), (ends) => offWall(radiusOf(middleOf(ends))))).toBeLessThan(order > 3 ? 2e-4 : 2e-3)
  })

  test('is drawn on its true walls, with their normals, and no edge where it is smooth', () => {
    const { surface, outline } = draw(ballScene)
    expect(worst(verticesOf(surface), (point) => offWall(norm(point)))).toBeLessThan(1e-3)
    expect(measureOf(surface) / (20 * Math.PI)).toBeCloseTo(1, 2.3)
    const outward = (point) => unit(point).map((x) => (norm(point) > 1.5 ? x : -x))
    expect(
      worst(verticesOf(surface), (point, at) => distance(vectorAt(surface.normals, at), outward(point))),
    ).toBeLessThan(0.02)
    expect(outline.indices).toHaveLength(0)
  })

  test('keeps its sharp edges, as circles and in its shading', () => {
    const { surface, outline } = draw(tubeScene)
    expect(measureOf(outline) / (12 * Math.PI)).toBeCloseTo(1, 3.5)
    const slant = (_, vertex) =>
      Math.abs(surface.normals[3 * vertex + 2]) - Math.round(Math.abs(surface.normals[3 * vertex + 2]))
    expect(worst(verticesOf(surface), slant)).toBeLessThan(1e-4)
  })

  test('is smoother where the view closes in', () => {
    const near = { centre: [2, 0, 0], radius: 0.2 }
    const stray = (view) => {
      const { surface } = draw(ballScene, { focus: view })
      const seen = shapesOf(surface)
        .map(middleOf)
        .filter((point) => distance(point, near.centre) < 0.3)
      return worst(seen, (point) => offWall(norm(point)))
    }
    expect(stray(near)).toBeLessThan(stray(focus) / 4)
  })

  test('has round cells when they are shrunk, marked or raised', () => {
    const scene = sceneOf(ring(2, 8, 4), 1, () => [1])
    const raise = { scale: { min: 0, max: 1, log: false }, height: 1 }
    const { surface, marked } = draw(scene, { quantity: 'real', raise, markFraction: 1 })
    for (const layer of [surface, marked]) expect(measureOf(layer) / (3 * Math.PI)).toBeCloseTo(1, 2.4)
    // The radius is linear in each cell, and the cells on the outer wall have their centres at 5/3.
    const outermost = verticesOf(draw(scene, { shrink: 0.7 }).surface).filter((point) => radiusOf(point) > 1.899)
    expect(outermost.length).toBeGreaterThan(8 * 6)
    expect(worst(outermost, (point) => radiusOf(point) - 1.9)).toBeLessThan(1e-3)
  })

  test('keeps to the budget where its shape alone would take more', () => {
    const { surface } = draw(sceneOf(quarterRing(2, [100, 1], 2)), { focus: { centre: [0, 0, 0], radius: 0.01 } })
    expect(surface.cells.length).toBeLessThanOrEqual(TRIANGLE_BUDGET)
    expect(surface.cells.length).toBeGreaterThan(TRIANGLE_BUDGET / 2)
  })
})

describe('a plane through curved cells', () => {
  const oblique = unit([0.3, -0.5, 0.8])
  const ringArea = (offset) => Math.PI * (4 - offset ** 2 - Math.max(0, 1 - offset ** 2))

  // At 1.97 the plane passes all the vertices, and at 0 along an axis it holds faces.
  test.each([
    [oblique, 0],
    [oblique, 0.6],
    [oblique, 1.4],
    [unit([1, 1, 1]), 1.7],
    [unit([1, 1, 1]), 1.97],
    [[0, 0, 1], 0],
  ])('(%j at %f) gives a flat slice that reaches the wall, and a closed clip', (normal, offset) => {
    const view = { centre: normal.map((x) => x * offset), radius: offset > 1.9 ? 1 : 4 }
    const { surface } = draw(ballScene, { cut: { kind: 'slice', normal, offset }, focus: view })
    expect(worst(verticesOf(surface), (point) => dot(point, normal) - offset)).toBeLessThan(1e-13)
    expect(Math.abs(measureOf(surface) / ringArea(offset) - 1)).toBeLessThan(offset > 1.9 ? 0.02 : 0.004)
    const rim = [...edgeUses(surface)].filter(([, { count }]) => count === 1).flatMap(([, { ends }]) => ends)
    expect(worst(rim, (point) => offWall(norm(point)))).toBeLessThan(1e-3)

    const clipped = draw(ballScene, { cut: { kind: 'clip', normal, offset } }).surface
    expect(verticesOf(clipped).every((point) => dot(point, normal) < offset + 1e-13)).toBe(true)
    const walls = 4 * Math.PI * (2 + offset) + 2 * Math.PI * (1 + Math.min(1, offset))
    expect(measureOf(clipped) / (walls + ringArea(offset))).toBeCloseTo(1, 2.2)
    expect(new Set(Array.from(edgeUses(clipped).values(), ({ count }) => count))).toEqual(new Set([2]))
  })

  test('finds the strip of a tube that lies beyond its corners', () => {
    const normal = [Math.cos(Math.PI / 8), Math.sin(Math.PI / 8), 0]
    const { surface } = draw(tubeScene, { cut: { kind: 'slice', normal, offset: 1.95 } })
    expect(measureOf(surface) / (2 * Math.sqrt(4 - 1.95 ** 2))).toBeCloseTo(1, 2.5)
    const left = draw(tubeScene, { cut: { kind: 'clip', normal: normal.map((x) => -x), offset: -1.95 } }).surface
    expect(Math.max(...verticesOf(left).map((point) => dot(point, normal)))).toBeCloseTo(2, 2.5)
  })

  test.each([1, -1])('draws a flat end in the plane once (facing %i)', (sign) => {
    const { surface } = draw(tubeScene, { cut: { kind: 'slice', normal: [0, 0, sign], offset: sign } })
    expect(measureOf(surface) / (3 * Math.PI)).toBeCloseTo(1, 2.4)
  })

  test('shows the field at each place, and edges on the faces of cells and nowhere else', () => {
    const { surface } = draw(sceneOf(tube, 5), {
      quantity: 'real',
      cut: { kind: 'slice', normal: oblique, offset: 0.5 },
    })
    const points = verticesOf(surface)
    expect(worst(points, (point, vertex) => surface.values[2 * vertex] - linear(...point)[0])).toBeLessThan(1e-5)
    const [map, shares] = [new CellMap(tube), new Float64Array(4)]
    let onEdges = 0
    for (let slot = 0; slot < surface.indices.length; slot += 17) {
      const vertex = surface.indices[slot]
      const depth = Math.min(...map.moveTo(surface.cells[Math.floor(slot / 3)]).barycentric(points[vertex], shares))
      expect(depth).toBeGreaterThan(-1e-8)
      expect(isEdge(surface, vertex)).toBe(depth < 1e-8)
      onEdges += Number(depth < 1e-8)
    }
    expect(onEdges).toBeGreaterThan(50)
  })

  test('cuts shrunken cells where they are drawn', () => {
    const { surface } = draw(tubeScene, { shrink: 0.7, cut: { kind: 'slice', normal: oblique, offset: 0.5 } })
    expect(worst(verticesOf(surface), (point) => dot(point, oblique) - 0.5)).toBeLessThan(1e-13)
    const depths = verticesOf(surface).map((point) => Math.min(...locatorOf(tube).find(point).barycentric))
    expect(Math.min(...depths)).toBeCloseTo(0.3 / 4, 7)
  })
})

describe('in curved cells', () => {
  test('an isosurface of x is flat, faces along x, and is clipped at the plane', () => {
    const cut = { kind: 'clip', normal: [0, 1, 0], offset: 0.4 }
    const { isosurfaces } = draw(
      sceneOf(tube, 5, (x) => [x]),
      { quantity: 'real', isosurfaces: [1.5], cut },
    )
    expect(worst(verticesOf(isosurfaces), ([x]) => x - 1.5)).toBeLessThan(1e-9)
    expect(worst(verticesOf(isosurfaces), (_, vertex) => isosurfaces.normals[3 * vertex] - 1)).toBeLessThan(1e-5)
    expect(measureOf(isosurfaces)).toBeCloseTo(Math.sqrt(4 - 1.5 ** 2) + 0.4, 2)
  })

  test('arrows fill the round part and follow p, and the line profile reaches the wall', () => {
    const scene = sceneOf(ring(2, 8, 4), 4, (x, y) => [x, 0, x, 0, y, 0])
    const end = [2.5 * Math.cos(Math.PI / 8), 2.5 * Math.sin(Math.PI / 8), 0]
    const { arrows, profile } = draw(scene, {
      quantity: 'real',
      arrows: true,
      focus: { ...focus, radius: 2 },
      line: { from: [0, 0, 0], to: end },
    })
    const points = verticesOf(arrows)
    const shafts = Array.from({ length: points.length / 9 }, (_, at) => [
      middleOf([points[9 * at], points[9 * at + 5]]),
      points[9 * at + 7],
    ])
    expect(shafts.length / (3 * Math.PI * 8.5 ** 2)).toBeCloseTo(1, 1.3)
    expect(worst(shafts, ([tail, tip]) => norm(cross(unit(minus(tip, tail)), unit(tip))))).toBeLessThan(1e-3)
    // At the radii 0.95, 1.005, 1.995 and 2.05.
    const values = [380, 402, 798, 820].map((step) => profile[2 * step] / end[0])
    expect(values).toEqual([NaN, expect.closeTo(0.402, 8), expect.closeTo(0.798, 8), NaN])
  })

  test.each([1, 0.8])('a click gives a point on the true wall, which has a value (shrink %f)', (shrink) => {
    const field = project(tube, 5, linear)
    const scene = new ResultScene(subjectOf(field))
    const { surface } = draw(scene, { shrink })
    // From outside onto the outer wall, and from the axis onto the inner.
    for (const [radius, depth] of [
      [2, 1],
      [1, 0.9],
    ]) {
      for (let turn = 0; turn < 8; turn++) {
        const angle = ((turn + 0.7) * Math.PI) / 4
        const [out, side] = [[Math.cos(angle), Math.sin(angle), 0], radius === 2 ? 1 : -1]
        const sight = {
          through: [radius * out[0], radius * out[1], 0.25],
          right: [-side * out[1], side * out[0], 0],
          up: [0, 0, 1],
        }
        const hit = pickTriangle(surface, sight, depth)
        const point = pointHit(tube, surface, hit, 0.03, shrink)
        if (shrink === 1) expect(radiusOf(point)).toBeCloseTo(radius, 3.5)
        expect(valueAt(field, point).u.re).toBeCloseTo(linear(...point)[0], 8)
        const { reading } = draw(scene, { shrink, spot: { point, cell: surface.cells[hit.index] } })
        expect(reading.get('real').re).toBeCloseTo(linear(...point)[0], 8)
      }
    }
  })

  test('a field with an order by cell and no p is drawn and read', () => {
    const mesh = ring(2, 8, 2)
    const orders = new Uint8Array(cellCount(mesh)).map((_, cell) => 2 + (cell % 3))
    const whole = project(mesh, 4, linear, orders)
    let first = 0
    const coefficients = [...orders].flatMap((m) =>
      [...whole.coefficients.subarray(first, (first += 3 * (m + 1) * (m + 2)))].slice(0, (m + 1) * (m + 2)),
    )
    const scene = new ResultScene(subjectOf({ ...whole, coefficients: Float64Array.from(coefficients) }))
    const { surface, reading, arrows } = draw(scene, { quantity: 'real', arrows: true, spot: { point: [1.5, 0.2, 0] } })
    expect(worst(verticesOf(surface), (point, at) => surface.values[2 * at] - linear(...point)[0])).toBeLessThan(1e-6)
    expect(reading.get('real').re).toBeCloseTo(1.9, 10)
    expect([reading.has('velocity'), arrows]).toEqual([false, undefined])
  })
})

describe('the picture of a curved mesh', () => {
  test('has round groups that face outward, and is picked on the true wall', () => {
    const mesh = quarterRing(3, [1, 2, 1], 4)
    const { boundaries, regions, outline } = drawMesh(mesh)
    expect(measureOf(membersOf(boundaries, 'xmax')) / Math.PI).toBeCloseTo(1, 2.8)
    expect(measureOf(outline) / (3 * Math.PI + 8)).toBeCloseTo(1, 3.5)
    // By the divergence theorem, if every triangle runs anticlockwise from outside.
    const volume = shapesOf(regions.layer).reduce((sum, [a, b, c]) => sum + dot(a, cross(b, c)) / 6, 0)
    expect(volume / (0.75 * Math.PI)).toBeCloseTo(1, 2.5)
    const hit = pickTriangle(boundaries.layer, { through: [0, 0.7, 0.4], right: [0, 1, 0], up: [0, 0, 1] })
    expect(boundaries.memberships[boundaries.kinds[hit.index]]).toEqual(['xmax'])
    expect(radiusOf(pointHit(mesh, boundaries.layer, hit, 0.01))).toBeCloseTo(2, 3.3)
  })

  test('has round lines in 2D, which are picked where they are drawn', () => {
    const { boundaries, regions } = drawMesh(quarterRing(2, 1, 6))
    expect(measureOf(membersOf(boundaries, 'xmin'))).toBeCloseTo(Math.PI / 2, 3)
    expect(measureOf(membersOf(regions, 'domain')) / (0.75 * Math.PI)).toBeCloseTo(1, 2.5)
    const hit = pickSegment(boundaries.layer, { through: [1.42, 1.42, 0], right: [1, 0, 0], up: [0, 1, 0] }, 0.02)
    expect(boundaries.memberships[boundaries.kinds[hit.index]]).toEqual(['xmax'])
  })
})
