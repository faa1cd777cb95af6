import { Block, padded } from '../../../dense/wasm/block'
import { FrontTree } from './front-tree'

/** The side of a tile: a product of tiles then runs from the cache, and is long beside fetching them. */
export const TILE = 192

export function bandCount(rows: i32): i32 {
  return (rows + TILE - 1) / TILE
}

function evenBand(rows: i32): i32 {
  if (rows <= TILE) return rows
  const bands = bandCount(rows)
  return padded((rows + bands - 1) / bands)
}

function triangle(rows: f64): f64 {
  return (rows * (rows + 4)) / 2
}

/**
 * One front at a time, as a lower triangle of tiles. Its pivots and its border are each padded and cut into bands.
 * The tiles of the pivot columns are its share of the factor; the rest is the update that its parent adds in.
 * Both are stored band after band. Lengths and offsets count numbers.
 */
@unmanaged
export class Tiling {
  /** Unpadded counts of rows. */
  pivots: i32 = 0
  border: i32 = 0
  paddedPivots: i32 = 0
  paddedBorder: i32 = 0
  pivotBands: i32 = 0
  bands: i32 = 0
  complex: bool = false
  private pivotBand: i32 = 0
  private borderBand: i32 = 0
  private readonly tree: FrontTree

  constructor(tree: FrontTree) {
    this.tree = tree
  }

  moveTo(front: i32): Tiling {
    const tree = this.tree
    this.pivots = tree.pivotRows(front)
    this.border = tree.borderRows[front]
    this.paddedPivots = padded(this.pivots)
    this.paddedBorder = padded(this.border)
    this.pivotBand = evenBand(this.paddedPivots)
    this.pivotBands = bandCount(this.paddedPivots)
    // An element's matrix comes as one block.
    this.borderBand = tree.isLeaf(front) ? this.paddedBorder : evenBand(this.paddedBorder)
    this.bands = this.pivotBands + (tree.isLeaf(front) ? min(1, this.border) : bandCount(this.paddedBorder))
    this.complex = tree.isComplex[front] === 1
    return this
  }

  get rows(): i32 {
    return this.paddedPivots + this.paddedBorder
  }

  get factorLength(): f64 {
    return this.planes * (triangle(this.paddedPivots) + <f64>this.paddedBorder * this.paddedPivots)
  }

  get updateLength(): f64 {
    return this.planes * triangle(this.paddedBorder)
  }

  /** Real floating-point operations; a complex product takes three real ones. */
  get flops(): f64 {
    const p: f64 = this.paddedPivots
    const u: f64 = this.paddedBorder
    return (this.complex ? 3.0 : 1.0) * ((p * p * p) / 3 + p * p * u + p * u * u)
  }

  firstRow(band: i32): i32 {
    if (band < this.pivotBands) return band * this.pivotBand
    return this.paddedPivots + min(this.paddedBorder, (band - this.pivotBands) * this.borderBand)
  }

  height(band: i32): i32 {
    return this.firstRow(band + 1) - this.firstRow(band)
  }

  shape(block: Block, i: i32, j: i32): Block {
    return block.reshape(this.height(i), this.height(j), i === j, this.complex)
  }

  /** Where tile (i, j) starts: in the front's factor if j is a pivot band, else in its update. */
  offset(i: i32, j: i32): f64 {
    const p: f64 = this.paddedPivots
    const row: f64 = this.firstRow(i)
    const col: f64 = this.firstRow(j)
    if (col >= p) return this.planes * (triangle(row - p) + this.height(i) * (col - p))
    const above = row < p ? triangle(row) : triangle(p) + (row - p) * p
    return this.planes * (above + this.height(i) * col)
  }

  private get planes(): f64 {
    return this.complex ? 2 : 1
  }
}
