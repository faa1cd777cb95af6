import type { Team } from '../../threads/team.ts'
import { Bisector, type CellGraph } from '../ordering/bisector.ts'

/**
 * The cells, halved again and again down to single ones. Each part is a range of `order`. The parts are numbered
 * in preorder from 0, and part i is cut where splits[i] says.
 */
export interface Dissection {
  readonly order: Uint32Array
  readonly splits: Uint32Array
}

export interface Part {
  readonly index: number
  readonly from: number
  readonly to: number
}

export function halves({ splits }: Dissection, { index, from, to }: Part): [Part, Part] {
  const middle = splits[index]
  return [
    { index: index + 1, from, to: middle },
    { index: index + middle - from, from: middle, to },
  ]
}

export class DissectionHand {
  static readonly trade = 'dissection'
  private readonly dissection: Dissection
  private readonly bisector: Bisector

  constructor({ graph, dissection }: { graph: CellGraph; dissection: Dissection }) {
    this.dissection = dissection
    this.bisector = new Bisector(graph)
  }

  cut(task: number, parts: readonly Part[], levels: number): void {
    this.cutDown(parts[task], levels)
  }

  private cutDown(part: Part, levels: number): void {
    if (part.to - part.from < 2 || levels === 0) return
    this.dissection.splits[part.index] = this.bisector.split(this.dissection.order, part.from, part.to)
    for (const half of halves(this.dissection, part)) this.cutDown(half, levels - 1)
  }
}

/** Nested dissection. The graph's arrays must be shared. */
export function dissect(team: Team, graph: CellGraph): Dissection {
  const count = graph.neighbours.length / graph.degree
  const order = team.arena.reserve(Uint32Array, count)
  for (let cell = 0; cell < count; cell++) order[cell] = cell
  const dissection = { order, splits: team.arena.reserve(Uint32Array, count) }
  team.scope(() => {
    const crew = team.hire(DissectionHand, { graph, dissection })
    let parts: Part[] = count > 1 ? [{ index: 0, from: 0, to: count }] : []
    while (parts.length > 0 && parts.length < 4 * team.size) {
      crew.forEach('cut', parts.length, parts, 1)
      parts = parts.flatMap((part) => halves(dissection, part)).filter(({ from, to }) => to - from > 1)
    }
    crew.forEach('cut', parts.length, parts, Infinity)
  })
  return dissection
}
