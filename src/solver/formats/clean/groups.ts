import { sortSimplices, type Boundary, type Region } from '../../mesh/mesh.ts'
import { distinct, NumberList, type NumberArray } from '../../mesh/number-list.ts'
import { findSide, NONE, sideVertex, type Topology } from '../../mesh/topology.ts'
import { formatPlural } from '../../text/format.ts'
import { quoted } from '../../text/phrases.ts'
import type { MeshDraft } from '../draft.ts'
import { getOrCreate } from '../get-or-create.ts'
import { SOLID_FACES } from '../shapes.ts'
import type { Elements } from './elements.ts'
import { parentOf, type Simplices } from './simplices.ts'
import { fan, ring } from './split.ts'
import { firstFew } from './wording.ts'

/** Carries a draft's groups over to the cells and facets of the finished mesh. */
export class GroupBuilder {
  readonly warnings: string[] = []
  private readonly draft: MeshDraft
  private readonly elements: Elements
  private readonly simplices: Simplices
  private readonly topology: Topology
  private readonly facet: Uint32Array

  constructor(draft: MeshDraft, elements: Elements, simplices: Simplices, topology: Topology) {
    this.draft = draft
    this.elements = elements
    this.simplices = simplices
    this.topology = topology
    this.facet = new Uint32Array(elements.dim)
  }

  regions(): Region[] {
    const { firstPiece, cellOfPiece } = this.simplices
    return Array.from(this.groupsOf(this.elements.dim), ([name, members]) => {
      const cells = new NumberList()
      cells.reserve(members.length)
      for (let index = 0; index < members.length; index++)
        for (let piece = firstPiece[members[index]]; piece < firstPiece[members[index] + 1]; piece++)
          cells.push(cellOfPiece ? cellOfPiece[piece] : piece)
      return { name, cells: distinct(cells.values) }
    }).filter(({ cells }) => cells.length > 0)
  }

  /** `standIns` gives the node that took each node's place, if nodes were merged. */
  boundaries(standIns?: Uint32Array): Boundary[] {
    const sidesByName = new Map<string, Uint32Array>()
    const strays = []
    for (const [name, members] of this.groupsOf(this.elements.dim - 1)) {
      const found = Array.from(members, (element) => this.sidesUnder(element))
      const missing = found.filter((sides) => !sides).length
      if (missing > 0) strays.push(`${formatPlural(missing, 'element')} of ${quoted(name)}`)
      if (missing < found.length) sidesByName.set(name, distinct(found.flatMap((sides) => sides ?? [])))
    }
    if (strays.length > 0) this.warnings.push(`Left out, as not lying on a face of any cell: ${firstFew(strays)}.`)

    for (const [name, solids] of this.draft.skinSets)
      sidesByName.set(name, distinct([...(sidesByName.get(name) ?? []), ...this.outerSidesOf(solids.values)]))

    const faceless = []
    for (const [name, labels] of this.draft.nodeSets) {
      const sides = this.outerSidesWithin(labels.values, standIns)
      const namesake = sidesByName.get(name)
      if (sides.length === 0 && !namesake) faceless.push(quoted(name))
      else if (!namesake) sidesByName.set(name, sides)
      else if (sides.length > 0 && sides.join() !== namesake.join()) sidesByName.set(`${name} (nodes)`, sides)
    }
    if (faceless.length > 0)
      this.warnings.push(`Node sets that cover no outer face are not boundaries: ${firstFew(faceless)}.`)

    const { mesh } = this.simplices
    return Array.from(sidesByName, ([name, sides]) => ({
      name,
      facets: new Uint32Array(sides.length * mesh.dim).map((_, index) =>
        sideVertex(mesh, sides[Math.floor(index / mesh.dim)], index % mesh.dim),
      ),
    })).filter(({ facets }) => facets.length > 0)
  }

  /** The elements of one dimension by name. Tags that share a name make one group, and keep their numbers too. */
  private groupsOf(dim: number): Map<string, NumberArray> {
    const { tagged, tagNames, elementSets } = this.draft
    const tags = [...tagged[dim]].sort(([a], [b]) => a - b)
    const nameOf = (tag: number): string => tagNames[dim].get(tag)?.trim() ?? ''
    const bearers = Map.groupBy(tags, ([tag]) => nameOf(tag))
    const parts = new Map<string, NumberArray[]>()
    const add = (name: string, members: NumberArray): void => void getOrCreate(parts, name, () => []).push(members)
    for (const [tag, { values }] of tags) {
      const name = nameOf(tag)
      if (name) add(name, values)
      if (name && bearers.get(name)!.length === 1) continue
      add(bearers.has(`${tag}`) || elementSets.has(`${tag}`) ? `${tag} (number)` : `${tag}`, values)
    }
    for (const [name, { values }] of elementSets) {
      const members = values.filter((element) => this.elements.dims[element] === dim)
      if (members.length > 0) add(name, members)
    }
    return new Map(
      Array.from(parts, ([name, lists]) => [
        name,
        lists.length > 1 ? Int32Array.from(lists.flatMap((list) => [...list])) : lists[0],
      ]),
    )
  }

  /** One side for each facet that a boundary element covers, or nothing if it is not a face of the mesh. */
  private sidesUnder(element: number): number[] | undefined {
    const { mesh, vertexOfNode } = this.simplices
    const corners = this.cornersOf(element).map((node) => vertexOfNode[node])
    if (corners.includes(NONE)) return undefined
    if (corners.length === mesh.dim) {
      const side = this.sideOn(corners)
      return side === NONE ? undefined : [side]
    }
    const vertices = ring(corners)
    // Tetrahedra may lie under a quadrilateral along either diagonal.
    for (const facets of [fan(vertices), fan([...vertices.slice(1), vertices[0]])]) {
      const sides = facets.map((facet) => this.sideOn(facet))
      if (!sides.includes(NONE)) return sides
    }
    return undefined
  }

  /** Always the same one of an interior face's two sides. */
  private sideOn(vertices: number[]): number {
    const {
      facet,
      simplices: { mesh },
    } = this
    for (let corner = 0; corner < mesh.dim; corner++) facet[corner] = vertices[corner]
    return findSide(mesh, this.topology, sortSimplices(facet, mesh.dim), 0)
  }

  private outerSidesOf(elements: NumberArray): number[] {
    const { mesh, firstPiece, cellOfPiece } = this.simplices
    const width = mesh.dim + 1
    const sides = []
    for (const element of elements)
      for (let piece = firstPiece[element]; piece < firstPiece[element + 1]; piece++) {
        const first = (cellOfPiece?.[piece] ?? piece) * width
        for (let side = first; side < first + width; side++) if (this.topology.twins[side] === NONE) sides.push(side)
      }
    return sides
  }

  /** The outer sides on those faces of the file's elements whose corners are all in a set of nodes. */
  private outerSidesWithin(labels: NumberArray, standIns?: Uint32Array): Uint32Array {
    const { vertexOfNode } = this.simplices
    const { firstSide, sidesByVertex, twins } = this.topology
    const vertices = new Set<number>()
    for (const label of labels) {
      const node = this.elements.nodeIndex.find(label)
      if (node !== NONE) vertices.add(vertexOfNode[standIns?.[node] ?? node])
    }
    vertices.delete(NONE)
    const sides = []
    for (const vertex of vertices)
      for (const side of sidesByVertex.subarray(firstSide[vertex], firstSide[vertex + 1]))
        if (twins[side] === NONE && this.faceAround(side).every((corner) => vertices.has(corner))) sides.push(side)
    return distinct(sides)
  }

  /** A side's vertices, with the fourth one if it is half of a quadrilateral. */
  private faceAround(side: number): number[] {
    const { mesh, vertexOfNode } = this.simplices
    const own = Array.from({ length: mesh.dim }, (_, corner) => sideVertex(mesh, side, corner))
    if (mesh.dim === 2) return own
    const solid = this.cornersOf(parentOf(this.simplices, side >> 2)).map((node) => vertexOfNode[node])
    const faces = SOLID_FACES[solid.length].map((face) => face.map((corner) => solid[corner]))
    return faces.find((face) => own.every((vertex) => face.includes(vertex))) ?? own
  }

  private cornersOf(element: number): number[] {
    const { corners, starts } = this.elements
    const nodes = []
    for (let corner = starts[element]; corner < starts[element + 1]; corner++) nodes.push(corners[corner])
    return nodes
  }
}
