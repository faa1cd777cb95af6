import { describe, expect, test } from 'vitest'
import { sidePoints } from '../../../src/solver/mesh/cell-points.ts'
import { straightened } from '../../../src/solver/mesh/curvature.ts'
import { measureOf } from '../../../src/solver/mesh/measures.ts'
import { cellCount, sortSimplices, vertexCount, type Mesh } from '../../../src/solver/mesh/mesh.ts'
import { rebuildWalls } from '../../../src/solver/mesh/rebuild/index.ts'
import { wallsOf } from '../../../src/solver/mesh/rebuild/walls.ts'
import { refineUniformly } from '../../../src/solver/mesh/uniform.ts'
import { invertedCells } from '../../../src/solver/mesh/validity.ts'
import { prepareMesh } from '../../../src/solver/problem/prepare-mesh.ts'
import { buildShape } from '../../../src/solver/problem/shapes.ts'
import { bent, quarterRing, unitBox, type Bend } from './curved.ts'

const { PI, cos, sin, hypot, abs, max } = Math

/** Triangles from the origin to each side of an outline. */
function fan(outline: number[][]): Mesh {
  const cells = outline.flatMap((_, at) => [0, 1 + at, 1 + ((at + 1) % outline.length)])
  const coordinates = Float64Array.from([0, 0, ...outline.flat()])
  return { dim: 2, coordinates, cells: sortSimplices(Uint32Array.from(cells), 3), boundaries: [], regions: [] }
}

/** A plane mesh raised through some heights, and scaled at each. */
function extruded(plane: Mesh, heights: number[], scales = heights.map(() => 1)): Mesh {
  const count = vertexCount(plane)
  const points = heights.flatMap((z, level) =>
    Array.from({ length: count }, (_, at) => [
      ...plane.coordinates.subarray(2 * at, 2 * at + 2).map((x) => x * scales[level]),
      z,
    ]),
  )
  const cells: number[] = []
  for (let level = 0; level + 1 < heights.length; level++) {
    for (let cell = 0; cell < cellCount(plane); cell++) {
      const [a, b, c] = plane.cells.subarray(3 * cell, 3 * cell + 3).map((vertex) => vertex + level * count)
      cells.push(a, b, c, c + count, a, b, b + count, c + count, a, a + count, b + count, c + count)
    }
  }
  return { ...plane, dim: 3, coordinates: Float64Array.from(points.flat()), cells: Uint32Array.from(cells) }
}

/** With `jitter`, the points are unevenly spaced. */
const oval = (sides: number, jitter = 0, width = 1): number[][] =>
  Array.from({ length: sides }, (_, at) => (2 * PI * (at + jitter * sin(at * at))) / sides).map((t) => [
    width * cos(t),
    sin(t),
  ])

/** A square of side 4 whose corners are rounded with radius 1/2, in so many steps each. One step makes a chamfer. */
const roundedSquare = (steps: number): number[][] =>
  [[1, 1], [-1, 1], [-1, -1], [1, -1]].flatMap(([x, y], corner) =>
    Array.from({ length: steps + 1 }, (_, at) => (PI / 2) * (corner + at / steps)).map((t) => [1.5 * x + cos(t) / 2, 1.5 * y + sin(t) / 2]),
  ) // prettier-ignore

const faceted = (mesh: Mesh, bend: Bend): Mesh => straightened(bent(mesh, bend, 2))

/** The cube's shells become spheres, so the cells along its edges have two faces on the wall. */
const ball = (cells: number, axes = [1, 1, 1]): Mesh =>
  faceted(unitBox(3, cells), (point) => {
    const centred = point.map((x) => 2 * x - 1)
    return centred.map((x, axis) => (axes[axis] * x * max(...centred.map(abs))) / (hypot(...centred) || 1))
  })

function rebuilt(mesh: Mesh): Mesh {
  const { mesh: curved, warnings } = rebuildWalls(mesh)
  expect(warnings).toEqual([])
  expect(invertedCells(curved)).toHaveLength(0)
  return curved
}

/** The most that a point of a wall misses by. */
function worstMiss(mesh: Mesh, missAt: (x: number, y: number, z: number) => number): number {
  const pointsOn = sidePoints(mesh, 6)
  let worst = 0
  for (const side of wallsOf(mesh).sides) {
    const { positions: at } = pointsOn(side)
    for (let first = 0; first < at.length; first += 3)
      worst = max(worst, abs(missAt(at[first], at[first + 1], at[first + 2])))
  }
  return worst
}

const fromRoundedSquare = (x: number, y: number): number => hypot(max(abs(x) - 1.5, 0), max(abs(y) - 1.5, 0)) - 0.5

describe('in 2D', () => {
  test.each([[7, 0], [12, 0.3], [40, 0.45]])('a circle of %i sides, jittered by %d, comes back', (sides, jitter) => {
    expect(worstMiss(rebuilt(fan(oval(sides, jitter))), (x, y) => hypot(x, y) - 1)).toBeLessThan(2e-8)
  }) // prettier-ignore

  test('an ellipse converges faster than h⁵', () => {
    const [coarse, fine] = [32, 64].map((sides) =>
      worstMiss(rebuilt(fan(oval(sides, 0, 1.7))), (x, y) => hypot(x / 1.7, y) - 1),
    )
    expect(Math.log2(coarse / fine)).toBeGreaterThan(5)
  })

  test.each([2, 3, 6])('fillets of %i edges are round, and the sides beside them flat', (steps) => {
    const mesh = rebuilt(fan(roundedSquare(steps)))
    expect(mesh.curvature!.cells).toHaveLength(4 * steps)
    expect(worstMiss(mesh, fromRoundedSquare)).toBeLessThan(1e-8)
  })

  test('the corners of a lens stay, although they are shallower than its creases', () => {
    // Two arcs of 170° each, of 4 edges.
    const half = (85 * PI) / 180
    const arc = [0, 1, 2, 3].map((at) => [sin(half * (1 - at / 2)), cos(half * (1 - at / 2)) - cos(half)])
    const mesh = rebuilt(fan([...arc, ...arc.map(([x, y]) => [-x, -y])]))
    expect(worstMiss(mesh, (x, y) => hypot(x, abs(y) + cos(half)) - 1)).toBeLessThan(1e-8)
  })

  test('an interface between regions is rebuilt, and so is an inner boundary', () => {
    const ring = buildShape({ shape: 'annulus', cells: 2 })
    const radiusOf = (vertex: number) => hypot(ring.coordinates[2 * vertex], ring.coordinates[2 * vertex + 1])
    const cells = new Uint32Array(cellCount(ring))
      .map((_, cell) => cell)
      .filter((cell) => radiusOf(ring.cells[3 * cell]) < 1.1)
    const withRegion = { ...ring, regions: [{ name: 'core', cells }] }
    const facets = Array.from(cells, (cell) => [...ring.cells.subarray(3 * cell + 1, 3 * cell + 3)]).filter(
      ([a]) => radiusOf(a) > 1.1,
    )
    const withBoundary = { ...ring, boundaries: [{ name: 'screen', facets: Uint32Array.from(facets.flat()) }] }
    for (const mesh of [withRegion, withBoundary].map(rebuilt)) {
      expect(wallsOf(mesh).sides.length).toBe(wallsOf(ring).sides.length + facets.length)
      expect(worstMiss(mesh, (x, y) => hypot(x, y) - Math.round(2 * hypot(x, y)) / 2)).toBeLessThan(1e-9)
    }
  })
})

describe('in 3D', () => {
  const fromCylinder = (height: number) => (x: number, y: number, z: number) =>
    Math.min(abs(hypot(x, y) - 1), abs(z), abs(z - height))

  test.each([
    ['of seven sides', oval(7), [0, 1, 2]],
    ['of uneven, long strips', oval(14, 0.35), [0, 30]],
  ])('a cylinder %s comes back, with flat ends and round rims', (_, outline, heights) => {
    const mesh = rebuilt(extruded(fan(outline), heights))
    expect(worstMiss(mesh, fromCylinder(heights.at(-1)!))).toBeLessThan(5e-5)
    expect(measureOf(mesh) / (PI * heights.at(-1)!)).toBeCloseTo(1, 4)
  })

  test.each([[[1, 1, 1]], [[1.5, 1, 0.8]]])(
    'an ellipsoid with axes %j comes back, and pinched cells are split',
    (axes) => {
      const straight = ball(4, axes)
      const mesh = rebuilt(straight)
      expect(cellCount(mesh)).toBeGreaterThan(cellCount(straight))
      expect(worstMiss(mesh, (x, y, z) => hypot(x / axes[0], y / axes[1], z / axes[2]) - 1)).toBeLessThan(2e-4)
      expect(measureOf(mesh) / ((4 / 3) * PI * axes[0] * axes[1] * axes[2])).toBeCloseTo(1, 4)
    },
  )

  test('coordinates of six digits are enough', () => {
    const { coordinates, ...rest } = ball(4)
    const mesh = rebuilt({ ...rest, coordinates: coordinates.map((x) => Number((x + 0.37).toPrecision(6)) - 0.37) })
    expect(worstMiss(mesh, (x, y, z) => hypot(x, y, z) - 1)).toBeLessThan(2e-4)
  })

  test.each([1, 2, 5])('a cone of 11° meets a cylinder of 30° creases at an edge, with %i layers of each', (layers) => {
    const heights = Array.from({ length: 2 * layers + 1 }, (_, level) => (2 * level) / layers)
    const radiusAt = (z: number) => 1 + 0.2 * max(0, z - 2)
    const mesh = rebuilt(extruded(fan(oval(12)), heights, heights.map(radiusAt)))
    expect(worstMiss(mesh, (x, y, z) => Math.min(abs(hypot(x, y) - radiusAt(z)), abs(z), abs(z - 4)))).toBeLessThan(
      5e-5,
    )
  })

  test('faces of two triangles stay flat beside tangent fillets', () => {
    const mesh = rebuilt(extruded(fan(roundedSquare(3)), [0, 5]))
    const onSides = (x: number, y: number, z: number) => (abs(z - 2.5) < 2.499 ? fromRoundedSquare(x, y) : 0)
    expect(worstMiss(mesh, onSides)).toBeLessThan(5e-5)
    expect(worstMiss(mesh, (x, y, z) => (Math.min(abs(x), abs(y)) < 1.49 ? onSides(x, y, z) : 0))).toBeLessThan(1e-13)
  })

  test('a bent pipe converges faster than h³', () => {
    const [coarse, fine] = [1, 2].map((density) => {
      const angles = Array.from({ length: 5 * density + 1 }, (_, level) => (0.25 * level) / density)
      const bend: Bend = ([x, y, angle]) => [(3 + x) * cos(angle), y, (3 + x) * sin(angle)]
      const mesh = rebuilt(faceted(extruded(fan(oval(12 * density)), angles), bend))
      return worstMiss(mesh, (x, y, z) => (abs(Math.atan2(z, x) - 0.625) < 0.62 ? hypot(hypot(x, z) - 3, y) - 1 : 0))
    })
    // A tenth of the facets' own miss.
    expect(coarse).toBeLessThan((1 - cos(PI / 12)) / 10)
    expect(Math.log2(coarse / fine)).toBeGreaterThan(3)
  })
})

const POLYGONS: [string, Mesh][] = [
  ['a hexagon', fan(oval(6))],
  ['an octagon with two edges a side', refineUniformly(fan(oval(8))).mesh],
  ['a chamfered square', fan(roundedSquare(1))],
  ['a shallow wedge', fan([[-1, -1], [1, -1], [1, 1], [0, 1.1], [-1, 1]])],
] // prettier-ignore

test.each<[string, Mesh]>([
  ...POLYGONS,
  ...POLYGONS.map(([name, mesh]): [string, Mesh] => [`a prism on ${name}`, extruded(mesh, [0, 2])]),
  ...POLYGONS.map(([name, mesh]): [string, Mesh] => [`a layered prism on ${name}`, extruded(mesh, [0, 1, 2, 3, 4, 5])]),
  ['a cube of six cells', unitBox(3, 1)],
  ['the Fichera corner', buildShape({ shape: 'fichera' })],
])('%s stays as it is', (_, mesh) => {
  expect(rebuildWalls(mesh).mesh).toBe(mesh)
})

test('mesh.curved chooses the shape, before any refinement', () => {
  const [ring, curved] = [buildShape({ shape: 'annulus' }), quarterRing(2, 2, 2)]
  expect(measureOf(prepareMesh(ring, { curved: true, refine: 1, unit: 'cm' })) / (3e-4 * PI)).toBeCloseTo(1, 11)
  expect(prepareMesh(ring, {}).curvature).toBeUndefined()
  expect(prepareMesh(curved, { curved: true }).curvature).toEqual(curved.curvature)
  expect(prepareMesh(curved, {}).curvature).toEqual(curved.curvature)
  expect(prepareMesh(curved, { curved: false }).curvature).toBeUndefined()
})
