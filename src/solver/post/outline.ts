import type { Mesh } from '../mesh/mesh.ts'
import { NumberList } from '../mesh/number-list.ts'
import { outerSides, ridgesOf } from '../mesh/skin.ts'
import { sideVertex, type Topology } from '../mesh/topology.ts'
import { vectorAt } from '../mesh/vector.ts'
import { looseLayer, type Layer } from './layer.ts'

/** The boundary in 2D. In 3D, the sharp edges of the outer surface, and those between sides that `differ`. */
export function outlineOf(mesh: Mesh, topology: Topology, differ?: (side: number, other: number) => boolean): Layer {
  const sides = outerSides(topology)
  const positions = new NumberList()
  const add = (vertex: number): void => positions.append(vectorAt(mesh.coordinates, vertex, mesh.dim))
  if (mesh.dim === 2) for (const side of sides) [0, 1].forEach((corner) => add(sideVertex(mesh, side, corner)))
  else
    for (const { first, second, low, high, isSharp } of ridgesOf(mesh, sides))
      if (isSharp || differ?.(sides[first], sides[second])) [low, high].forEach(add)
  return looseLayer(2, positions.to(Float64Array))
}
