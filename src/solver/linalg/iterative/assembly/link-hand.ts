import { copy, Store } from '../../../wasm/assembly/far'
import { callBack } from '../../../wasm/assembly/host'
import { Ints, Span } from '../../../wasm/assembly/span'
import { Block } from '../../dense/assembly/block'
import { factor, solveRight } from '../../dense/assembly/kernels'
import { COLUMN } from '../../dense/assembly/strips'
import { addMultiple } from '../../dense/assembly/vector'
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
  readonly coarse: Block
  readonly image: Block
  readonly link: Block
  readonly diagonal: Block
  readonly spare: Block
  /** For each entry of P on an element: its row and its column. */
  readonly fineRows: Ints
  readonly coarseRows: Ints

  constructor(plan: LinkHandPlan, source: i32) {
    const rows = plan.system.rows
    const entries = plan.largestCoarse * plan.system.coarse.entryCount
    this.plan = plan
    this.source = source
    this.coarse = new Block(plan.largestCoarse, plan.largestCoarse, true)
    this.image = new Block(rows, IMAGE_COLS, false)
    this.link = new Block(rows, rows, false)
    this.diagonal = new Block(rows, rows, true)
    this.spare = new Block(rows, rows, false)
    this.fineRows = Span.allocate<i32>(entries)
    this.coarseRows = Span.allocate<i32>(entries)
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

  /** Pᵀ S P on an element. */
  project(element: i32): Block {
    const elements = this.plan.system.elements
    const space = this.plan.system.coarse
    const firstCoarse = space.elements.first[element]
    let count = 0
    for (let slot = elements.first[element]; slot < elements.first[element + 1]; slot++) {
      for (let entry = 0; entry < space.entryCount; entry++, count++) {
        const node = space.nodesOfFine[elements.nodes[slot] * space.nodesPerFine + space.shapes[entry]]
        let row = 0
        while (space.elements.nodes[firstCoarse + row] !== node) row++
        this.coarseRows[count] = row
        this.fineRows[count] = (slot - elements.first[element]) * elements.nodeSize + space.unknowns[entry]
      }
    }
    const rows = space.elements.rowsOf(element)
    const fine = this.fine
    const coarse = this.coarse.reshape(rows, rows, true, fine.complex).clear()
    for (let a = 0; a < count; a++) {
      for (let b = 0; b < count; b++) {
        if (this.coarseRows[b] > this.coarseRows[a]) continue
        const weight = space.weights[a % space.entryCount] * space.weights[b % space.entryCount]
        const i = this.fineRows[a]
        const j = this.fineRows[b]
        const from = fine.entry(max(i, j), min(i, j))
        const to = coarse.entry(this.coarseRows[a], this.coarseRows[b])
        store<f64>(to, load<f64>(to) + weight * load<f64>(from))
        if (!fine.complex) continue
        store<f64>(
          to + coarse.plane,
          load<f64>(to + coarse.plane) + (i < j ? -weight : weight) * load<f64>(from + fine.plane),
        )
      }
    }
    return coarse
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
      hand.extract(hand.link.create(system.blockOf(hand.link, link)), a, b, links.laterStep[link] === step)
    }
  }
  return hand.project(element).at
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

/** Turns the stored adjoints into L and Q. */
export function scaleLinks(hand: LinkHand, from: i32, to: i32): void {
  const system = hand.plan.system
  const space = system.coarse
  for (let link = system.links.firstLink[from]; link < system.links.firstLink[to]; link++) {
    const block = hand.link.open(system.blockOf(hand.link, link))
    const adjoint = hand.spare.reshape(block.rows, block.rows, false, block.complex)
    copy(adjoint.at, block.at, block.bytes)
    solveRight(adjoint, hand.openFactor(system.links.laterStep[link]))
    block.setToAdjoint(adjoint)

    const image = hand.image.create(system.imageOf(hand.image, link)).clear()
    for (let entry = 0; entry < space.entryCount; entry++) {
      // The planes lie like the halves of a block that is twice as tall.
      for (let row = 0; row < (block.complex ? 2 : 1) * block.rows; row += 4)
        addMultiple(
          image.entry(row, space.shapes[entry]),
          block.entry(row, space.unknowns[entry]),
          COLUMN,
          space.weights[entry],
        )
    }
    image.close()
    solveRight(block, hand.openFactor(system.links.earlierStep[link]))
    block.close()
  }
}
