import { CellMap } from '../mesh/cell-map.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { NumberList } from '../mesh/number-list.ts'
import { outerSides, ridgesOf } from '../mesh/skin.ts'
import { cellOfSide, sideVertex, type Topology } from '../mesh/topology.ts'
import { distance, vectorAt, type Vector } from '../mesh/vector.ts'
import { BEND_PROBES, bendOf, chordsFor } from './divisions.ts'
import { looseLayer, type Layer } from './layer.ts'

/** How far a line may stray from its edge, as a share of the edge. Lines are few, so they are fine enough for any zoom. */
const STRAY = 1.1e-4

/** Edges of a mesh as segments, a curved one as many. */
class EdgeList {
  private readonly map: CellMap
  private readonly positions = new NumberList()
  private readonly sides = new NumberList()

  constructor(mesh: Mesh) {
    this.map = new CellMap(mesh)
  }

  /** The edge between two vertices of a side. */
  add(side: number, low: number, high: number): void {
    const { mesh, dim } = this.map
    const map = this.map.moveTo(cellOfSide(mesh, side))
    const [from, to] = [low, high].map((vertex) => vectorAt(mesh.coordinates, vertex, dim))
    const pointAt = (t: number): Vector => {
      const vertices = mesh.cells.subarray(map.cell * (dim + 1), (map.cell + 1) * (dim + 1))
      const shares = Float64Array.from(vertices, (vertex) => (vertex === low ? 1 - t : vertex === high ? t : 0))
      return vectorAt(map.mapPoints(shares, new Float64Array(3)), 0)
    }
    const n = map.isCurved ? chordsFor(bendOf(from, to, BEND_PROBES.map(pointAt)), STRAY * distance(from, to)) : 1
    for (let chord = 1, start = from; chord <= n; chord++) {
      this.positions.append(start)
      this.positions.append((start = chord < n ? pointAt(chord / n) : to))
      this.sides.push(side)
    }
  }

  finish(): { layer: Layer; sides: Uint32Array } {
    return { layer: looseLayer(2, this.positions.to(Float64Array)), sides: this.sides.to(Uint32Array) }
  }
}

/** Some sides of a 2D mesh as segments, with the side of each. */
export function linesOfSides(mesh: Mesh, sides: Uint32Array): { layer: Layer; sides: Uint32Array } {
  const list = new EdgeList(mesh)
  for (const side of sides) list.add(side, sideVertex(mesh, side, 0), sideVertex(mesh, side, 1))
  return list.finish()
}

/** The boundary in 2D. In 3D, the sharp edges of the outer surface, and those between sides that `differ`. */
export function outlineOf(mesh: Mesh, topology: Topology, differ?: (side: number, other: number) => boolean): Layer {
  const sides = outerSides(topology)
  if (mesh.dim === 2) return linesOfSides(mesh, sides).layer
  const list = new EdgeList(mesh)
  for (const { first, second, low, high, isSharp } of ridgesOf(mesh, sides))
    if (isSharp || differ?.(sides[first], sides[second])) list.add(sides[first], low, high)
  return list.finish().layer
}
