import { NONE } from '../../mesh/topology.ts'
import { cornerWeights } from '../elements/basis.ts'
import type { ElementType, Place } from '../elements/type.ts'
import type { Elements } from './elements.ts'

/** Another order is believed when it leaves the nodes that it moves this share of their squared distances. */
const CLEARLY_BETTER = 0.25

/**
 * The places of a type's further nodes, as a sample of its elements shows them. Writers often keep an order of their
 * own, and formats have changed theirs. A node lies near its place in the straight element, so the true order shows.
 */
export function fitPlaces(
  type: ElementType,
  sample: readonly ArrayLike<number>[],
  { dim, points }: Pick<Elements, 'dim' | 'points'>,
): readonly Place[] {
  const places = type.places!()
  const count = places.length
  const weights = places.map((place) => cornerWeights(type, place))
  // By node and then by place.
  const costs = new Float64Array(count * count)
  for (const nodes of sample) {
    if (Array.from(nodes).includes(NONE)) continue
    for (let axis = 0; axis < dim; axis++) {
      const coordinate = (node: number): number => points[dim * nodes[node] + axis]
      const straight = weights.map((own) => own.reduce((sum, weight, corner) => sum + weight * coordinate(corner), 0))
      for (let node = 0, at = 0; node < count; node++) {
        const actual = coordinate(type.corners + node)
        for (let place = 0; place < count; place++) costs[at++] += (actual - straight[place]) ** 2
      }
    }
  }
  const stated = (node: number): number => costs[node * count + node]
  const isNearest = (node: number): boolean =>
    costs.subarray(node * count, (node + 1) * count).every((cost) => cost >= stated(node))
  if (places.every((_, node) => isNearest(node))) return places

  const placeOfNode = new Int32Array(count).fill(NONE)
  const isTaken = new Uint8Array(count)
  let [before, after] = [0, 0]
  for (const pair of Uint32Array.from(costs.keys()).sort((a, b) => costs[a] - costs[b])) {
    const [node, place] = [Math.floor(pair / count), pair % count]
    if (placeOfNode[node] !== NONE || isTaken[place]) continue
    placeOfNode[node] = place
    isTaken[place] = 1
    if (place !== node) [before, after] = [before + stated(node), after + costs[pair]]
  }
  return after < CLEARLY_BETTER * before ? Array.from(placeOfNode, (place) => places[place]) : places
}
