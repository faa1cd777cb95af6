import type { Mesh } from '../mesh.ts'
import { NONE, sideVertex } from '../topology.ts'
import { cross, distance, dot, minus, norm, times, unit, vectorAt, type Vector } from '../vector.ts'
import { angleBetween, directionFromLine, straightestPairs } from './arc.ts'
import { edgeKey } from './curves.ts'
import { isFlat } from './limits.ts'

export const facetOf = (ridge: number): number => Math.floor(ridge / 3)

export const ridgesOfFacet = (facet: number): number[] => [3 * facet, 3 * facet + 1, 3 * facet + 2]

/** Number `step` after a ridge, among the three of its facet. */
const after = (ridge: number, step: number): number => ridge - (ridge % 3) + ((ridge + step) % 3)

/** The walls of a 3D mesh as triangles that know their neighbours. Ridge 3f + i of facet f lies opposite its corner i. */
export class Surface {
  readonly mesh: Mesh
  readonly count: number
  /** How far a vertex may be from its true place. */
  readonly rounding: number
  /** The vertex opposite each ridge. Those of a facet ascend. */
  readonly corners: Uint32Array
  /** The ridges on each edge, by `edgeKey`. */
  readonly ridgesByEdge: Map<number, number[]>
  /** The ridge beyond each, or NONE. Where more than two walls meet, those that go on most nearly flat are neighbours. */
  readonly twins: Int32Array
  /** The angle that the wall turns through at each ridge: π where it has no neighbour. */
  readonly bends: Float64Array
  /** Unit normals. Neighbours' point to the same side. */
  readonly normals: Vector[]
  /** For each facet, the number of the set of neighbours that share its plane. */
  readonly planes: Int32Array
  readonly facetsByPlane: number[][]

  constructor(mesh: Mesh, sides: Uint32Array, rounding: number) {
    this.mesh = mesh
    this.count = sides.length
    this.rounding = rounding
    this.corners = new Uint32Array(3 * this.count).map((_, at) => sideVertex(mesh, sides[facetOf(at)], at % 3))
    this.ridgesByEdge = Map.groupBy(this.corners.keys(), (ridge) => this.keyOf(ridge))
    this.twins = new Int32Array(3 * this.count).fill(NONE)
    this.bends = new Float64Array(3 * this.count).fill(Math.PI)
    for (const ridges of this.ridgesByEdge.values()) {
      for (const [a, b] of straightestPairs(ridges, (ridge) => this.inwardFrom(ridge))) {
        this.twins[a] = b
        this.twins[b] = a
        this.bends[a] = this.bends[b] = Math.PI - angleBetween(this.inwardFrom(a), this.inwardFrom(b))
      }
    }
    this.normals = this.orientedNormals()
    this.facetsByPlane = this.components(this.facets(), (ridge) =>
      isFlat(this.bends[ridge], Math.min(this.heightOver(ridge), this.heightOver(this.twins[ridge])), rounding),
    )
    this.planes = new Int32Array(this.count)
    this.facetsByPlane.forEach((facets, plane) => facets.forEach((facet) => (this.planes[facet] = plane)))
  }

  facets(): number[] {
    return Array.from({ length: this.count }, (_, facet) => facet)
  }

  pointAt(vertex: number): Vector {
    return vectorAt(this.mesh.coordinates, vertex)
  }

  cornersOf(facet: number): number[] {
    return [this.corners[3 * facet], this.corners[3 * facet + 1], this.corners[3 * facet + 2]]
  }

  verticesOf(facets: Iterable<number>): number[] {
    const vertices = new Set<number>()
    for (const facet of facets) for (let at = 3 * facet; at < 3 * facet + 3; at++) vertices.add(this.corners[at])
    return [...vertices]
  }

  /** Ascending. */
  endsOf(ridge: number): [number, number] {
    const [a, b] = [this.corners[after(ridge, 1)], this.corners[after(ridge, 2)]]
    return a < b ? [a, b] : [b, a]
  }

  lineOf(ridge: number): [Vector, Vector] {
    const [a, b] = this.endsOf(ridge)
    return [this.pointAt(a), this.pointAt(b)]
  }

  keyOf(ridge: number): number {
    return edgeKey(this.corners[after(ridge, 1)], this.corners[after(ridge, 2)])
  }

  lengthOf(ridge: number): number {
    return distance(...this.lineOf(ridge))
  }

  /** The unit vector in a ridge's facet that points straight away from the ridge. */
  inwardFrom(ridge: number): Vector {
    return directionFromLine(...this.lineOf(ridge), this.pointAt(this.corners[ridge]))
  }

  /** The distance of a vertex from the line of a ridge. By default, that of the vertex opposite. */
  heightOver(ridge: number, vertex = this.corners[ridge]): number {
    const [a, b] = this.lineOf(ridge)
    return norm(cross(unit(minus(b, a)), minus(this.pointAt(vertex), a)))
  }

  /** The ridges of some facets that lead to no other of them. */
  borderOf(facets: readonly number[]): number[] {
    const members = new Set(facets)
    return facets.flatMap(ridgesOfFacet).filter((ridge) => !members.has(facetOf(this.twins[ridge])))
  }

  /** The facets that can be reached from some, nearest first, over ridges that `crosses` allows. */
  *walk(from: readonly number[], crosses: (ridge: number) => boolean): Generator<number> {
    const reached = new Set(from)
    for (const facet of reached) {
      yield facet
      for (let ridge = 3 * facet; ridge < 3 * facet + 3; ridge++) {
        const next = facetOf(this.twins[ridge])
        if (this.twins[ridge] !== NONE && !reached.has(next) && crosses(ridge)) reached.add(next)
      }
    }
  }

  /** The facets round the corner that is opposite a ridge, as far as `crosses` allows. */
  fanOpposite(ridge: number, crosses: (ridge: number) => boolean): number[] {
    const vertex = this.corners[ridge]
    return [...this.walk([facetOf(ridge)], (next) => this.corners[next] !== vertex && crosses(next))]
  }

  /** Sorts facets into the sets that are joined over ridges that `crosses` allows. */
  components(facets: readonly number[], crosses: (ridge: number) => boolean): number[][] {
    const left = new Set(facets)
    const components: number[][] = []
    for (const first of left) {
      const component = [...this.walk([first], (ridge) => left.has(facetOf(this.twins[ridge])) && crosses(ridge))]
      for (const facet of component) left.delete(facet)
      components.push(component)
    }
    return components
  }

  private orientedNormals(): Vector[] {
    const normals = this.facets().map((facet) => {
      const [a, b, c] = this.cornersOf(facet).map((vertex) => this.pointAt(vertex))
      return unit(cross(minus(b, a), minus(c, a)))
    })
    this.components(this.facets(), (ridge) => {
      const [twin, next] = [this.twins[ridge], facetOf(this.twins[ridge])]
      const [own, other] = [
        cross(normals[facetOf(ridge)], this.inwardFrom(ridge)),
        cross(normals[next], this.inwardFrom(twin)),
      ]
      if (dot(own, other) > 0) normals[next] = times(normals[next], -1)
      return true
    })
    return normals
  }
}
