import { Ints } from '../../../runtime/wasm/span'
import { CostModel } from './cost'
import { Part } from './part'
import { Shortlist } from './shortlist'
import { LevelCuts } from './level-cuts'
import { Tightener } from './tighten'
import { Walk } from './walk'

/** The planes to try, as x, y, z each. The first are those along which a box of Kuhn cells has faces. */
const NORMALS_2D: StaticArray<i8> = [1, 0, 0,  0, 1, 0,  1, -1, 0,  1, 1, 0] // prettier-ignore
const NORMALS_3D: StaticArray<i8> = [
  1, 0, 0,  0, 1, 0,  0, 0, 1,  1, -1, 0,  0, 1, -1,  1, 0, -1,  1, 1, 0,  0, 1, 1,  1, 0, 1,
] // prettier-ignore

/** A smaller part takes the cut of its first walk. */
const SEARCHED_CELLS = 8

// Large fronts hold most of the work, in 3D nearly all, so that is where a better cut repays the search.
function planesToTry(dim: i32, cells: i32): i32 {
  if (cells < 32) return 0
  return dim === 2 ? (cells < 256 ? 2 : 4) : cells < 1000 ? 6 : 9
}

function cutsToTighten(dim: i32, cells: i32): i32 {
  if (dim === 2) return cells < 256 ? 0 : cells < 20_000 ? 1 : 2
  return cells < 128 ? 0 : cells < 1000 ? 1 : cells < 4000 ? 2 : 3
}

function search(part: Part, model: CostModel, shortlist: Shortlist, out: Walk): void {
  const dim = part.graph.dim
  const back = new Walk(part, model)
  const levelCuts = new LevelCuts(part, model, shortlist)
  const normals = dim === 2 ? NORMALS_2D : NORMALS_3D
  back.from(out.visited[part.size - 1], shortlist)
  for (let at = 0; at < 3 * planesToTry(dim, part.size); at += 3)
    levelCuts.along(normals[at], normals[at + 1], normals[at + 2])
  const tightened = cutsToTighten(dim, part.size)
  if (tightened === 0) return
  levelCuts.between(out, back)
  const tightener = new Tightener(part, model)
  for (let index = 0; index < tightened; index++)
    if (shortlist.cuts[index].cost < Infinity) tightener.tighten(shortlist.cuts[index])
}

/**
 * One cut of the nested dissection of a mesh's cells. It tries cuts along breadth-first walks and planes, tightens
 * the best by maximum flow, and takes the one with the least predicted work of factorisation.
 *
 * Writes the part's cells to `order` from `from` on, as two halves that are not empty, and returns where the second
 * begins. Those of a connected part each hold at least about a sixth of it; other parts are split between their pieces.
 */
export function bisect(part: Part, model: CostModel, order: Ints, from: i32): i32 {
  const shortlist = new Shortlist(part.size, max(1, cutsToTighten(part.graph.dim, part.size)))
  const out = new Walk(part, model)
  if (out.from(0, shortlist) && part.size >= SEARCHED_CELLS) search(part, model, shortlist, out)
  // Each side begins with its cell nearest to an end of the walk, which is a good start for its own walk.
  const sides = shortlist.best().sides
  for (let rank = 0, to = from + part.size; rank < part.size; rank++) {
    const side: i32 = sides[out.visited[rank]]
    to -= side
    order[side === 0 ? from : to] = part.cells[out.visited[rank]]
    from += 1 - side
  }
  return from
}
