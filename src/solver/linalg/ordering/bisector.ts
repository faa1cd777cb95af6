import { CostModel } from './cost.ts'
import { Part, type CellGraph } from './part.ts'
import { Shortlist } from './shortlist.ts'
import { Sweep } from './sweep.ts'
import { Tightener } from './tighten.ts'
import { Walk } from './walk.ts'

export type { CellGraph }

/** The planes to try. The first are those along which a box of Kuhn cells has faces. */
const NORMALS: Record<number, number[][]> = {
  2: [[1, 0, 0], [0, 1, 0], [1, -1, 0], [1, 1, 0]],
  3: [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, -1, 0], [0, 1, -1], [1, 0, -1], [1, 1, 0], [0, 1, 1], [1, 0, 1]],
} // prettier-ignore

/** For a part of at least `cells` cells: how many planes to try, and how many of the best cuts to tighten. */
interface Effort {
  readonly cells: number
  readonly planes: number
  readonly tightened: number
}

/** Large fronts hold most of the work, in 3D nearly all, so that is where a better cut repays the search. */
const EFFORTS: Record<number, Effort[]> = {
  2: [
    { cells: 20_000, planes: 4, tightened: 2 },
    { cells: 256, planes: 4, tightened: 1 },
    { cells: 32, planes: 2, tightened: 0 },
    { cells: 0, planes: 0, tightened: 0 },
  ],
  3: [
    { cells: 4000, planes: 9, tightened: 3 },
    { cells: 1000, planes: 9, tightened: 2 },
    { cells: 128, planes: 6, tightened: 1 },
    { cells: 32, planes: 6, tightened: 0 },
    { cells: 0, planes: 0, tightened: 0 },
  ],
}

/** A smaller part takes the cut of its first walk. */
const SEARCHED_CELLS = 8

/**
 * One step of the nested dissection of a mesh's cells. It tries cuts along breadth-first walks and planes, tightens
 * the best by maximum flow, and takes the one with the least predicted work of factorisation.
 *
 * In this folder a long loop is the last thing in its method. The first part is the largest, so V8 optimises its loops
 * while they run, and it would discard that code at the first line after them, which has not run yet.
 */
export class Bisector {
  private readonly part: Part
  private readonly shortlist: Shortlist
  private readonly out: Walk
  private readonly back: Walk
  private readonly sweep: Sweep
  private readonly tightener: Tightener

  constructor(graph: CellGraph) {
    const part = (this.part = new Part(graph))
    const model = new CostModel(part)
    const shortlist = (this.shortlist = new Shortlist(part, EFFORTS[graph.dim][0].tightened))
    this.out = new Walk(part, model, shortlist)
    this.back = new Walk(part, model, shortlist)
    this.sweep = new Sweep(part, model, shortlist)
    this.tightener = new Tightener(part, model)
  }

  /**
   * Permutes order[from..to), at least two cells, into two parts that are not empty, and returns where the second
   * begins. The result depends on that range alone, and nothing outside it is read or written. The parts of a
   * connected range each hold at least about a sixth of it; other ranges are split between their pieces.
   */
  split(order: Uint32Array, from: number, to: number): number {
    if (to - from === 2) return from + 1
    const { part } = this
    part.load(order, from, to)
    const efforts = EFFORTS[part.graph.dim]
    let tier = 0
    while (part.size < efforts[tier].cells) tier++
    this.shortlist.reset(Math.max(1, efforts[tier].tightened))
    const isConnected = this.out.from(0)
    if (isConnected && part.size >= SEARCHED_CELLS) this.search(efforts[tier])
    return this.write(order, from, to)
  }

  private search({ planes, tightened }: Effort): void {
    const { part, out, back, sweep } = this
    back.from(out.visited[part.size - 1])
    for (let plane = 0; plane < planes; plane++) sweep.along(NORMALS[part.graph.dim][plane])
    if (tightened === 0) return
    sweep.between(out, back)
    for (const cut of this.shortlist.cuts.slice(0, tightened)) if (cut.cost < Infinity) this.tightener.tighten(cut)
  }

  /** Each side begins with its cell nearest to an end of the walk, which is a good start for its own walk. */
  private write(order: Uint32Array, from: number, to: number): number {
    const { size, cells } = this.part
    const { visited } = this.out
    const { sides } = this.shortlist.best()
    for (let rank = 0; rank < size; rank++) {
      const side = sides[visited[rank]]
      to -= side
      order[side === 0 ? from : to] = cells[visited[rank]]
      from += 1 - side
    }
    return from
  }
}
