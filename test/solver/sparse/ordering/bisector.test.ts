import fc from 'fast-check'
import { afterAll, describe, expect, test } from 'vitest'
import { costOfElimination, costOfFronts, dissectCells, faceGraph } from '../../../../bench/fill.ts'
import { graded } from '../../../../bench/graded.ts'
import { cellGraph } from '../../../../src/solver/sparse/ordering/cell-graph.ts'
import { cellCount } from '../../../../src/solver/mesh/mesh.ts'
import { buildShape } from '../../../../src/solver/problem/shapes.ts'
import { buildTopology } from '../../../../src/solver/mesh/topology.ts'
import { Team } from '../../../../src/solver/threads/team.ts'
import { irregularBox, randomNumbers, range, shuffled, unitBox } from '../../mesh/support.ts'

const [team, three] = [await Team.start(1), await Team.start(3)]
afterAll(() => three.close())

const graphOf = (mesh) => cellGraph(mesh, buildTopology(mesh).twins)

function firstCut(graph, cells = range(graph.neighbours.length / graph.degree)) {
  const { order, splits } = dissectCells(team, graph, cells)
  const middle = splits[1]
  const second = new Set(order.subarray(middle))
  const across = (cell) =>
    range(graph.degree).filter((face) => second.has(graph.neighbours[cell * graph.degree + face]))
  return { middle, faces: [...order.subarray(0, middle)].flatMap(across).length }
}

describe.each([
  [2, 30],
  [3, 7],
])('in %iD', (dim, n) => {
  const mesh = irregularBox(dim, n, randomNumbers(dim))
  const graph = graphOf(mesh)
  const count = cellCount(mesh)

  test('any cells are permuted into halves that are not empty, alike on any number of threads', () => {
    const sizes = fc.oneof(fc.integer({ min: 2, max: 40 }), fc.integer({ min: 2, max: count - 10 }))
    const property = fc.property(fc.nat(), sizes, fc.constantFrom(0, 0.05, 10), (seed, size, scatter) => {
      // From a compact part, through one with a ragged rim and islands, to dust.
      const random = randomNumbers(seed)
      const keys = range(count).map(
        (cell) => graph.centroids[dim * cell] + graph.centroids[dim * cell + 1] + scatter * random(),
      )
      const cells = range(count).toSorted((a, b) => keys[a] - keys[b])
      const chosen = shuffled(cells.slice(0, size), random)
      const { order, splits } = dissectCells(team, graph, chosen)
      expect(order.toSorted()).toEqual(Int32Array.from(chosen).sort())
      expect(splits.every((bound, at) => at % 3 === 0 || splits[at - 1] < bound)).toBe(true)
      expect(dissectCells(three, graph, chosen)).toEqual({ order, splits })
    })
    fc.assert(property, { seed: 1, numRuns: 80 })
  })

  test('an irregular box is cut with no more faces than a grid plane has', () => {
    const { middle, faces } = firstCut(graph)
    expect(faces).toBeLessThanOrEqual(dim === 2 ? n : 2 * n * n)
    expect(Math.min(middle, count - middle)).toBeGreaterThan(count / 6)
  })

  test('separate pieces are parted without a face, however uneven', () => {
    const slab = (low, high) =>
      range(count).filter((cell) => Math.floor(cell / (count / n)) >= low && cell < (high * count) / n)
    expect(firstCut(graph, [...slab(0, 1), ...slab(2, n)])).toEqual({ middle: count / n, faces: 0 })
  })

  test.each([0, NaN])('centroids that are all %d cost little', (value) => {
    const blind = { ...graph, centroids: graph.centroids.map(() => value) }
    const [seeing, walking] = [graph, blind].map((known) => costOfFronts(graph, dissectCells(team, known)).fill)
    expect(walking).toBeLessThan(1.25 * seeing)
  })

  test('the fronts hold the fill that symbolic factorisation finds, and little more', () => {
    const dissection = dissectCells(team, graph)
    const { order, splits } = dissection
    const { faces, coupled } = faceGraph(graph)
    // A face is eliminated by the last split whose range holds both its cells: the splits in reverse are children first.
    const splitOf = (cells) => {
      const [low, high] = cells.map((cell) => order.indexOf(cell)).toSorted((a, b) => a - b)
      let split = 0
      while (!(splits[3 * split] <= low && low < splits[3 * split + 1] && splits[3 * split + 1] <= high)) split++
      return split
    }
    const owners = faces.map(splitOf)
    const steps = []
    range(faces.length)
      .toSorted((a, b) => owners[b] - owners[a])
      .forEach((face, step) => (steps[face] = step))
    const excess = costOfFronts(graph, dissection).fill / costOfElimination(coupled, steps).fill
    expect(excess).toBeGreaterThanOrEqual(1)
    expect(excess).toBeLessThan(1.01)
  })
})

test('cells with no neighbours are halved, so the recursion stays shallow', () => {
  const dust = { dim: 2, degree: 3, neighbours: new Int32Array(3000).fill(-1), centroids: new Float64Array(2000) }
  expect(firstCut(dust).middle).toBe(500)
})

test('a bent strip is cut across once, though every plane near its middle cuts it more often', () => {
  const graph = graphOf(unitBox(2, 31))
  const isOnSnake = (x, y) => y % 4 < 3 || (y % 8 === 3 ? x > 27 : x < 3)
  const cells = range(2 * 31 * 31).filter((cell) => isOnSnake((cell >> 1) % 31, Math.floor(cell / 62)))
  expect(firstCut(graph, cells).faces).toBeLessThanOrEqual(3)
})

// The figures are those of METIS 5.1.0's ndmetis, as bench/ordering.ts prints them.
test.each([
  ['a square', () => unitBox(2, 64), 172_953, 5_562_689],
  ['an annulus', () => buildShape({ shape: 'annulus', cells: 24 }), 184_893, 4_865_624],
  ['a graded L-shape', () => graded(buildShape({ shape: 'lshape' }), 8000, 0.92), 124_038, 2_633_002],
  ['a cube', () => unitBox(3, 16), 3_337_946, 1_075_056_820],
  ['a graded L-prism', () => graded(buildShape({ shape: 'lprism' }), 20_000, 0.67, 2), 1_540_899, 224_695_123],
  ['a graded Fichera corner', () => graded(buildShape({ shape: 'fichera' }), 20_000, 0.9), 2_416_786, 632_173_835],
])('%s has less fill and fewer flops than with METIS', (_, make, fill, flops) => {
  const graph = graphOf(make())
  const cost = costOfFronts(graph, dissectCells(team, graph))
  expect(cost.fill).toBeLessThan(fill)
  expect(cost.flops).toBeLessThan(flops)
})
