import { copy, Store } from '../../../runtime/wasm/far'
import { callBack } from '../../../runtime/wasm/host'
import { Block } from '../../../dense/wasm/block'
import { factor, solveRight } from '../../../dense/wasm/kernels'
import { COLUMN } from '../../../dense/wasm/strips'
import { addMultiple } from '../../../dense/wasm/vector'
import { Projector } from './projector'
import { IMAGE_COLS, LinkSystem } from './system'

@unmanaged
export class LinkWorkerPlan {
  system: LinkSystem
  /** Each diagonal block's part from its second element, until the two are added. */
  addends: Store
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
    const rows = plan.system.rows
    this.plan = plan
    this.source = source
    this.image = new Block(rows, IMAGE_COLS, false)
    this.link = new Block(rows, rows, false)
    this.diagonal = new Block(rows, rows, true)
    this.spare = new Block(rows, rows, false)
    this.projector = new Projector(plan.system.elements, plan.system.coarse, plan.largestCoarse)
  }

  /** Copies the block of the source's matrix between its nodes a and b, or the adjoint of that. a ≥ b. */
  extract(target: Block, a: i32, b: i32, isAdjoint: bool): void {
    const fine = this.fine
    const size = this.plan.system.elements.nodeSize
    target.clear()
    for (let plane = 0; plane < (fine.complex ? 2 : 1); plane++) {
      const sign: f64 = plane === 1 && isAdjoint ? -1 : 1
      for (let row = 0; row < size; row++) {
        let from = fine.entry(a * size + row, b * size) + plane * fine.plane
        for (let col = 0; col < (a === b ? row + 1 : size); col++, from += COLUMN) {
          const to = isAdjoint ? target.entry(col, row) : target.entry(row, col)
          store<f64>(to + plane * target.plane, sign * load<f64>(from))
        }
      }
    }
    target.close()
  }

  openFactor(step: i32): Block {
    const system = this.plan.system
    return this.diagonal.open(system.diagonalIn(system.diagonals, this.diagonal, step))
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
  const rows = elements.rowsOf(element)
  const first = elements.first[element]
  worker.fine
    .reshape(rows, rows, true, elements.isComplex[element] === 1)
    .over(<usize>callBack(worker.source, element, 0))
  for (let a = 0, pair = element * links.pairsPerElement; a < elements.first[element + 1] - first; a++) {
    const step = links.stepOfNode[elements.nodes[first + a]]
    const store = links.sideOfSlot[first + a] === 0 ? system.diagonals : worker.plan.addends
    worker.extract(worker.diagonal.create(system.diagonalIn(store, worker.diagonal, step)), a, a, false)
    for (let b = 0; b < a; b++, pair++) {
      const link = links.linkOfPair[pair]
      worker.extract(worker.link.create(system.blockOf(worker.link, link)), a, b, links.earlierStep[link] !== step)
    }
  }
  return worker.projector.project(element, worker.fine).at
}

export function factorDiagonals(worker: LinkWorker, from: i32, to: i32): void {
  const system = worker.plan.system
  for (let step = from; step < to; step++) {
    const diagonal = worker.openFactor(step)
    const addend = worker.spare.open(system.diagonalIn(worker.plan.addends, worker.spare, step))
    addMultiple(diagonal.at, addend.at, diagonal.bytes, 1)
    factor(diagonal, system.elements.nodeSize)
    diagonal.close()
  }
}

function scaleLink(worker: LinkWorker, step: i32, link: i32): void {
  const system = worker.plan.system
  const space = system.coarse
  const block = worker.link.open(system.blockOf(worker.link, link))
  const adjoint = worker.spare.reshape(block.rows, block.rows, false, block.complex)
  copy(adjoint.at, block.at, block.bytes)
  solveRight(adjoint, worker.openFactor(step))
  block.setToAdjoint(adjoint)

  const image = worker.image.create(system.imageOf(worker.image, link)).clear()
  // The planes lie like the halves of a block that is twice as tall.
  const rows = block.complex ? 2 * block.rows : block.rows
  for (let entry = 0; entry < space.entryCount; entry++) {
    const weight = space.weights[entry]
    for (let row = 0; row < rows; row += 4)
      addMultiple(image.entry(row, space.shapes[entry]), block.entry(row, space.unknowns[entry]), COLUMN, weight)
  }
  image.close()
  solveRight(block, worker.openFactor(system.links.earlierStep[link]))
  block.close()
}

/** Turns the stored adjoints into L and Q. */
export function scaleLinks(worker: LinkWorker, from: i32, to: i32): void {
  const firstLink = worker.plan.system.links.firstLink
  for (let step = from; step < to; step++)
    for (let link = firstLink[step]; link < firstLink[step + 1]; link++) scaleLink(worker, step, link)
}
