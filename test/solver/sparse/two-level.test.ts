import { afterAll, describe, expect, test } from 'vitest'
import { analyse } from '../../../src/solver/sparse/cholesky/cholesky.ts'
import { linkNodes } from '../../../src/solver/sparse/iterative/links.ts'
import { NotConverged, TwoLevel } from '../../../src/solver/sparse/iterative/two-level.ts'
import { dissect } from '../../../src/solver/sparse/ordering/dissection.ts'
import { systemBlas } from '../dense/system-blas.ts'
import { randomNumbers, range } from '../mesh/support.ts'
import { elementsOf, ElementSum, flatten, inScope, largestDifference, startTeam } from './element-sum.ts'
import { facePattern, galerkinPattern, oneOf, scatteredPattern } from './patterns.ts'

const [one, three] = await Promise.all([startTeam(1), startTeam(3)])
afterAll(() => Promise.all([one.close(), three.close()]))

const TO_ROUNDING = (gained) => 1e-26 * gained
const ROUGHLY = (gained) => 1e-4 * gained
const ONE_ITERATION = (gained) => (gained > 0 ? Infinity : 0)

/**
 * Each fine node brings a coarse node of `ownSize(its size)` unknowns, and some depend on those of a neighbour too.
 * Each coarse unknown is strongest in a fine one of its own, so that they are independent.
 */
function coarsen(pattern, ownSize, random) {
  const sizes = pattern.sizes.map(ownSize)
  let count = 0
  const own = sizes.map((size) => range(size).map(() => count++))
  const parents = range(sizes.length).map((node) => {
    const other = oneOf(pattern.elements.find((nodes) => nodes.includes(node)) ?? [node], random)
    return other < node ? [other, node] : [node]
  })
  const columns = parents.map((nodes) => nodes.flatMap((node) => own[node]))
  const stencils = pattern.sizes.map((size, node) => {
    const weak = range(size).flatMap((row) =>
      columns[node].map((_, column) => ({ row, column, weight: (random() - 0.5) / columns[node].length })),
    )
    const strong = own[node].map((unknown, at) => ({
      row: size - 1 - at,
      column: columns[node].indexOf(unknown),
      weight: 2,
    }))
    return [...strong, ...weak.filter(() => random() < 0.3)]
  })
  const elements = pattern.elements.map((nodes) => [...new Set(nodes.flatMap((node) => parents[node]))])
  return { sizes, elements, isComplex: pattern.isComplex, count, columns, stencils }
}

const aFew = (random) => (size) => Math.min(size, oneOf([0, 1, 1, 2, 5], random))

function coarseSpaceOf(team, coarse) {
  const [firstColumn, columns] = flatten(coarse.columns)
  const [firstEntry, entries] = flatten(coarse.stencils.toReversed())
  return team.arena.heap.share({
    elements: elementsOf(team, coarse),
    firstColumn,
    columns: Int32Array.from(columns),
    stencilOfNode: Int32Array.from(coarse.stencils.keys()).reverse(),
    firstEntry,
    entryRows: Int32Array.from(entries, ({ row }) => row),
    entryColumns: Int32Array.from(entries, ({ column }) => column),
    weights: Float64Array.from(entries, ({ weight }) => weight),
  })
}

function problemOn(pattern, random, ownSize = aFew(random)) {
  return { pattern, coarse: coarsen(pattern, ownSize, random), matrix: new ElementSum(pattern, random) }
}

function solve(team, problem, goal, isCramped = false) {
  const { pattern, matrix } = problem
  const body = () => {
    const dissection = dissect(team, pattern.graph)
    const [elements, coarse] = [elementsOf(team, pattern), coarseSpaceOf(team, problem.coarse)]
    const analysis = analyse(team, coarse.elements, dissection, 1e7)
    const links = linkNodes(team.arena.heap, elements, coarse, dissection.order)
    const solver = new TwoLevel(team, elements, { coarse, links }, analysis, matrix.store(team, elements))
    const { nodeOfRank, groupCount } = links.relaxation
    return { ...matrix.solveWith(team, solver, goal), order: [...nodeOfRank], groupCount }
  }
  return inScope(team, body, isCramped)
}

const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0)

/** Gaussian elimination, for a positive definite matrix. */
function solveDense(matrix, load) {
  const rows = matrix.map((row, at) => [...row, load[at]])
  rows.forEach((pivot, k) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[k] / pivot[k]
      if (factor !== 0) pivot.forEach((value, at) => (row[at] -= factor * value))
    }
  })
  return rows.map((row, k) => row.at(-1) / row[k])
}

/** The first iterate by the textbook, in real arithmetic on (re, im) pairs: one cycle, then a line search. */
function firstIterate({ matrix, coarse }, order) {
  const zeros = () => new Float64Array(2 * matrix.size)
  const S = range(2 * matrix.size).map(zeros)
  matrix.forEachEntry((i, j, re, im) => {
    S[2 * i][2 * j] += re
    S[2 * i][2 * j + 1] -= im
    S[2 * i + 1][2 * j] += im
    S[2 * i + 1][2 * j + 1] += re
  })
  const times = (vector) => S.map((row) => dot(row, vector))
  const columnsOfP = range(2 * coarse.count).map(zeros)
  coarse.stencils.forEach((entries, node) => {
    for (const { row, column, weight } of entries)
      for (const part of [0, 1])
        columnsOfP[2 * coarse.columns[node][column] + part][2 * matrix.unknownsOf([node])[row] + part] += weight
  })
  const axesOf = (node) =>
    matrix.unknownsOf([node]).flatMap((unknown) => [0, 1].map((part) => zeros().with(2 * unknown + part, 1)))

  const z = zeros()
  for (const basis of [...order.map(axesOf), columnsOfP, ...order.toReversed().map(axesOf)]) {
    const images = basis.map(times)
    const projected = basis.map((vector) => images.map((image) => dot(vector, image)))
    const residual = basis.map((vector, at) => dot(vector, matrix.load) - dot(images[at], z))
    solveDense(projected, residual).forEach((amount, k) => basis[k].forEach((value, at) => (z[at] += amount * value)))
  }
  const alpha = dot(z, matrix.load) / dot(z, times(z))
  return z.map((value) => alpha * value)
}

test.each([
  [2, 2, [0, 1, 2, 3, 6, 9]],
  [3, 1, [1, 2, 5, 12]],
])('in %iD, %i a side, the first iterate on nodes of sizes %j is that of the dense cycle', (dim, n, sizes) => {
  const random = randomNumbers(dim)
  const pattern = facePattern(dim, n, sizes, random)
  const problem = problemOn({ ...pattern, isComplex: pattern.isComplex.map((_, at) => at % 3 === 0) }, random)
  const { x, order, iterations } = solve(one, problem, ONE_ITERATION)
  expect(iterations).toBe(1)
  expect(largestDifference(x, problem.matrix.solution)).toBeGreaterThan(1e-3)
  expect(largestDifference(x, firstIterate(problem, order))).toBeLessThan(1e-12)
})

test('a coarse space that holds everything gives the solution in one iteration', () => {
  const random = randomNumbers(4)
  const problem = problemOn(facePattern(2, 5, [0, 1, 3, 4, 10], random), random, (size) => size)
  expect(largestDifference(solve(one, problem, ONE_ITERATION).x, problem.matrix.solution)).toBeLessThan(1e-11)
})

test('nodes that lie in any one or two elements are solved for, with or without a coarse space', () => {
  for (const seed of range(40)) {
    const random = randomNumbers(seed)
    const pattern = scatteredPattern(1 + (seed % 9), seed, [[0], [1], [0, 1, 2, 7, 20]][seed % 3], 2, random)
    const problem = problemOn(pattern, random, seed % 4 === 0 ? () => 0 : aFew(random))
    const { x } = solve(three, problem, TO_ROUNDING)
    expect(largestDifference(x, problem.matrix.solution), `seed ${seed}`).toBeLessThan(1e-10)
  }
})

describe('many groups of unequal nodes', () => {
  const random = randomNumbers(5)
  const problem = problemOn(facePattern(3, 3, [0, 1, 6, 7, 12, 21, 30], random), random)

  test('give the solution', () => {
    const { x, groupCount } = solve(one, problem, TO_ROUNDING)
    expect(groupCount).toBeGreaterThan(8)
    expect(largestDifference(x, problem.matrix.solution)).toBeLessThan(1e-10)
  })

  test('give the same bits on three threads, and outside the heap', () => {
    const { x } = solve(one, problem, ROUGHLY)
    for (const isCramped of [false, true])
      expect(largestDifference(solve(three, problem, ROUGHLY, isCramped).x, x)).toBe(0)
  })
})

test.skipIf(!systemBlas)('large links that are not square are scaled through the system’s BLAS', async () => {
  const random = randomNumbers(6)
  const pattern = { ...facePattern(2, 1, [97, 110, 131], random), isComplex: [false, true] }
  const problem = problemOn(pattern, random)
  const team = await startTeam(1)
  team.useBlas(systemBlas)
  const { x } = solve(team, problem, TO_ROUNDING)
  await team.close()
  expect(largestDifference(x, problem.matrix.solution)).toBeLessThan(1e-10)
})

describe('it refuses', () => {
  const random = randomNumbers(8)
  const problem = problemOn(facePattern(2, 2, [2, 3], random), random, () => 1)
  const withCoarse = (changes) => () =>
    solve(one, { ...problem, coarse: { ...problem.coarse, ...changes } }, TO_ROUNDING)

  test('to answer when it cannot meet its goal', () => {
    expect(() => solve(one, problem, () => -1)).toThrow(NotConverged)
  })

  test('a node in three elements', () => {
    const shared = problemOn(galerkinPattern(2, 2, [1], random), random)
    expect(() => solve(one, shared, TO_ROUNDING)).toThrow(/lies in more than two elements/)
  })

  test('a coarse space that does not fit the fine one', () => {
    const { columns, stencils, isComplex, count } = problem.coarse
    expect(withCoarse({ columns: columns.map((own) => own.map((column) => count - 1 - column)) })).toThrow(
      /lacks unknown/,
    )
    expect(withCoarse({ stencils: stencils.with(0, [{ row: 3, column: 0, weight: 1 }]) })).toThrow(/not fit node 0/)
    expect(withCoarse({ stencils: stencils.with(0, [{ row: 0, column: 1, weight: 1 }]) })).toThrow(/not fit node 0/)
    expect(withCoarse({ isComplex: isComplex.map((flag) => !flag) })).toThrow(/must be complex just where/)
  })
})
