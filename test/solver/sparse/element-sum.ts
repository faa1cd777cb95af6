import { Block, padded } from '../../../src/solver/dense/block.ts'
import { offsetsOf } from '../../../src/solver/sparse/offsets.ts'
import { Team } from '../../../src/solver/threads/team.ts'
import { range } from '../mesh/support.ts'
import { StoredMatrices } from './stored-matrices.ts'

const [RANK, SHIFT] = [4, 0.05]

export async function startTeam(threads) {
  const team = await Team.start(threads, new URL('./thread.ts', import.meta.url))
  team.enlargeWorkspaces(2 ** 24)
  return team
}

/** The entries of a list of lists, and where each list starts. */
export const flatten = (lists) => [offsetsOf(lists.length, (at) => lists[at].length), lists.flat()]

export function elementsOf({ arena }, { sizes, elements, isComplex }) {
  const [first, nodes] = flatten(elements)
  return arena.heap.share({
    nodeCount: sizes.length,
    firstUnknown: offsetsOf(sizes.length, (node) => sizes[node]),
    first,
    nodes: Int32Array.from(nodes),
    isComplex: Uint8Array.from(isComplex),
  })
}

/** Runs `body` where the heap starts with NaN. With `isCramped`, vectors and blocks must lie outside it. */
export const inScope = (team, body, isCramped = false) =>
  team.scope(() => {
    const { heap } = team.arena
    if (isCramped) heap.reserve(Uint8Array, heap.free - 2 ** 27)
    team.scope(() => heap.reserve(Int32Array, 2 ** 19).fill(-1))
    return body()
  })

export const largestDifference = (a, b) => a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0)

/** A random Hermitian positive definite matrix on a pattern, with a random solution. Each element is B Bᴴ + SHIFT · I. */
export class ElementSum {
  readonly size
  readonly solution
  readonly load
  private readonly unknownsOfNode
  /** For each element, the rows of B by unknown, as (re, im) pairs. */
  private readonly factors

  constructor({ sizes, elements, isComplex }, random) {
    let size = 0
    this.unknownsOfNode = sizes.map((count) => range(count).map(() => size++))
    this.size = size
    this.factors = elements.map((nodes, element) => {
      const row = () => range(2 * RANK).map((at) => (at % 2 === 0 || isComplex[element] ? random() - 0.5 : 0))
      return new Map(this.unknownsOf(nodes).map((unknown) => [unknown, row()]))
    })
    this.solution = Float64Array.from(range(2 * size), () => random() - 0.5)
    this.load = new Float64Array(2 * size)
    this.forEachEntry((i, j, re, im) => {
      this.load[2 * i] += re * this.solution[2 * j] - im * this.solution[2 * j + 1]
      this.load[2 * i + 1] += re * this.solution[2 * j + 1] + im * this.solution[2 * j]
    })
  }

  unknownsOf(nodes) {
    return [...nodes].flatMap((node) => this.unknownsOfNode[node])
  }

  /** Visits the entries of one element after another. */
  forEachEntry(visit) {
    this.factors.forEach((factor, element) => this.visitElement(element, [...factor.keys()], visit))
  }

  /** Writes the matrices with their nodes in the order that `elements` now has, and returns their source. */
  store(team, { first, nodes, isComplex }) {
    const { heap } = team.arena
    const numbers = new Float64Array(heap.buffer)
    const addresses = this.factors.map((_, element) => {
      const unknowns = this.unknownsOf(nodes.subarray(first[element], first[element + 1]))
      const block = new Block(0).reshape(
        padded(unknowns.length),
        padded(unknowns.length),
        true,
        isComplex[element] === 1,
      )
      block.at = heap.zeros(Float64Array, block.length).byteOffset / 8
      this.visitElement(element, unknowns, (_i, _j, re, im, row, col) => {
        if (col > row) return
        numbers[block.entry(row, col)] = re
        if (block.complex) numbers[block.entry(row, col) + block.plane] = im
      })
      return 8 * block.at
    })
    return team.create(StoredMatrices, addresses).id
  }

  solveWith({ arena }, solver, goal?) {
    const [b, x] = [0, 0].map(() => arena.reserveVector(2 * this.size).fill(NaN))
    b.set(this.load)
    const iterations = solver.solve(b, x, goal)
    return { iterations, x: x.slice() }
  }

  private visitElement(element, unknowns, visit) {
    const rows = unknowns.map((unknown) => this.factors[element].get(unknown))
    rows.forEach((a, row) =>
      rows.forEach((b, col) => {
        let re = row === col ? SHIFT : 0
        let im = 0
        for (let at = 0; at < a.length; at += 2) {
          re += a[at] * b[at] + a[at + 1] * b[at + 1]
          im += a[at + 1] * b[at] - a[at] * b[at + 1]
        }
        visit(unknowns[row], unknowns[col], re, im, row, col)
      }),
    )
  }
}
