import type { CrewId, Thread } from '../../threads/thread.ts'
import { bankOf, load, offsetInBank, save, type BlockStore } from '../block-store.ts'
import { padded, rowOffset, type Block } from '../dense/block.ts'
import { elementRows, largestElement, type Elements, type ElementSource } from '../elements.ts'
import type { ElementSystem } from './system.ts'

/** Block Jacobi converges only below 2 / (nodes per element); this damping took the fewest iterations. */
const DAMPING = 0.6

interface Plan {
  readonly system: ElementSystem
  readonly source: CrewId<ElementSource>
  /** The Cholesky factor of each node's diagonal block. */
  readonly diagonals: BlockStore
  readonly diagonalAt: Float64Array
  readonly isComplexNode: Uint8Array
  /** A product S x comes in two halves, from the first and the second element of each node, so no threads collide. */
  readonly halves: readonly [Float64Array, Float64Array]
  /** Pᵀ r before it is added up: nodesPerFine entries for each fine node. */
  readonly restricted: Float64Array
}

/** One thread's share of the two-level conjugate gradients: methods take ranges of elements or of nodes. */
export class ProductHand {
  static readonly trade = 'products'
  private readonly plan: Plan
  private readonly thread: Thread
  private readonly matrix: Block
  private readonly image: Block
  private readonly diagonal: Block
  private readonly x: number
  private readonly y: number
  /** The numbers in one node of a vector. */
  private readonly width: number

  constructor(plan: Plan, thread: Thread) {
    const { elements } = plan.system
    const rows = Math.max(largestElement(elements), largestElement(plan.system.coarse.elements))
    this.plan = plan
    this.thread = thread
    this.width = 2 * elements.nodeSize
    this.matrix = thread.workspace.allocateBlock(rows, rows, true)
    this.image = thread.workspace.allocateBlock(rows, rows)
    this.diagonal = thread.workspace.allocateBlock(padded(elements.nodeSize), padded(elements.nodeSize), true)
    this.x = thread.workspace.allocate(2 * rows)
    this.y = thread.workspace.allocate(2 * rows)
  }

  storeElements(from: number, to: number): void {
    const { matrices, matrixAt } = this.plan.system
    const source = this.thread.handOf(this.plan.source)
    for (let element = from; element < to; element++)
      save(this.thread.workspace, source.elementMatrix(element), matrices, matrixAt[element])
  }

  factorDiagonals(from: number, to: number): void {
    const { workspace, kernels } = this.thread
    const { elements, slotsOfNode } = this.plan.system
    for (let node = from; node < to; node++) {
      const diagonal = this.diagonalOf(node)
      workspace.clear(diagonal.at, diagonal.length)
      this.addDiagonalPart(diagonal, slotsOfNode[2 * node])
      this.addDiagonalPart(diagonal, slotsOfNode[2 * node + 1])
      workspace.padDiagonal(diagonal, elements.nodeSize)
      kernels.factor(diagonal)
      save(workspace, diagonal, this.plan.diagonals, this.plan.diagonalAt[node])
    }
  }

  /** halves ← S x, over elements. Returns their part of xᴴ S x. */
  multiply(from: number, to: number, x: Float64Array): number {
    const { workspace } = this.thread
    const { elements, matrices, matrixAt } = this.plan.system
    let energy = 0
    for (let element = from; element < to; element++) {
      const rows = this.gather(elements, element, x)
      const matrix = this.matrix.reshape(rows, rows, true, elements.isComplex[element] === 1)
      workspace.clear(this.y, 2 * rows)
      workspace.addHermitianTimes(this.y, load(workspace, matrix, matrices, matrixAt[element]), this.x)
      energy += workspace.dot(this.x, this.y, rows)
      this.exchangeHalves(element, false)
    }
    return energy
  }

  /** halves += S P c, over elements. */
  addCoarseProduct(from: number, to: number, c: Float64Array): void {
    const { workspace } = this.thread
    const { elements, coarse, images, imageAt } = this.plan.system
    for (let element = from; element < to; element++) {
      const cols = this.gather(coarse.elements, element, c)
      const image = this.image.reshape(elementRows(elements, element), cols, false, elements.isComplex[element] === 1)
      this.exchangeHalves(element, true)
      workspace.addTimes(this.y, load(workspace, image, images, imageAt[element]), this.x, 1)
      this.exchangeHalves(element, false)
    }
  }

  /** z ← ω D⁻¹ r */
  smoothBefore(from: number, to: number, r: Float64Array, z: Float64Array): void {
    const { workspace } = this.thread
    const { width, x } = this
    for (let node = from; node < to; node++) {
      const first = node * width
      for (let index = 0; index < width; index++) workspace.numbers[x + index] = DAMPING * r[first + index]
      this.solveDiagonal(node)
      workspace.write(x, z, first, width)
    }
  }

  /** restricted ← Pᵀ (r − halves) */
  restrict(from: number, to: number, r: Float64Array): void {
    const { restricted, halves, system } = this.plan
    const { nodesPerFine, shapes } = system.coarse
    const { nodeSize } = system.elements
    const [half0, half1] = halves
    for (let node = from; node < to; node++) {
      for (let shape = 0; shape < nodesPerFine; shape++) {
        let re = 0
        let im = 0
        for (let unknown = 0; unknown < nodeSize; unknown++) {
          const weight = shapes[shape * nodeSize + unknown]
          if (weight === 0) continue
          const at = 2 * (node * nodeSize + unknown)
          re += weight * (r[at] - half0[at] - half1[at])
          im += weight * (r[at + 1] - half0[at + 1] - half1[at + 1])
        }
        restricted[2 * (node * nodesPerFine + shape)] = re
        restricted[2 * (node * nodesPerFine + shape) + 1] = im
      }
    }
  }

  /** z += P c */
  prolong(from: number, to: number, c: Float64Array, z: Float64Array): void {
    const { nodesPerFine, nodesOfFine, shapes } = this.plan.system.coarse
    const { nodeSize } = this.plan.system.elements
    for (let node = from; node < to; node++) {
      for (let shape = 0; shape < nodesPerFine; shape++) {
        const coarse = 2 * nodesOfFine[node * nodesPerFine + shape]
        for (let unknown = 0; unknown < nodeSize; unknown++) {
          const weight = shapes[shape * nodeSize + unknown]
          if (weight === 0) continue
          z[2 * (node * nodeSize + unknown)] += weight * c[coarse]
          z[2 * (node * nodeSize + unknown) + 1] += weight * c[coarse + 1]
        }
      }
    }
  }

  /** z += ω D⁻¹ (r − halves). Returns its part of rᴴ z. */
  smoothAfter(from: number, to: number, r: Float64Array, z: Float64Array): number {
    const { numbers } = this.thread.workspace
    const { width, x } = this
    const [half0, half1] = this.plan.halves
    let energy = 0
    for (let node = from; node < to; node++) {
      const first = node * width
      for (let index = 0, at = first; index < width; index++, at++)
        numbers[x + index] = DAMPING * (r[at] - half0[at] - half1[at])
      this.solveDiagonal(node)
      for (let index = 0, at = first; index < width; index++, at++) energy += r[at] * (z[at] += numbers[x + index])
    }
    return energy
  }

  /** d ← z + β d */
  turn(from: number, to: number, d: Float64Array, z: Float64Array, beta: number): void {
    for (let at = from * this.width, end = to * this.width; at < end; at++) d[at] = z[at] + beta * d[at]
  }

  /** x += α d and r −= α S d, where halves hold S d. */
  advance(from: number, to: number, x: Float64Array, r: Float64Array, d: Float64Array, alpha: number): void {
    const [half0, half1] = this.plan.halves
    for (let at = from * this.width, end = to * this.width; at < end; at++) {
      x[at] += alpha * d[at]
      r[at] -= alpha * (half0[at] + half1[at])
    }
  }

  /** x ← an element's part of a vector, padded. Returns its length. */
  private gather(elements: Elements, element: number, vector: Float64Array): number {
    const { workspace } = this.thread
    const rows = elementRows(elements, element)
    const width = 2 * elements.nodeSize
    let at = this.x
    for (let slot = elements.first[element]; slot < elements.first[element + 1]; slot++, at += width)
      workspace.read(at, vector, elements.nodes[slot] * width, width)
    for (; at < this.x + 2 * rows; at++) workspace.numbers[at] = 0
    return rows
  }

  /** Copies between y and an element's own halves. */
  private exchangeHalves(element: number, inwards: boolean): void {
    const { workspace } = this.thread
    const { elements, slotsOfNode } = this.plan.system
    const { width } = this
    for (let slot = elements.first[element], at = this.y; slot < elements.first[element + 1]; slot++, at += width) {
      const node = elements.nodes[slot]
      const half = this.plan.halves[slotsOfNode[2 * node] === slot ? 0 : 1]
      if (inwards) workspace.read(at, half, node * width, width)
      else workspace.write(at, half, node * width, width)
    }
  }

  private diagonalOf(node: number): Block {
    const { rows } = this.diagonal
    return this.diagonal.reshape(rows, rows, true, this.plan.isComplexNode[node] === 1)
  }

  private solveDiagonal(node: number): void {
    const { workspace } = this.thread
    const diagonal = load(workspace, this.diagonalOf(node), this.plan.diagonals, this.plan.diagonalAt[node])
    for (let index = this.width; index < 2 * diagonal.rows; index++) workspace.numbers[this.x + index] = 0
    workspace.solveLower(this.x, diagonal)
    workspace.solveAdjoint(this.x, diagonal)
  }

  private addDiagonalPart(diagonal: Block, slot: number): void {
    const { elements, elementOfSlot, matrices, matrixAt } = this.plan.system
    const { numbers } = this.thread.workspace
    const element = elementOfSlot[slot]
    const rows = elementRows(elements, element)
    const { plane } = this.matrix.reshape(rows, rows, true, false)
    const corner = (slot - elements.first[element]) * elements.nodeSize
    const bank = bankOf(matrices, matrixAt[element])
    for (let part = 0; part <= elements.isComplex[element]; part++) {
      for (let row = 0; row < elements.nodeSize; row++) {
        const from = offsetInBank(matrixAt[element]) + part * plane + rowOffset(corner + row, rows, true) + 4 * corner
        const to = diagonal.entry(row, 0) + part * diagonal.plane
        for (let col = 0; col <= row; col++) numbers[to + 4 * col] += bank[from + 4 * col]
      }
    }
  }
}
