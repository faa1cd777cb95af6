import type { Thread } from '../../threads/thread.ts'
import { load, save } from '../block-store.ts'
import type { Block } from '../dense/block.ts'
import { elementRows, largestElement, type ElementSource } from '../elements.ts'
import type { ElementSystem } from './system.ts'

/** Makes the coarse element matrices Pᴴ S P, and keeps S P on the way. */
export class CoarseHand implements ElementSource {
  static readonly trade = 'coarse'
  private readonly system: ElementSystem
  private readonly thread: Thread
  private readonly fine: Block
  private readonly restriction: Block
  private readonly images: Block
  private readonly result: Block
  private readonly column: number
  private readonly image: number
  private readonly restricted: number

  constructor(system: ElementSystem, thread: Thread) {
    const { workspace } = thread
    const [fineRows, coarseRows] = [largestElement(system.elements), largestElement(system.coarse.elements)]
    this.system = system
    this.thread = thread
    this.fine = workspace.allocateBlock(fineRows, fineRows, true)
    this.restriction = workspace.allocateBlock(coarseRows, fineRows)
    this.images = workspace.allocateBlock(fineRows, coarseRows)
    this.result = workspace.allocateBlock(coarseRows, coarseRows, true)
    this.column = workspace.allocate(2 * fineRows)
    this.image = workspace.allocate(2 * fineRows)
    this.restricted = workspace.allocate(2 * coarseRows)
  }

  elementMatrix(element: number): Block {
    const { elements, coarse, matrices, matrixAt } = this.system
    const { workspace } = this.thread
    const { numbers } = workspace
    const { column, image, restricted } = this
    const complex = elements.isComplex[element] === 1
    const [fineRows, rows] = [elementRows(elements, element), elementRows(coarse.elements, element)]
    const fine = load(workspace, this.fine.reshape(fineRows, fineRows, true, complex), matrices, matrixAt[element])
    const restriction = this.fillRestriction(element, this.restriction.reshape(rows, fineRows, false, false))
    const images = this.images.reshape(fineRows, rows, false, complex)
    const result = this.result.reshape(rows, rows, true, complex)
    for (let col = 0; col < rows; col++) {
      workspace.clear(column, 2 * fineRows)
      workspace.clear(image, 2 * fineRows)
      workspace.clear(restricted, 2 * rows)
      const first = restriction.entry(col, 0)
      for (let row = 0; row < fineRows; row++) numbers[column + 2 * row] = numbers[first + 4 * row]
      workspace.addHermitianTimes(image, fine, column)
      workspace.addTimes(restricted, restriction, image, 1)
      this.setColumn(images, col, 0, image)
      this.setColumn(result, col, col & ~3, restricted)
    }
    save(workspace, images, this.system.images, this.system.imageAt[element])
    return result
  }

  private setColumn(block: Block, col: number, firstRow: number, vector: number): void {
    const { numbers } = this.thread.workspace
    for (let row = firstRow; row < block.rows; row++) {
      numbers[block.entry(row, col)] = numbers[vector + 2 * row]
      if (block.complex) numbers[block.entry(row, col) + block.plane] = numbers[vector + 2 * row + 1]
    }
  }

  /** Pᵀ on one element. */
  private fillRestriction(element: number, block: Block): Block {
    const { elements, coarse } = this.system
    const { workspace } = this.thread
    const { nodeSize } = elements
    const firstCoarse = coarse.elements.first[element]
    workspace.clear(block.at, block.length)
    for (let slot = elements.first[element], col = 0; slot < elements.first[element + 1]; slot++, col += nodeSize) {
      for (let shape = 0; shape < coarse.nodesPerFine; shape++) {
        const node = coarse.nodesOfFine[elements.nodes[slot] * coarse.nodesPerFine + shape]
        const first = block.entry(coarse.elements.nodes.indexOf(node, firstCoarse) - firstCoarse, col)
        for (let unknown = 0; unknown < nodeSize; unknown++)
          workspace.numbers[first + 4 * unknown] = coarse.shapes[shape * nodeSize + unknown]
      }
    }
    return block
  }
}
