import { Doubles, Flags, Ints, Span } from '../../../runtime/wasm/span'

/** The dual graph of a mesh: cells are joined where they share a face. */
@unmanaged
export class CellGraph {
  /** At most 4. */
  degree: i32
  /** `degree` cells for each cell, −1 where there is none. */
  neighbours: Ints
  dim: i32
  /** dim numbers for each cell. */
  centroids: Doubles
}

/**
 * What a face adds to a cut when a cell crosses it in the order of `level`: 1 if the other cell is still to come, −1
 * if that is already across. In shifts, since no branch predictor can guess it.
 */
export function faceChange(level: i32, other: i32): i32 {
  return ((other - level) >> 31) - ((level - other) >> 31)
}

/** The cells that are being split, numbered from 0 in the order in which they came. */
@unmanaged
export class Part {
  readonly graph: CellGraph
  readonly size: i32
  /** Each cell's number in the mesh. */
  readonly cells: Ints
  /** Four for each cell. A cell is its own neighbour where it has none in the part, so loops need not ask. */
  readonly neighbours: Ints
  /** The faces between the part and the rest of the mesh: those that earlier cuts made. */
  rim: i32 = 0
  /** Each cell's share of `rim`. */
  readonly rimFaces: Flags

  /** `places` has a number for each cell of the mesh. All threads write to it, so it counts only where `cells` agrees. */
  constructor(graph: CellGraph, order: Ints, from: i32, to: i32, places: Ints) {
    this.graph = graph
    this.size = to - from
    this.cells = Span.allocate<i32>(to - from)
    this.neighbours = Span.allocate<i32>(4 * (to - from))
    this.rimFaces = Span.allocate<u8>(to - from)
    for (let cell = 0; cell < to - from; cell++) {
      this.cells[cell] = order[from + cell]
      places[order[from + cell]] = cell
    }
    this.linkCells(places)
  }

  private linkCells(places: Ints): void {
    const size: u32 = this.size
    const degree = this.graph.degree
    for (let cell = 0; cell < this.size; cell++) {
      const own = this.cells[cell]
      let faces: u8 = 0
      for (let face = 0; face < 4; face++) {
        const neighbour = face < degree ? this.graph.neighbours[own * degree + face] : -1
        const other = neighbour < 0 ? own : neighbour
        const place = places[other]
        const isInside = <u32>place < size && this.cells[place] === other
        faces += isInside ? 0 : 1
        this.neighbours[4 * cell + face] = isInside ? place : cell
      }
      this.rimFaces[cell] = faces
      this.rim += faces
    }
  }
}
