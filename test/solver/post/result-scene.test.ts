import { describe, expect, test } from 'vitest'
import { valueAt } from '../../../src/solver/space/point-values.ts'
import { buildShape } from '../../../src/solver/problem/shapes.ts'
import { cross, distance, dot, minus, norm, unit, vectorAt } from '../../../src/solver/mesh/vector.ts'
import { pickTriangle, pointHit } from '../../../src/solver/post/pick.ts'
import { QUANTITIES, quantitiesIn } from '../../../src/solver/post/quantities.ts'
import { ResultScene } from '../../../src/solver/post/result-scene.ts'
import { TRIANGLE_BUDGET } from '../../../src/solver/post/divisions.ts'
import { gradeTowards, irregularBox, randomNumbers, unitBox } from '../mesh/support.ts'
import { edgeUses, measureOf, project, shapesOf, subjectOf, verticesOf, worst } from './support.ts'

const focus = { centre: [0.5, 0.5, 0.5], radius: 1 }
const sceneOf = (mesh, order, f, more?) => new ResultScene(subjectOf(project(mesh, order, f), more))
const draw = (scene, drawing = {}) => scene.draw({ quantity: 'real', time: 0, focus, ...drawing })
const cubic = (x, y, z) => [x * y * z + x * x, y ** 3 - z]
const valueError = (layer, f) =>
  worst(verticesOf(layer), (point, vertex) =>
    Math.hypot(...f(...point).map((part, slot) => part - layer.values[2 * vertex + slot])),
  )

const square = irregularBox(2, 4, randomNumbers(1))
const cube = irregularBox(3, 3, randomNumbers(2))
const diagonal = unit([1, 1, 1])
const hexagon = { normal: diagonal, offset: Math.sqrt(3) / 2 }
const HEXAGON_AREA = (3 * Math.sqrt(3)) / 4

describe('surfaces', () => {
  test.each([
    ['square', square, 1, 4],
    ['cube', cube, 6, 12],
  ])('the %s is covered once, with the polynomial between its vertices too', (_, mesh, area, outline) => {
    const picture = draw(sceneOf(mesh, 3, cubic))
    expect(measureOf(picture.surface)).toBeCloseTo(area, 10)
    expect(measureOf(picture.outline)).toBeCloseTo(outline, 10)
    expect(valueError(picture.surface, cubic)).toBeLessThan(1e-6)
    expect(worst(shapesOf(picture.surface), ([a, b]) => distance(a, b))).toBeLessThan(0.1)
  })

  test.each([undefined, { kind: 'clip', ...hexagon, offset: 0.9 }])(
    'cells of all sizes meet without cracks (cut: %o)',
    (cut) => {
      const { surface } = draw(sceneOf(gradeTowards(unitBox(3, 2), 0, 12), 2, cubic), {
        cut,
        focus: { ...focus, radius: 9 },
      })
      expect(new Set(Array.from(edgeUses(surface).values(), ({ count }) => count))).toEqual(new Set([2]))
    },
  )

  test('subdivision keeps to its budget, and spends it where the view is', () => {
    const scene = sceneOf(unitBox(2, 30), 8, () => [1])
    const { surface } = draw(scene, { focus: { centre: [0.1, 0.1, 0], radius: 0.1 } })
    expect(surface.cells.length).toBeLessThanOrEqual(TRIANGLE_BUDGET)
    const near = (point) => verticesOf(surface).filter((vertex) => distance(vertex, point) < 0.1).length
    expect(near([0.1, 0.1, 0])).toBeGreaterThan(10 * near([0.9, 0.9, 0]))
    const wavy = draw(
      sceneOf(unitBox(3, 10), 2, () => [1]),
      { shrink: 0.8 },
    ).surface
    expect(wavy.cells.length).toBeLessThanOrEqual(TRIANGLE_BUDGET)
    expect(wavy.cells.length).toBeGreaterThan(TRIANGLE_BUDGET / 3)
  })

  test('the edges of a slice are where it meets the faces of cells, and nowhere else', () => {
    const { surface } = draw(sceneOf(unitBox(3, 1), 2, cubic), {
      cut: { kind: 'slice', normal: [0, 0, 1], offset: 0.37 },
    })
    // The six tetrahedra of a cube meet where two coordinates are equal.
    const isOnFace = ([x, y, z]) => [x, y, 1 - x, 1 - y, x - y, x - z, y - z].some((gap) => Math.abs(gap) < 1e-12)
    const drawn = verticesOf(surface).filter((_, vertex) => Math.min(...vectorAt(surface.borders, vertex)) === 0)
    expect(drawn.length).toBeGreaterThan(100)
    expect(drawn.every(isOnFace)).toBe(true)
  })

  test('shrunken cells keep their values, and a point on one leads back to its true place', () => {
    const scene = sceneOf(square, 3, cubic)
    const { surface } = draw(scene, { shrink: 0.5 })
    expect(measureOf(surface)).toBeCloseTo(0.25, 10)
    const vertex = surface.indices[300]
    const point = pointHit(square, surface, { index: 100, point: vectorAt(surface.positions, vertex) }, 1e-12, 0.5)
    expect(surface.values[2 * vertex]).toBeCloseTo(cubic(...point)[0], 6)
    // Each of a cube's six tetrahedra has two faces of area ½ and two of √2/2.
    expect(measureOf(draw(sceneOf(unitBox(3, 1), 1, cubic), { shrink: 0.5 }).surface)).toBeCloseTo(
      (6 * (1 + Math.SQRT2)) / 4,
      10,
    )
  })

  test('a threshold shows the cells within it, closed by their inner faces', () => {
    const mesh = unitBox(3, 4)
    const field = project(mesh, 1, (x) => [x])
    const indicators = Float64Array.from({ length: 384 }, (_, cell) => field.coefficients[32 * cell] ** 2)
    const scene = new ResultScene(subjectOf(field, { indicators }))
    const { surface } = draw(scene, { threshold: { quantity: 'indicator', from: 0.25, to: 0.5 } })
    expect(measureOf(surface)).toBeCloseTo(2 + 4 * 0.25, 10)
    expect(worst(verticesOf(surface), ([x]) => x - 0.375)).toBeCloseTo(0.125, 12)
    expect(draw(scene, { threshold: { quantity: 'level', from: 1 } }).surface.indices).toHaveLength(0)
  })

  test('a raised surface has the height and the slope of its field', () => {
    const raise = { scale: { min: -2, max: 2, log: false }, height: 2 }
    const { surface } = draw(
      sceneOf(unitBox(2, 2), 1, (x) => [x]),
      { raise },
    )
    expect(worst(verticesOf(surface), ([x, , z]) => z - x / 2)).toBeLessThan(1e-6)
    expect(distance(vectorAt(surface.normals, 4), unit([-0.5, 0, 1]))).toBeLessThan(1e-5)
  })
})

describe('cuts', () => {
  const scene = sceneOf(cube, 3, cubic)
  const regular = sceneOf(unitBox(3, 10), 1, () => [1])

  test('a slice across the diagonal of a cube is the regular hexagon, with the field on it', () => {
    const { surface } = draw(scene, { cut: { kind: 'slice', ...hexagon } })
    expect(measureOf(surface)).toBeCloseTo(HEXAGON_AREA, 10)
    expect(worst(verticesOf(surface), (point) => dot(point, diagonal) - hexagon.offset)).toBeLessThan(1e-14)
    expect(valueError(surface, cubic)).toBeLessThan(1e-6)
  })

  test('a clip is half of the cube, capped', () => {
    const { surface } = draw(scene, { cut: { kind: 'clip', ...hexagon } })
    expect(measureOf(surface)).toBeCloseTo(3 + HEXAGON_AREA, 10)
    expect(verticesOf(surface).every((point) => dot(point, diagonal) < hexagon.offset + 1e-14)).toBe(true)
    expect(valueError(surface, cubic)).toBeLessThan(1e-6)
  })

  test.each(
    [0, 0.1, 0.3, 0.7, 1].flatMap((x) => [
      [x, 1],
      [x, -1],
    ]),
  )('a plane through faces at x = %f, facing %i, is drawn once', (x, sign) => {
    const areaOf = (kind) =>
      measureOf(draw(regular, { quantity: 'size', cut: { kind, normal: [sign, 0, 0], offset: sign * x } }).surface)
    const kept = sign > 0 ? x : 1 - x
    expect(areaOf('slice')).toBeCloseTo(1, 10)
    for (const kind of ['clip', 'cells']) expect(areaOf(kind)).toBeCloseTo(kept > 0 ? 2 + 4 * kept : 0, 10)
  })

  test.each([1, -1])('a slice in a re-entrant face includes that face (facing %i)', (sign) => {
    const corner = sceneOf(buildShape({ shape: 'fichera', cells: 2 }), 1, () => [1])
    expect(measureOf(draw(corner, { cut: { kind: 'slice', normal: [0, sign, 0], offset: 0 } }).surface)).toBeCloseTo(
      4,
      10,
    )
  })

  test('a clip of whole cells cuts none', () => {
    const { surface } = draw(sceneOf(unitBox(3, 3), 1, cubic), { quantity: 'size', cut: { kind: 'cells', ...hexagon } })
    expect(worst(surface.positions, (x) => 3 * x - Math.round(3 * x))).toBeLessThan(1e-12)
    const heights = verticesOf(surface).map((point) => dot(point, diagonal) - hexagon.offset)
    expect(Math.max(...heights)).toBeGreaterThan(0)
    expect(Math.max(...heights)).toBeLessThan(Math.sqrt(3) / 6 + 1e-12)
  })

  test('shrunken cells are sliced where they are drawn', () => {
    const { surface } = draw(scene, { shrink: 0.7, cut: { kind: 'slice', ...hexagon } })
    expect(worst(verticesOf(surface), (point) => dot(point, diagonal) - hexagon.offset)).toBeLessThan(1e-14)
    // Over all planes, the share that is drawn averages that of the volume, 0.7³.
    expect(measureOf(surface)).toBeGreaterThan(0.1 * HEXAGON_AREA)
    expect(measureOf(surface)).toBeLessThan(0.6 * HEXAGON_AREA)
  })
})

describe('contours', () => {
  const centre = [0.5, 0.5, 0.5]
  const ball = (...point) => [distance(point.slice(0, 3), centre) ** 2]
  const radiusError = (layer, radius) => worst(verticesOf(layer), (point) => distance(point, centre) - radius)

  test('the isosurface of r² is a sphere with radial normals, though it is as small as the cells', () => {
    const { isosurfaces, surface } = draw(sceneOf(unitBox(3, 3), 2, ball), { isosurfaces: [0.16] })
    expect(surface).toBeUndefined()
    // Along an edge L, here √3 / 24 at most, a chord misses r² by L² / 4, and so r by L² / 8r.
    expect(radiusError(isosurfaces, 0.4)).toBeLessThan(1.01 * (3 / 24 ** 2 / (8 * 0.4)))
    expect(measureOf(isosurfaces) / (4 * Math.PI * 0.16)).toBeCloseTo(1, 1.7)
    const tilt = worst(verticesOf(isosurfaces), (point, vertex) =>
      norm(cross(unit(minus(point, centre)), vectorAt(isosurfaces.normals, vertex))),
    )
    expect(tilt).toBeLessThan(0.01)
  })

  test('a clip leaves half of it', () => {
    const cut = { kind: 'clip', ...hexagon }
    const { isosurfaces } = draw(sceneOf(cube, 2, ball), { isosurfaces: [0.16], cut })
    expect(measureOf(isosurfaces) / (2 * Math.PI * 0.16)).toBeCloseTo(1, 1.7)
    expect(verticesOf(isosurfaces).every((point) => dot(point, diagonal) < cut.offset + 1e-12)).toBe(true)
  })

  test('isolines are circles, in 2D and on a slice', () => {
    const flat = draw(
      sceneOf(square, 2, (x, y) => ball(x, y, 0.5)),
      { isolines: [0.04, 0.16] },
    )
    expect(measureOf(flat.isolines) / (2 * Math.PI * 0.6)).toBeCloseTo(1, 1.7)
    const { isolines } = draw(sceneOf(cube, 2, ball), { isolines: [0.16], cut: { kind: 'slice', ...hexagon } })
    expect(radiusError(isolines, 0.4)).toBeLessThan(0.003)
    expect(measureOf(isolines) / (2 * Math.PI * 0.4)).toBeCloseTo(1, 1.7)
  })

  test.each([
    [square, 'isolines'],
    [cube, 'isosurfaces'],
  ])('a front of e^{−ikx} moves toward +x as time goes on, with none where the phase wraps (%#)', (mesh, kind) => {
    const scene = sceneOf(mesh, 5, (x) => [Math.cos(5 * x), -Math.sin(5 * x)])
    for (const time of [0, 60]) {
      const front = draw(scene, { quantity: 'phase', time, [kind]: [-45] })[kind]
      expect(worst(verticesOf(front), ([x]) => x - ((45 + time) * Math.PI) / 180 / 5)).toBeLessThan(1e-3)
      expect(measureOf(front)).toBeCloseTo(1, 2)
    }
  })
})

describe('quantities', () => {
  const linear = (x, y) => [x, y, 3, 0, 0, 4]

  test('arrows point along the real part of p at the time, one to each square of a grid', () => {
    const scene = sceneOf(square, 1, linear)
    const flat = { focus: { centre: [0.5, 0.5, 0], radius: 1.7 }, arrows: true }
    // From the middle of each arrow's tail to its tip.
    const arrowsAt = (time) => {
      const points = verticesOf(draw(scene, { ...flat, time }).arrows)
      const tail = (first) => points[first].map((x, axis) => (x + points[first + 5][axis]) / 2)
      return Array.from({ length: points.length / 9 }, (_, arrow) => minus(points[9 * arrow + 7], tail(9 * arrow)))
    }
    expect(arrowsAt(0)).toHaveLength(100)
    expect(worst(arrowsAt(0), (arrow) => distance(arrow, [0.09 * 0.6, 0, 0]))).toBeLessThan(1e-10)
    expect(worst(arrowsAt(90), (arrow) => distance(arrow, [0, -0.09 * 0.8, 0]))).toBeLessThan(1e-10)
  })

  test('a point reads every quantity', () => {
    const mesh = unitBox(2, 1)
    const scene = sceneOf(mesh, 1, linear, {
      problem: { exact: 'x + i*y + k*x*y' },
      wavenumber: 2,
      indicators: Float64Array.of(9, 9),
    })
    const { reading } = draw(scene, { spot: { point: [0.75, 0.5, 0] } })
    const expected = {
      real: [0.75, 0.5],
      flux: [5, 0],
      error: [-0.75, 0],
      indicator: [3, 0],
      size: [Math.SQRT2, 0],
      level: [0, 0],
    }
    for (const [name, [re, im]] of Object.entries(expected))
      expect(reading.get(name), name).toEqual({ re: expect.closeTo(re, 5), im: expect.closeTo(im, 5) })
    expect(draw(scene, { spot: { point: [2, 0, 0] } }).reading).toBeUndefined()
  })

  test('1 Pa RMS in water is 94 dB, and the scattered wave is what the incident one leaves', () => {
    const problem = { medium: { density: 1000, speed: 1500 }, incident: { direction: [2, 0] } }
    const scene = sceneOf(square, 1, () => [1, 1, 3, 0, 0, 4], { problem, wavenumber: Math.PI })
    const { reading } = draw(scene, { spot: { point: [0.5, 0.3, 0] } })
    expect(reading.get('soundLevel').re).toBeCloseTo(93.979, 3)
    expect(reading.get('velocity').re).toBeCloseTo(5 / 1.5e6, 15)
    // The incident wave is e^{−iπ/2} there.
    expect(reading.get('scatteredReal')).toEqual({ re: expect.closeTo(1, 5), im: expect.closeTo(2, 5) })
  })

  test('the error is taken on the right side of the cut of θ', () => {
    const mesh = buildShape({ shape: 'box', min: [1, -0.3], max: [2, 0.3], cells: [4, 6] })
    const upper = (x, y) => Math.atan2(y, x) + (y < 0 ? 2 * Math.PI : 0)
    const scene = sceneOf(mesh, 4, (x, y) => [upper(x, y)], { problem: { exact: 'theta' } })
    const { surface } = draw(scene, { quantity: 'error' })
    const onCut = verticesOf(surface).flatMap(([x, y], vertex) => (x > 0 && Math.abs(y) < 1e-12 ? [vertex] : []))
    expect(onCut.length).toBeGreaterThan(0)
    expect(worst(onCut, (vertex) => surface.values[2 * vertex])).toBeLessThan(1e-3)
  })

  test('the range covers the inside of the model, between vertices too', () => {
    const hill = (x, y, z) => [2 - distance([x, y, z], [0.5, 0.5, 0.5]) ** 2]
    const spread = sceneOf(unitBox(3, 1), 2, hill).spread('real')
    expect([spread.min, spread.max, spread.amplitude]).toEqual([1.25, 2, 2].map((value) => expect.closeTo(value, 10)))
  })

  test('a difference is drawn across meshes, and is missing where the other has no cells', () => {
    const subtract = project(buildShape({ shape: 'box', min: [0, 0], max: [0.6, 1], cells: [3, 5] }), 1, (x) => [x, 1])
    const scene = sceneOf(square, 2, (x, y) => [x + y * y, 1], { subtract })
    const { surface } = draw(scene)
    const errors = verticesOf(surface).map(([x, y], vertex) => ({ x, error: surface.values[2 * vertex] - y * y }))
    expect(
      worst(
        errors.filter(({ x }) => x < 0.59),
        ({ error }) => error,
      ),
    ).toBeLessThan(1e-5)
    expect(errors.filter(({ x }) => x > 0.61).every(({ error }) => Number.isNaN(error))).toBe(true)
    expect(scene.spread('magnitude').max).toBeCloseTo(1, 5)
    expect(quantitiesIn({ exact: 1 }, true)).toEqual(['real', 'imaginary', 'magnitude', 'phase', 'flux'])
  })

  test('without p, all that does not say it needs p is drawn the same, and the rest is refused', () => {
    const whole = project(cube, 2, (x, y, z) => [...cubic(x, y, z), 1, 2, 3, 4, 5, 6])
    const alone = { ...whole, coefficients: whole.coefficients.filter((_, slot) => slot % 80 < 20) }
    const other = project(unitBox(3, 1), 2, cubic)
    const valuesOf = (field, quantity) => draw(new ResultScene(subjectOf(field)), { quantity }).surface.values
    for (const name of quantitiesIn({}))
      if (QUANTITIES[name].needsP) expect(() => valuesOf(alone, name), name).toThrow('without p')
      else expect(valuesOf(alone, name), name).toEqual(valuesOf(whole, name))
    const less = (subtract) => new ResultScene(subjectOf(other, { subtract })).spread('real')
    expect(less(alone)).toEqual(less(whole))
  })

  test('a field minus itself is zero on the edges too, where it jumps', () => {
    const field = project(square, 1, (_x, _y, _z, cell) => [cell])
    const { surface } = draw(new ResultScene(subjectOf(field, { subtract: field })))
    expect(worst(surface.values, (value) => value)).toBeLessThan(1e-9)
  })

  test('a line samples the field, with a gap outside the mesh', () => {
    const { profile } = draw(sceneOf(cube, 3, cubic), { line: { from: [0, 0.2, 0.7], to: [2, 0.2, 0.7] } })
    const last = profile.length / 2 - 1
    const inside = Array.from(
      { length: last / 2 + 1 },
      (_, index) => profile[2 * index] - cubic((2 * index) / last, 0.2, 0.7)[0],
    )
    expect(worst(inside, (error) => error)).toBeLessThan(1e-10)
    expect(profile.slice(last + 2).every(Number.isNaN)).toBe(true)
  })

  test('the marked cells are the fewest that hold λ of Σ η²', () => {
    const indicators = Float64Array.of(1, 5, 1, 1, 3, 1, 1, 1)
    const { marked } = draw(sceneOf(unitBox(2, 2), 1, linear, { indicators }), { markFraction: 0.5 })
    expect(new Set(marked.cells)).toEqual(new Set([1, 4]))
    expect(measureOf(marked)).toBeCloseTo(0.25, 12)
  })
})

test('a change recomputes only what it touches, and gives what a fresh scene would', () => {
  const subject = subjectOf(project(cube, 2, cubic))
  const scene = new ResultScene(subject)
  let drawing = { cut: { kind: 'slice', ...hexagon }, isolines: [0.3], isosurfaces: [0.3], arrows: true }
  const before = draw(scene, drawing)
  const moved = draw(scene, { ...drawing, cut: { ...drawing.cut, offset: 0.6 } })
  expect(moved.isosurfaces).toBe(before.isosurfaces)
  expect(moved.surface).not.toBe(before.surface)
  const changes = [
    { time: 40 },
    { quantity: 'imaginary' },
    { shrink: 0.8 },
    { threshold: { quantity: 'indicator', to: 9 } },
    { focus: { ...focus, radius: 3 } },
    { cut: { kind: 'clip', ...hexagon } },
  ]
  const digest = (picture) => Object.values(picture).map((layer) => layer && [measureOf(layer), layer.values?.[1]])
  for (const change of changes) {
    drawing = { ...drawing, ...change }
    expect(digest(draw(scene, drawing))).toEqual(digest(draw(new ResultScene(subject), drawing)))
  }
})

test('a click finds the nearest face, and a tidy point of it with its values', () => {
  const field = project(cube, 3, cubic)
  const { surface } = draw(new ResultScene(subjectOf(field)))
  const sight = { through: [0.30004, 0.4, 0.69997], right: [1, 0, 0], up: [0, 0, 1] }
  const hit = pickTriangle(surface, sight)
  const point = pointHit(cube, surface, hit, 0.001)
  expect(point).toEqual([0.3, 0, 0.7])
  expect(valueAt(field, point).u).toEqual({ re: expect.closeTo(0.09, 10), im: expect.closeTo(-0.7, 10) })
  expect(pickTriangle(surface, { ...sight, through: [1.1, 0, 0.5] })).toBeUndefined()
  expect(valueAt(field, [1.1, 0, 0.5])).toBeUndefined()
})
