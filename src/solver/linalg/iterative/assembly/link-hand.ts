import { copy, Store } from '../../../wasm/assembly/far'
import { callBack } from '../../../wasm/assembly/host'
import { Block } from '../../dense/assembly/block'
import { factor, solveRight } from '../../dense/assembly/kernels'
import { COLUMN } from '../../dense/assembly/strips'
import { addMultiple } from '../../dense/assembly/vector'
import { Projector } from './projector'
import { IMAGE_COLS, LinkSystem } from './system'

@unmanaged
export class LinkHandPlan {
  system: LinkSystem
  /** Each diagonal block's part from its second element, until the two are added. */
  addends: Store
  largestCoarse: i32
}

/** One thread's share of building a LinkSystem from element matrices. */
@unmanaged
export class LinkHand {
  readonly plan: LinkHandPlan
  readonly source: i32
  /** Stands for the source's matrix. */
  readonly fine: Block = new Block(0, 0, true)
  readonly image: Block
  readonly link: Block
  readonly diagonal: Block
  readonly spare: Block
  readonly projector: Projector

  constructor(plan: LinkHandPlan, source: i32) {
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
export function newLinkHand(plan: LinkHandPlan, _thread: i32, source: i32): LinkHand {
  return new LinkHand(plan, source)
}

/** Gives the address of an element's coarse matrix, and on the way stores its fine one, each link as its adjoint. */
export function elementMatrix(hand: LinkHand, element: i32): usize {
  const system = hand.plan.system
  const elements = system.elements
  const links = system.links
  const rows = elements.rowsOf(element)
  const first = elements.first[element]
  hand.fine.reshape(rows, rows, true, elements.isComplex[element] === 1).over(<usize>callBack(hand.source, element, 0))
  for (let a = 0, pair = element * links.pairsPerElement; a < elements.first[element + 1] - first; a++) {
    const step = links.stepOfNode[elements.nodes[first + a]]
    const store = links.sideOfSlot[first + a] === 0 ? system.diagonals : hand.plan.addends
    hand.extract(hand.diagonal.create(system.diagonalIn(store, hand.diagonal, step)), a, a, false)
    for (let b = 0; b < a; b++, pair++) {
      const link = links.linkOfPair[pair]
      hand.extract(hand.link.create(system.blockOf(hand.link, link)), a, b, links.earlierStep[link] !== step)
    }
  }
  return hand.projector.project(element, hand.fine).at
}

export function factorDiagonals(hand: LinkHand, from: i32, to: i32): void {
  const system = hand.plan.system
  for (let step = from; step < to; step++) {
    const diagonal = hand.openFactor(step)
    const addend = hand.spare.open(system.diagonalIn(hand.plan.addends, hand.spare, step))
    addMultiple(diagonal.at, addend.at, diagonal.bytes, 1)
    factor(diagonal, system.elements.nodeSize)
    diagonal.close()
  }
}

function scaleLink(hand: LinkHand, step: i32, link: i32): void {
  const system = hand.plan.system
  const space = system.coarse
  const block = hand.link.open(system.blockOf(hand.link, link))
  const adjoint = hand.spare.reshape(block.rows, block.rows, false, block.complex)
  copy(adjoint.at, block.at, block.bytes)
  solveRight(adjoint, hand.openFactor(step))
  block.setToAdjoint(adjoint)

  const image = hand.image.create(system.imageOf(hand.image, link)).clear()
  // The planes lie like the halves of a block that is twice as tall.
  const rows = block.complex ? 2 * block.rows : block.rows
  for (let entry = 0; entry < space.entryCount; entry++) {
    const weight = space.weights[entry]
    for (let row = 0; row < rows; row += 4)
      addMultiple(image.entry(row, space.shapes[entry]), block.entry(row, space.unknowns[entry]), COLUMN, weight)
  }
  image.close()
  solveRight(block, hand.openFactor(system.links.earlierStep[link]))
  block.close()
}

/** Turns the stored adjoints into L and Q. */
export function scaleLinks(hand: LinkHand, from: i32, to: i32): void {
  const firstLink = hand.plan.system.links.firstLink
  for (let step = from; step < to; step++)
    for (let link = firstLink[step]; link < firstLink[step + 1]; link++) scaleLink(hand, step, link)
}
