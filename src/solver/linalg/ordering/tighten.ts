import { smallestSide, type CostModel } from './cost.ts'
import { CUT_OFF, Network } from './network.ts'
import type { Part } from './part.ts'
import type { Cut } from './shortlist.ts'

/** The most of a part that the band takes on each side of the cut. */
const BAND_SHARE = 0.18
const OUTSIDE = -1

/**
 * Replaces a cut by one with the fewest faces in a band round it. A plane through unstructured tetrahedra leaves a
 * jagged cut, far larger than it need be; a maximum flow across the band finds the smoothest exactly.
 */
export class Tightener {
  private readonly part: Part
  private readonly model: CostModel
  private readonly network: Network
  /** The cell of each node of the network, nearest to the cut first, and the node of each cell. */
  private readonly band: Int32Array
  private readonly nodes: Int32Array
  /** How many more cells each side may give to the band. */
  private readonly quotas = new Int32Array(2)
  /** The band's nodes from side 0 to side 1, and those that have been given to side 0 so far. */
  private readonly across: Int32Array
  private readonly taken: Int32Array
  private takenCount = 0
  /** The faces of the cut, and the cells and the rim of side 0. */
  private faces = 0
  private size = 0
  private rim = 0

  constructor(part: Part, model: CostModel) {
    const capacity = 2 * Math.ceil(BAND_SHARE * part.capacity)
    this.part = part
    this.model = model
    this.network = new Network(capacity)
    this.band = new Int32Array(capacity)
    this.nodes = new Int32Array(part.capacity)
    this.across = new Int32Array(capacity)
    this.taken = new Int32Array(capacity)
  }

  tighten(cut: Cut): void {
    this.measure(cut.sides)
    this.seedBand(cut.sides)
    this.growBand(cut.sides)
    this.network.maximiseFlow()
    this.clearBand(cut.sides)
    this.takeSources(cut.sides)
    this.giveBack(cut.sides, this.takeRest(cut))
  }

  private measure(sides: Uint8Array): void {
    const { size, rimFaces } = this.part
    this.size = size
    this.rim = this.part.rim
    for (let cell = 0; cell < size; cell++) {
      this.size -= sides[cell]
      this.rim -= sides[cell] * rimFaces[cell]
      this.nodes[cell] = OUTSIDE
    }
  }

  private seedBand(sides: Uint8Array): void {
    const { size, neighbours } = this.part
    const widest = Math.ceil(BAND_SHARE * size)
    this.quotas[0] = Math.min(widest, this.size - smallestSide(size))
    this.quotas[1] = Math.min(widest, size - this.size - smallestSide(size))
    this.network.size = this.faces = 0
    for (let cell = 0; cell < size; cell++) {
      const first = 4 * cell
      const ones =
        sides[neighbours[first]] +
        sides[neighbours[first + 1]] +
        sides[neighbours[first + 2]] +
        sides[neighbours[first + 3]]
      if (ones === 4 * sides[cell]) continue
      if (sides[cell] === 0) this.faces += ones
      this.admit(cell, sides)
    }
  }

  /** Cells beyond the band stay where they are: those on side 0 are sources, and those on side 1 sinks. */
  private growBand(sides: Uint8Array): void {
    const { band, nodes, network } = this
    const { heads, room, excess } = network
    const { neighbours } = this.part
    for (let node = 0; node < network.size; node++) {
      excess[node] = 0
      for (let face = 0; face < 4; face++) {
        const other = neighbours[4 * band[node] + face]
        if (nodes[other] === OUTSIDE) this.admit(other, sides)
        if (nodes[other] === OUTSIDE) excess[node] += 1 - 2 * sides[other]
        const head = nodes[other] === OUTSIDE ? node : nodes[other]
        heads[4 * node + face] = head
        room[4 * node + face] = head === node ? 0 : 1
      }
    }
  }

  private admit(cell: number, sides: Uint8Array): void {
    if (this.quotas[sides[cell]]-- > 0) this.band[(this.nodes[cell] = this.network.size++)] = cell
  }

  /** Lists the band from side 0 to side 1, and gives all of it to side 1. */
  private clearBand(sides: Uint8Array): void {
    const { band, across } = this
    for (let node = this.network.size - 1, first = 0, last = node; node >= 0; node--) {
      if (sides[band[node]] === 1) across[last--] = node
      else this.flip(band[(across[first++] = node)], sides)
    }
  }

  /** Side 0 of a minimum cut holds each node that has units left over. */
  private takeSources(sides: Uint8Array): void {
    const { size, excess } = this.network
    this.takenCount = 0
    for (let node = 0; node < size; node++) if (excess[node] > 0 && sides[this.band[node]] === 1) this.take(node, sides)
  }

  /**
   * It may also hold any node that cannot reach a sink. Regular meshes have many such cuts, so this goes through a
   * chain of them. Sets the cost of the cheapest, and returns how many nodes had been taken by then.
   */
  private takeRest(cut: Cut): number {
    const { band, across, model } = this
    const { size, heights } = this.network
    let bestCount = this.takenCount
    cut.cost = model.ofCut(this.faces, this.size, this.rim)
    for (let index = 0; index < size; index++) {
      const node = across[index]
      if (heights[node] !== CUT_OFF || cut.sides[band[node]] === 0) continue
      this.take(node, cut.sides)
      const cost = model.ofCut(this.faces, this.size, this.rim)
      if (cost >= cut.cost) continue
      cut.cost = cost
      bestCount = this.takenCount
    }
    return bestCount
  }

  private giveBack(sides: Uint8Array, keptCount: number): void {
    for (let index = keptCount; index < this.takenCount; index++) sides[this.band[this.taken[index]]] = 1
  }

  /** Gives side 0 a node and all that it reaches by arcs with room, since a minimum cut has no such arc. */
  private take(start: number, sides: Uint8Array): void {
    const { band, taken } = this
    const { heads, room } = this.network
    let index = this.takenCount
    this.flip(band[(taken[this.takenCount++] = start)], sides)
    for (; index < this.takenCount; index++) {
      for (let arc = 4 * taken[index]; arc < 4 * taken[index] + 4; arc++)
        if (room[arc] > 0 && sides[band[heads[arc]]] === 1)
          this.flip(band[(taken[this.takenCount++] = heads[arc])], sides)
    }
  }

  private flip(cell: number, sides: Uint8Array): void {
    const { neighbours, rimFaces } = this.part
    const gained = 2 * sides[cell] - 1
    for (let slot = 4 * cell; slot < 4 * cell + 4; slot++)
      if (neighbours[slot] !== cell) this.faces += gained * (2 * sides[neighbours[slot]] - 1)
    this.size += gained
    this.rim += Math.imul(gained, rimFaces[cell]) // not `*`: a −0 would make the count a slow double
    sides[cell] ^= 1
  }
}
