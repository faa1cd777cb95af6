import { Flags, Ints, Span } from '../../../runtime/wasm/span'
import { CostModel, smallestSide } from './cost'
import { CUT_OFF, maximiseFlow, Network } from './network'
import { Part } from './part'
import { Cut } from './shortlist'

/** The most of a part that the band takes on each side of the cut. */
const BAND_SHARE = 0.18
const OUTSIDE = -1

/**
 * Replaces a cut by one with the fewest faces in a band round it. A plane through unstructured tetrahedra leaves a
 * jagged cut, far larger than it need be; a maximum flow across the band finds the smoothest exactly.
 */
@unmanaged
export class Tightener {
  private readonly part: Part
  private readonly model: CostModel
  private readonly network: Network
  private readonly widest: i32
  /** The cell of each node of the network, nearest to the cut first, and the node of each cell. */
  private readonly band: Ints
  private readonly nodes: Ints
  /** How many more cells each side may give to the band. */
  private readonly quotas: Ints = Span.allocate<i32>(2)
  /** The band's nodes from side 0 to side 1, and those that have been given to side 0 so far. */
  private readonly across: Ints
  private readonly taken: Ints
  private takenCount: i32 = 0
  /** The faces of the cut, and the cells and the rim of side 0. */
  private faces: i32 = 0
  private size: i32 = 0
  private rim: i32 = 0

  constructor(part: Part, model: CostModel) {
    const widest = <i32>ceil(BAND_SHARE * part.size)
    const capacity = 2 * widest
    this.part = part
    this.model = model
    this.widest = widest
    this.network = {
      size: 0,
      heads: Span.allocate<i32>(4 * capacity),
      room: Span.allocate<u8>(4 * capacity),
      excess: Span.allocate<i32>(capacity),
      heights: Span.allocate<i32>(capacity),
      queue: Span.allocate<i32>(capacity),
    }
    this.band = Span.allocate<i32>(capacity)
    this.nodes = Span.allocate<i32>(part.size)
    this.across = Span.allocate<i32>(capacity)
    this.taken = Span.allocate<i32>(capacity)
  }

  tighten(cut: Cut): void {
    this.measure(cut.sides)
    this.seedBand(cut.sides)
    this.growBand(cut.sides)
    maximiseFlow(this.network)
    this.clearBand(cut.sides)
    this.takeSources(cut.sides)
    for (let index = this.takeRest(cut); index < this.takenCount; index++) cut.sides[this.band[this.taken[index]]] = 1
  }

  private measure(sides: Flags): void {
    this.size = this.part.size
    this.rim = this.part.rim
    for (let cell = 0; cell < this.part.size; cell++) {
      this.size -= sides[cell]
      this.rim -= sides[cell] * this.part.rimFaces[cell]
      this.nodes[cell] = OUTSIDE
    }
  }

  private seedBand(sides: Flags): void {
    const size = this.part.size
    this.quotas[0] = min(this.widest, this.size - smallestSide(size))
    this.quotas[1] = min(this.widest, size - this.size - smallestSide(size))
    this.network.size = 0
    this.faces = 0
    for (let cell = 0; cell < size; cell++) {
      let ones = 0
      for (let slot = 4 * cell; slot < 4 * cell + 4; slot++) ones += sides[this.part.neighbours[slot]]
      if (ones === 4 * <i32>sides[cell]) continue
      if (sides[cell] === 0) this.faces += ones
      this.admit(cell, sides)
    }
  }

  /** Cells beyond the band stay where they are: those on side 0 are sources, and those on side 1 sinks. */
  private growBand(sides: Flags): void {
    const network = this.network
    const nodes = this.nodes
    for (let node = 0; node < network.size; node++) {
      network.excess[node] = 0
      for (let face = 0; face < 4; face++) {
        const other = this.part.neighbours[4 * this.band[node] + face]
        if (nodes[other] === OUTSIDE) this.admit(other, sides)
        if (nodes[other] === OUTSIDE) network.excess[node] += 1 - 2 * <i32>sides[other]
        const head = nodes[other] === OUTSIDE ? node : nodes[other]
        network.heads[4 * node + face] = head
        network.room[4 * node + face] = head === node ? 0 : 1
      }
    }
  }

  private admit(cell: i32, sides: Flags): void {
    if (this.quotas[sides[cell]] <= 0) return
    this.quotas[sides[cell]] -= 1
    this.nodes[cell] = this.network.size
    this.band[this.network.size++] = cell
  }

  /** Lists the band from side 0 to side 1, and gives all of it to side 1. */
  private clearBand(sides: Flags): void {
    for (let node = this.network.size - 1, first = 0, last = node; node >= 0; node--) {
      const isOnSide0 = sides[this.band[node]] === 0
      this.across[isOnSide0 ? first++ : last--] = node
      if (isOnSide0) this.flip(this.band[node], sides)
    }
  }

  /** Side 0 of a minimum cut holds each node that has units left over. */
  private takeSources(sides: Flags): void {
    this.takenCount = 0
    for (let node = 0; node < this.network.size; node++)
      if (this.network.excess[node] > 0 && sides[this.band[node]] === 1) this.takeAllReached(node, sides)
  }

  /**
   * It may also hold any node that cannot reach a sink. Regular meshes have many such cuts, so this goes through a
   * chain of them. Sets the cost of the cheapest, and returns how many nodes had been taken by then.
   */
  private takeRest(cut: Cut): i32 {
    let bestCount = this.takenCount
    cut.cost = this.model.ofCut(this.part, this.faces, this.size, this.rim)
    for (let index = 0; index < this.network.size; index++) {
      const node = this.across[index]
      if (this.network.heights[node] !== CUT_OFF || cut.sides[this.band[node]] === 0) continue
      this.takeAllReached(node, cut.sides)
      const cost = this.model.ofCut(this.part, this.faces, this.size, this.rim)
      if (cost >= cut.cost) continue
      cut.cost = cost
      bestCount = this.takenCount
    }
    return bestCount
  }

  /** Gives side 0 a node and all that it reaches by arcs with room, since a minimum cut has no such arc. */
  private takeAllReached(start: i32, sides: Flags): void {
    const network = this.network
    let index = this.takenCount
    for (this.take(start, sides); index < this.takenCount; index++) {
      for (let arc = 4 * this.taken[index]; arc < 4 * this.taken[index] + 4; arc++)
        if (network.room[arc] > 0 && sides[this.band[network.heads[arc]]] === 1) this.take(network.heads[arc], sides)
    }
  }

  private take(node: i32, sides: Flags): void {
    this.taken[this.takenCount++] = node
    this.flip(this.band[node], sides)
  }

  private flip(cell: i32, sides: Flags): void {
    const neighbours = this.part.neighbours
    const gained = 2 * <i32>sides[cell] - 1
    for (let slot = 4 * cell; slot < 4 * cell + 4; slot++)
      if (neighbours[slot] !== cell) this.faces += gained * (2 * <i32>sides[neighbours[slot]] - 1)
    this.size += gained
    this.rim += gained * this.part.rimFaces[cell]
    sides[cell] ^= 1
  }
}
