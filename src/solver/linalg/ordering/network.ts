/** The height of a node from which no flow can reach a sink. */
export const CUT_OFF = 2 ** 29
/** How often a unit of flow may have to climb before it waits for exact heights. */
const PATIENCE = 6

/** A network whose edges carry one unit either way, with at most four at a node. Its maximum flow is by push–relabel. */
export class Network {
  size = 0
  /** Four arcs for each node: where each leads, and how many more units it can take. A spare arc leads back home. */
  readonly heads: Int32Array
  readonly room: Uint8Array
  /** The units that each node has to give; negative for a sink. */
  readonly excess: Int32Array
  /** At most the number of arcs with room between each node and a sink. Exact after `maximiseFlow`. */
  readonly heights: Int32Array
  private readonly queue: Int32Array

  constructor(capacity: number) {
    this.heads = new Int32Array(4 * capacity)
    this.room = new Uint8Array(4 * capacity)
    this.excess = new Int32Array(capacity)
    this.heights = new Int32Array(capacity)
    this.queue = new Int32Array(capacity)
  }

  /** Moves units until all that are left over are cut off from the sinks. */
  maximiseFlow(): void {
    for (let reached = this.measureHeights(); this.pushAll(reached);) reached = this.measureHeights()
  }

  /** Searches backwards from the sinks. Returns how many nodes it has put in `queue`. */
  private measureHeights(): number {
    const { size, heads, room, excess, heights, queue } = this
    let end = 0
    for (let node = 0; node < size; node++) {
      heights[node] = excess[node] < 0 ? 0 : CUT_OFF
      if (excess[node] < 0) queue[end++] = node
    }
    for (let index = 0; index < end; index++) {
      const node = queue[index]
      for (let arc = 4 * node; arc < 4 * node + 4; arc++) {
        // An arc and its reverse have room for two units between them.
        if (heights[heads[arc]] !== CUT_OFF || room[arc] === 2) continue
        heights[(queue[end++] = heads[arc])] = heights[node] + 1
      }
    }
    return end
  }

  /** Sends off the units of the first `reached` nodes of the queue, and tells whether there were any. */
  private pushAll(reached: number): boolean {
    const { excess, queue } = this
    let hasPushed = false
    for (let index = 0; index < reached; index++) {
      for (let units = excess[queue[index]]; units > 0; units--) {
        this.pushDownhill(queue[index])
        hasPushed = true
      }
    }
    return hasPushed
  }

  private pushDownhill(node: number): void {
    const { heads, room, excess, heights } = this
    excess[node]--
    for (let patience = PATIENCE; excess[node] >= 0;) {
      let lowest = CUT_OFF
      let way = 0
      for (let arc = 4 * node; arc < 4 * node + 4; arc++) {
        if (room[arc] === 0 || heights[heads[arc]] >= lowest) continue
        lowest = heights[heads[arc]]
        way = arc
      }
      const mustClimb = lowest >= heights[node]
      if (mustClimb) heights[node] = lowest + 1
      if (lowest === CUT_OFF || (mustClimb && --patience === 0)) break
      let reverse = 4 * heads[way]
      while (heads[reverse] !== node || room[reverse] === 2) reverse++
      room[way]--
      room[reverse]++
      node = heads[way]
    }
    excess[node]++
  }
}
