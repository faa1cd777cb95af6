import { padded, planeLength, type Block } from '../dense/block.ts'
import type { FrontTree } from './front-tree.ts'

/** The side of a tile. Copying it into the workspace then costs a twentieth of a product, and it stays in cache. */
export const TILE = 192

const evenBand = (size: number): number => (size === 0 ? 4 : padded(Math.ceil(size / Math.ceil(size / TILE))))

/**
 * One front at a time, as a lower triangle of tiles. Its pivots and its border are each padded and cut into bands.
 * The tiles of the pivot columns are its share of the factor; the rest is the update that its parent adds in.
 * Both are stored band after band.
 */
export class Tiling {
  /** Unpadded counts of rows. */
  pivots = 0
  border = 0
  paddedPivots = 0
  paddedBorder = 0
  pivotBands = 0
  bands = 0
  complex = false
  private pivotBand = 0
  private borderBand = 0
  private readonly tree: FrontTree

  constructor(tree: FrontTree) {
    this.tree = tree
  }

  moveTo(front: number): this {
    const { firstPivot, firstBorder, nodeSize, element, isComplex } = this.tree
    this.pivots = (firstPivot[front + 1] - firstPivot[front]) * nodeSize
    this.border = (firstBorder[front + 1] - firstBorder[front]) * nodeSize
    this.paddedPivots = padded(this.pivots)
    this.paddedBorder = padded(this.border)
    this.pivotBand = evenBand(this.paddedPivots)
    // An element's matrix comes as one block.
    this.borderBand = element[front] >= 0 ? this.paddedBorder || 4 : evenBand(this.paddedBorder)
    this.pivotBands = Math.ceil(this.paddedPivots / this.pivotBand)
    this.bands = this.pivotBands + Math.ceil(this.paddedBorder / this.borderBand)
    this.complex = isComplex[front] === 1
    return this
  }

  get rows(): number {
    return this.paddedPivots + this.paddedBorder
  }

  get tileCount(): number {
    return (this.bands * (this.bands + 1)) / 2
  }

  get factorLength(): number {
    const { paddedPivots: p, paddedBorder: u } = this
    return this.planes * (planeLength(p, p, true) + u * p)
  }

  get updateLength(): number {
    return this.planes * planeLength(this.paddedBorder, this.paddedBorder, true)
  }

  /** Real floating-point operations; a complex product takes three real ones. */
  get flops(): number {
    const { paddedPivots: p, paddedBorder: u } = this
    return (this.complex ? 3 : 1) * (p ** 3 / 3 + p * p * u + p * u * u)
  }

  firstRow(band: number): number {
    if (band < this.pivotBands) return band * this.pivotBand
    return this.paddedPivots + Math.min(this.paddedBorder, (band - this.pivotBands) * this.borderBand)
  }

  height(band: number): number {
    return this.firstRow(band + 1) - this.firstRow(band)
  }

  shape(block: Block, i: number, j: number): Block {
    return block.reshape(this.height(i), this.height(j), i === j, this.complex)
  }

  /** Where tile (i, j) starts: in the front's factor if j is a pivot band, else in its update. */
  offset(i: number, j: number): number {
    const p = this.paddedPivots
    const row = this.firstRow(i)
    const col = this.firstRow(j)
    if (col >= p) return this.planes * (planeLength(row - p, 0, true) + this.height(i) * (col - p))
    const above = row < p ? planeLength(row, 0, true) : planeLength(p, 0, true) + (row - p) * p
    return this.planes * (above + this.height(i) * col)
  }

  /** The front's row for the first unknown of its node number `place`. */
  rowOfPlace(place: number): number {
    const row = place * this.tree.nodeSize
    return row < this.pivots ? row : row - this.pivots + this.paddedPivots
  }

  private get planes(): number {
    return this.complex ? 2 : 1
  }
}
