import { copy, Store } from '../../../runtime/wasm/far'
import { callBack } from '../../../runtime/wasm/host'
import { Block } from '../../../dense/wasm/block'
import { factor, solveRight } from '../../../dense/wasm/kernels'
import { COLUMN } from '../../../dense/wasm/strips'
import { addMultiple } from '../../../dense/wasm/vector'
import { Projector } from './projector'
import { LinkSystem } from './system'

@unmanaged
export class LinkWorkerPlan {
  system: LinkSystem
  /** Each diagonal block's part from its second element, until the two are added. */
  addends: Store
  /** The most rows of an element's matrix. */
  largestFine: i32
  largestCoarse: i32
}

/** One thread's share of building a LinkSystem from element matrices. */
@unmanaged
export class LinkWorker {
  readonly plan: LinkWorkerPlan
  readonly source: i32
  /** Stands for the source's matrix. */
  readonly fine: Block = new Block(0, 0, true)
  readonly image: Block
  readonly link: Block
  readonly diagonal: Block
  readonly spare: Block
  readonly projector: Projector

  constructor(plan: LinkWorkerPlan, source: i32) {
    const rows = plan.system.links.mostRows
    this.plan = plan
    this.source = source
    this.image = new Block(rows, plan.system.links.mostColumns, false)
    this.link = new Block(rows, rows, false)
    this.diagonal = new Block(rows, rows, true)
    this.spare = new Block(rows, rows, false)
    this.projector = new Projector(plan.system.elements, plan.system.coarse, plan.largestFine, plan.largestCoarse)
  }

  /** Copies a block of the source's matrix, on or below its diagonal, or the adjoint of that. */
  extract(target: Block, top: i32, left: i32, height: i32, width: i32, isAdjoint: bool): void {
    const fine = this.fine
    target.clear()
    for (let plane = 0; plane < (fine.complex ? 2 : 1); plane++) {
      const sign: f64 = plane === 1 && isAdjoint ? -1 : 1
      for (let row = 0; row < height; row++) {
        let from = fine.entry(top + row, left) + plane * fine.plane
        for (let col = 0; col < (target.lower ? row + 1 : width); col++, from += COLUMN) {
          const to = isAdjoint ? target.entry(col, row) : target.entry(row, col)
          store<f64>(to + plane * target.plane, sign * load<f64>(from))
        }
      }
    }
    target.close()
  }

  openFactor(rank: i32): Block {
    const system = this.plan.system
    return this.diagonal.open(system.diagonalIn(system.diagonals, this.diagonal, rank))
  }
}

/** `source` is a callback from an element to the address of its matrix. */
export function newLinkWorker(plan: LinkWorkerPlan, _thread: i32, source: i32): LinkWorker {
  return new LinkWorker(plan, source)
}

/** Gives the address of an element's coarse matrix, and on the way stores its fine one, each link as its adjoint. */
export function elementMatrix(worker: LinkWorker, element: i32): usize {
  const system = worker.plan.system
  const elements = system.elements
  const links = system.links
  const rankOfNode = links.relaxation.rankOfNode
  const rows = elements.rowsOf(element)
  const first = elements.first[element]
  worker.fine
    .reshape(rows, rows, true, elements.isComplex[element] === 1)
    .over(<usize>callBack(worker.source, element, 0))
  for (let a = first, top = 0, pair = links.firstPair[element]; a < elements.first[element + 1]; a++) {
    const rank = rankOfNode[elements.nodes[a]]
    const height = elements.sizeOf(elements.nodes[a])
    const store = links.isSecond[a] ? worker.plan.addends : system.diagonals
    const diagonal = worker.diagonal.create(system.diagonalIn(store, worker.diagonal, rank))
    worker.extract(diagonal, top, top, height, height, false)
    for (let b = first, left = 0; b < a; b++, pair++) {
      const other = rankOfNode[elements.nodes[b]]
      const width = elements.sizeOf(elements.nodes[b])
      const home = system.blockOf(worker.link, links.linkOfPair[pair], min(rank, other), max(rank, other))
      worker.extract(worker.link.create(home), top, left, height, width, other < rank)
      left += width
    }
    top += height
  }
  return worker.projector.project(element, worker.fine).at
}

export function factorDiagonals(worker: LinkWorker, from: i32, to: i32): void {
  const system = worker.plan.system
  for (let rank = from; rank < to; rank++) {
    const diagonal = worker.openFactor(rank)
    if (system.links.isShared[rank]) {
      const addend = worker.spare.open(system.diagonalIn(worker.plan.addends, worker.spare, rank))
      addMultiple(diagonal.at, addend.at, diagonal.bytes, 1)
    }
    factor(diagonal, system.elements.sizeOf(system.links.relaxation.nodeOfRank[rank]))
    diagonal.close()
  }
}

function scaleLink(worker: LinkWorker, rank: i32, link: i32): void {
  const system = worker.plan.system
  const space = system.coarse
  const earlier = system.links.earlierRank[link]
  const block = worker.link.open(system.blockOf(worker.link, link, rank, earlier))
  const adjoint = worker.spare.reshape(block.cols, block.rows, false, block.complex)
  copy(adjoint.at, block.at, block.bytes)
  solveRight(adjoint, worker.openFactor(rank))
  block.setToAdjoint(adjoint)

  const image = worker.image.create(system.imageOf(worker.image, link, rank, earlier)).clear()
  const stencil = space.stencilOfNode[system.links.relaxation.nodeOfRank[earlier]]
  // The planes lie like the halves of a block that is twice as tall.
  const rows = block.complex ? 2 * block.rows : block.rows
  for (let entry = space.firstEntry[stencil]; entry < space.firstEntry[stencil + 1]; entry++) {
    const to = space.entryColumns[entry]
    const from = space.entryRows[entry]
    const weight = space.weights[entry]
    for (let row = 0; row < rows; row += 4) addMultiple(image.entry(row, to), block.entry(row, from), COLUMN, weight)
  }
  image.close()
  solveRight(block, worker.openFactor(earlier))
  block.close()
}

/** Turns the stored adjoints into L and Q. */
export function scaleLinks(worker: LinkWorker, from: i32, to: i32): void {
  const firstLink = worker.plan.system.links.firstLink
  for (let rank = from; rank < to; rank++)
    for (let link = firstLink[rank]; link < firstLink[rank + 1]; link++) scaleLink(worker, rank, link)
}
