/** The dual graph of a mesh: cells are joined where they share a face. */
export interface CellGraph {
  /** At most 4. */
  readonly degree: number
  /** `degree` cells for each cell, −1 where there is none. */
  readonly neighbours: Int32Array
  readonly dim: number
  /** dim numbers for each cell. */
  readonly centroids: Float64Array
}

/**
 * What a face adds to a cut when a cell crosses it in the order of `level`: 1 if the other cell is still to come, −1
 * if that is already across. In shifts, since no branch predictor can guess it.
 */
export const faceChange = (level: number, other: number): number => ((other - level) >> 31) - ((level - other) >> 31)

/** The cells that are being split, numbered from 0 in the order in which they came. */
export class Part {
  readonly graph: CellGraph
  /** The cells of the whole mesh. */
  readonly capacity: number
  size = 0
  /** The faces between the part and the rest of the mesh: those that earlier cuts made. */
  rim = 0
  /** Each cell's number in the mesh. */
  readonly cells: Uint32Array
  /** Four for each cell. A cell is its own neighbour where it has none in the part, so loops need not ask. */
  readonly neighbours: Int32Array
  /** Each cell's share of `rim`. */
  readonly rimFaces: Uint8Array
  /** For each cell of the mesh, its number in the part. Never cleared: it counts only where `cells` agrees. */
  private readonly places: Int32Array

  constructor(graph: CellGraph) {
    if (graph.degree > 4) throw new RangeError(`A cell has at most 4 neighbours, not ${graph.degree}.`)
    this.graph = graph
    this.capacity = graph.neighbours.length / graph.degree
    this.cells = new Uint32Array(this.capacity)
    this.neighbours = new Int32Array(4 * this.capacity)
    this.rimFaces = new Uint8Array(this.capacity)
    this.places = new Int32Array(this.capacity)
  }

  load(order: Uint32Array, from: number, to: number): void {
    this.size = to - from
    this.numberCells(order, from)
    this.rim = this.linkCells()
  }

  private numberCells(order: Uint32Array, from: number): void {
    const { size, cells, places } = this
    for (let cell = 0; cell < size; cell++) places[(cells[cell] = order[from + cell])] = cell
  }

  private linkCells(): number {
    const { size, cells, neighbours, rimFaces, places } = this
    const { degree, neighbours: inMesh } = this.graph
    let rim = 0
    for (let cell = 0; cell < size; cell++) {
      const own = cells[cell]
      let faces = 0
      for (let face = 0; face < 4; face++) {
        const neighbour = face < degree ? inMesh[own * degree + face] : -1
        const other = neighbour < 0 ? own : neighbour
        const place = places[other]
        const isInside = place < size && cells[place] === other
        faces += isInside ? 0 : 1
        neighbours[4 * cell + face] = isInside ? place : cell
      }
      rim += rimFaces[cell] = faces
    }
    return rim
  }
}
