import type { Team } from '../../threads/team.ts'
import { constants, type Records } from '../../runtime/compiled.ts'

export type CellGraph = Records['CellGraph']
export type Dissection = Records['Dissection']

type Part = [index: number, from: number, to: number]

const ALL_LEVELS = -1

function halves({ splits }: Dissection, [index, from, to]: Part): Part[] {
  const middle = splits[index]
  return [
    [index + 1, from, middle],
    [index + middle - from, middle, to],
  ]
}

/** Nested dissection of the given cells, by default all. The result lives until the team's enclosing scope ends. */
export function dissect(team: Team, graph: CellGraph, cells?: ArrayLike<number>): Dissection {
  const { heap } = team.arena
  const meshCells = graph.neighbours.length / graph.degree
  const count = cells?.length ?? meshCells
  const dissection = { order: heap.reserve(Int32Array, count), splits: heap.reserve(Int32Array, count) }
  for (let place = 0; place < count; place++) dissection.order[place] = cells ? cells[place] : place
  team.scope(() => {
    const workers = team.createCompiled('Dissector', {
      graph: heap.share(graph),
      dissection,
      places: heap.reserve(Int32Array, meshCells),
      widths: heap.zeros(Int32Array, count + 1),
      scratch: heap.reserve(Uint8Array, constants.SCRATCH_PER_CELL * count),
    })
    const cut = (parts: Part[], levels: number): void =>
      workers.forEach('cutListedPart', parts.length, heap.copyOf(Int32Array.from(parts.flat())).byteOffset, levels)
    let parts: Part[] = count > 1 ? [[0, 0, count]] : []
    while (parts.length > 0 && parts.length < 4 * team.size) {
      cut(parts, 1)
      parts = parts.flatMap((part) => halves(dissection, part)).filter(([, from, to]) => to - from > 1)
    }
    cut(parts, ALL_LEVELS)
  })
  return dissection
}
