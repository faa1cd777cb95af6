import { afterAll, describe, expect, test } from 'vitest'
import { analyse, Cholesky } from '../../../src/solver/sparse/cholesky/cholesky.ts'
import { dissect } from '../../../src/solver/sparse/ordering/dissection.ts'
import { systemBlas } from '../dense/system-blas.ts'
import { randomNumbers, range } from '../mesh/support.ts'
import { elementsOf, ElementSum, inScope, largestDifference, startTeam } from './element-sum.ts'
import { facePattern, galerkinPattern, scatteredPattern } from './patterns.ts'

const [one, three] = await Promise.all([startTeam(1), startTeam(3)])
afterAll(() => Promise.all([one.close(), three.close()]))

const TILE = 192
/** So costly that a team shares the top fronts of even a small matrix. */
const ELEMENT_FLOPS = 1e7

function analysed(team, pattern) {
  const elements = elementsOf(team, pattern)
  return { elements, analysis: analyse(team, elements, dissect(team, pattern.graph), ELEMENT_FLOPS) }
}

const solve = (team, pattern, matrix, isCramped = false) =>
  inScope(
    team,
    () => {
      const { elements, analysis } = analysed(team, pattern)
      return matrix.solveWith(team, new Cholesky(team, analysis).factorise(matrix.store(team, elements))).x
    },
    isCramped,
  )

function expectSolved(pattern, random, label?) {
  const matrix = new ElementSum(pattern, random)
  const alone = solve(one, pattern, matrix)
  expect(largestDifference(alone, matrix.solution), label).toBeLessThan(1e-11)
  expect(largestDifference(solve(three, pattern, matrix), alone), label).toBe(0)
}

describe('the solution is right, and has the same bits on one thread and on three,', () => {
  test.each([
    [2, 12, [1]],
    [2, 8, [1, 2, 3, 4, 5, 6, 7, 8]],
    [3, 5, [1]],
    [3, 3, [1, 2, 3, 4, 5]],
  ])('for vertices, edges, faces and interiors in %iD, %i a side, at orders %j', (dim, n, orders) => {
    const random = randomNumbers(dim * n)
    expectSolved(galerkinPattern(dim, n, orders, random), random)
  })

  test.each([[[6]], [[3]], [[2, 4, 6, 12]], [[0, 1, 2, 3, 5, 8, 13]]])('for faces of sizes %j', (sizes) => {
    const random = randomNumbers(sizes.length)
    expectSolved(facePattern(3, 2, sizes, random), random)
  })

  test('for nodes that lie in any elements, down to one element and to no unknowns', () => {
    for (const seed of range(60)) {
      const random = randomNumbers(seed)
      const sizes = [[0], [1], [0, 0, 1, 2], [1, 2, 3, 4, 7, 20]][seed % 4]
      expectSolved(scatteredPattern(1 + (seed % 15), seed, sizes, 1 + (seed % 7), random), random, `seed ${seed}`)
    }
  })

  test('for nodes and elements that are larger than a tile', () => {
    const random = randomNumbers(1)
    const pattern = {
      ...scatteredPattern(4, 0, [], 0, random),
      sizes: [TILE + 9, 1, 70, 33, 2, 51],
      elements: [[1, 0, 2], [0, 3, 1], [4, 1, 3, 0], [5, 2, 1]], // prettier-ignore
      isComplex: [false, false, false, true],
    }
    expectSolved(pattern, random)
  })
})

describe('fronts of many tiles', () => {
  const random = randomNumbers(7)
  const pattern = galerkinPattern(3, 3, [5, 6, 7], random)
  const matrix = new ElementSum(pattern, random)

  test('are among the shared ones here, both real and complex', () =>
    three.scope(() => {
      const { tree, schedule } = analysed(three, pattern).analysis
      const wide = schedule.sharedFronts.filter(({ bands, pivotBands }) => pivotBands > 0 && bands - pivotBands > 1)
      expect(new Set(wide.map(({ front }) => tree.isComplex[front]))).toEqual(new Set([0, 1]))
      expect(schedule.sharedFronts.at(-1).pivotBands).toBeGreaterThan(1)
    }))

  test('give the solution, with the same bits on three threads and outside the heap', () => {
    const alone = solve(one, pattern, matrix)
    expect(largestDifference(alone, matrix.solution)).toBeLessThan(1e-11)
    expect(largestDifference(solve(three, pattern, matrix), alone)).toBe(0)
    expect(largestDifference(solve(three, pattern, matrix, true), alone)).toBe(0)
  })

  test.skipIf(!systemBlas)('give it through the system’s BLAS', async () => {
    const team = await startTeam(1)
    team.useBlas(systemBlas)
    const x = solve(team, pattern, matrix)
    await team.close()
    expect(largestDifference(x, matrix.solution)).toBeLessThan(1e-11)
  })
})

test.each([
  [[1, 1], [[0], [0]], /Node 1 has unknowns but lies in no element/],
  [[1, 1], [[0], [1, 0, 1]], /Element 1 has node 1 twice/],
  [[1, 1], [[0, 2], [1]], /Element 0 has the unknown node 2/],
  [[400, 400], [[0, 1], [1]], /element of 800 rows is too large/],
])('nodes of sizes %j in the elements %j are refused', (sizes, elements, message) => {
  const pattern = { ...scatteredPattern(2, 0, [], 0, randomNumbers(0)), sizes, elements }
  expect(() => one.scope(() => analysed(one, pattern))).toThrow(message)
})
