// What an ordering of a mesh's interior faces costs, with each face's unknowns counted as one block.
import { dissect, type CellGraph } from '../src/solver/sparse/ordering/dissection.ts'
import type { Team } from '../src/solver/threads/team.ts'

/** The blocks in the factor, a diagonal one counting half, and the flops over the cube of the block size. */
export interface Cost {
  fill: number
  flops: number
}

export interface Dissection {
  order: Int32Array
  /** from, middle and to of each split, parents first. */
  splits: Uint32Array
}

/** The solver's dissection of the given cells, by default all. */
export const dissectCells = (team: Team, graph: CellGraph, cells?: ArrayLike<number>): Dissection =>
  team.scope(() => {
    const { order, splits: middles } = dissect(team, graph, cells)
    const splits = new Uint32Array(3 * (order.length - 1))
    let index = 0
    const list = (from: number, to: number): void => {
      if (to - from < 2) return
      const middle = middles[index]
      splits.set([from, middle, to], 3 * index++)
      list(from, middle)
      list(middle, to)
    }
    list(0, order.length)
    return { order: order.slice(), splits }
  })

/** With every front dense, as the solver has them: p faces in the cut, and u round the part. */
export function costOfFronts({ degree, neighbours }: CellGraph, { order, splits }: Dissection): Cost {
  const places = new Uint32Array(order.length)
  order.forEach((cell, place) => (places[cell] = place))
  const cost = { fill: 0, flops: 0 }
  for (let first = 0; first < splits.length; first += 3) {
    const [from, middle, to] = splits.subarray(first, first + 3)
    let [p, u] = [0, 0]
    for (let place = from; place < to; place++) {
      for (let face = 0; face < degree; face++) {
        const other = neighbours[order[place] * degree + face]
        if (other < 0) continue
        if (places[other] < from || places[other] >= to) u++
        else if (place < middle && places[other] >= middle) p++
      }
    }
    cost.fill += (p * p) / 2 + p * u
    cost.flops += p ** 3 / 3 + p * p * u + p * u * u
  }
  return cost
}

/** The two cells of each interior face, and for each face the others of those cells. */
export function faceGraph({ degree, neighbours }: CellGraph): { faces: number[][]; coupled: number[][] } {
  const faces: number[][] = []
  const facesOfCell = Array.from({ length: neighbours.length / degree }, (): number[] => [])
  neighbours.forEach((other, slot) => {
    const cell = Math.floor(slot / degree)
    if (other < cell) return
    for (const end of [cell, other]) facesOfCell[end].push(faces.length)
    faces.push([cell, other])
  })
  const coupled = faces.map((cells, face) => cells.flatMap((cell) => facesOfCell[cell]).filter((next) => next !== face))
  return { faces, coupled }
}

/** By symbolic Cholesky factorisation, which stores no zeros. Face f is eliminated at step steps[f]. */
export function costOfElimination(coupled: number[][], steps: ArrayLike<number>): Cost {
  const faceAt = new Uint32Array(steps.length)
  for (let face = 0; face < steps.length; face++) faceAt[steps[face]] = face
  const parents = new Int32Array(steps.length).fill(-1)
  const lastRows = new Int32Array(steps.length).fill(-1)
  const below = new Float64Array(steps.length)
  faceAt.forEach((face, row) => {
    for (const other of coupled[face]) {
      for (let column = steps[other]; column < row && lastRows[column] !== row; column = parents[column]) {
        lastRows[column] = row
        below[column]++
        if (parents[column] < 0) parents[column] = row
      }
    }
  })
  return {
    fill: below.reduce((sum, u) => sum + 1 / 2 + u, 0),
    flops: below.reduce((sum, u) => sum + 1 / 3 + u + u * u, 0),
  }
}
