import { Flags, Ints } from '../../../runtime/wasm/span'

/** The height of a node from which no flow can reach a sink. */
export const CUT_OFF: i32 = 1 << 29
/** How often a unit of flow may have to climb before it waits for exact heights. */
const PATIENCE = 6

/** A network whose edges carry one unit either way, with at most four at a node. */
@unmanaged
export class Network {
  size: i32
  /** Four arcs for each node: where each leads, and how many more units it can take. A spare arc leads back home. */
  heads: Ints
  room: Flags
  /** The units that each node has to give; negative for a sink. */
  excess: Ints
  /** At most the number of arcs with room between each node and a sink. Exact after `maximiseFlow`. */
  heights: Ints
  queue: Ints
}

/** By push–relabel: moves units until all that are left over are cut off from the sinks. */
export function maximiseFlow(network: Network): void {
  for (let hasPushed = true; hasPushed;) {
    const reached = measureHeights(network)
    hasPushed = false
    for (let index = 0; index < reached; index++) {
      for (let units = network.excess[network.queue[index]]; units > 0; units--) {
        pushDownhill(network, network.queue[index])
        hasPushed = true
      }
    }
  }
}

/** Searches backwards from the sinks. Returns how many nodes it has put in the queue. */
function measureHeights(network: Network): i32 {
  const heights = network.heights
  const queue = network.queue
  let end = 0
  for (let node = 0; node < network.size; node++) {
    heights[node] = network.excess[node] < 0 ? 0 : CUT_OFF
    if (network.excess[node] < 0) queue[end++] = node
  }
  for (let index = 0; index < end; index++) {
    const node = queue[index]
    for (let arc = 4 * node; arc < 4 * node + 4; arc++) {
      const head = network.heads[arc]
      // An arc and its reverse have room for two units between them.
      if (heights[head] !== CUT_OFF || network.room[arc] === 2) continue
      heights[head] = heights[node] + 1
      queue[end++] = head
    }
  }
  return end
}

function pushDownhill(network: Network, node: i32): void {
  const heads = network.heads
  const room = network.room
  const heights = network.heights
  network.excess[node] -= 1
  for (let patience = PATIENCE; network.excess[node] >= 0;) {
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
    room[way] -= 1
    room[reverse] += 1
    node = heads[way]
  }
  network.excess[node] += 1
}
