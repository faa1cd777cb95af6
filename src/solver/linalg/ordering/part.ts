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
  /** For each cell of the mesh, 1 + its number in the part. All 0 between calls. */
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
    const { cells, neighbours, rimFaces, places } = this
    const { degree, neighbours: inMesh } = this.graph
    const size = (this.size = to - from)
    this.rim = 0
    for (let cell = 0; cell < size; cell++) places[(cells[cell] = order[from + cell])] = cell + 1
    for (let cell = 0; cell < size; cell++) {
      const first = cells[cell] * degree
      let faces = 0
      for (let face = 0; face < 4; face++) {
        const other = face < degree ? inMesh[first + face] : -1
        const place = other < 0 ? cell : places[other] - 1
        if (place < 0) faces++
        neighbours[4 * cell + face] = place < 0 ? cell : place
      }
      this.rim += rimFaces[cell] = faces
    }
    for (let cell = 0; cell < size; cell++) places[cells[cell]] = 0
  }
}
