import { NumberList } from '../mesh/number-list.ts'
import type { METRES_PER_UNIT } from '../problem/case.ts'
import type { ElementType } from './elements/type.ts'
import { getOrCreate } from './get-or-create.ts'
import { checkLimit, MESH_LIMITS } from './limits.ts'
import type { ElementShape } from './shapes.ts'

export type LengthUnit = keyof typeof METRES_PER_UNIT

/** In place of the label of a node that an element may go without. */
export const LEFT_OUT = -(2 ** 31)

const MOST_TAGS = 1000

/** Cell data with many different values is a measurement, and no way to group cells. */
export function areFewEnoughForTags(values: Float64Array): boolean {
  const seen = new Set<number>()
  return values.every((value) => seen.add(value).size <= MOST_TAGS)
}

/**
 * A mesh as its file has it, which every reader fills and `cleanMesh` turns into a `Mesh`. A label is the number that
 * the file gives a node or an element. Elements name their nodes by label, so the two may come in either order.
 * Whether a group is a region or a boundary follows from the dimension of its elements.
 */
export class MeshDraft {
  readonly nodeLabels = new NumberList()
  /** x, y, z for each node. */
  readonly points = new NumberList()
  /** The same before a reader shifted or turned them, which hides how many digits the file has. */
  unplacedPoints?: NumberList

  readonly elementLabels = new NumberList()
  readonly elementDims = new NumberList()
  /** Element e has the corners from cornerStarts[e] up to cornerStarts[e + 1]. */
  readonly cornerStarts = new NumberList()
  readonly cornerLabels = new NumberList()
  /** The elements that have more nodes than corners, with their types and all their nodes, one after another. */
  readonly higher = { elements: new NumberList(), types: [] as ElementType[], nodeLabels: new NumberList() }
  /** For each dimension, a number of nodes that gives some shape no known type, or 0. */
  readonly unknownNodeCounts = [0, 0, 0, 0]

  /** For each dimension, the elements with each tag, and the names of those tags that have one. */
  readonly tagged = [0, 1, 2, 3].map(() => new Map<number, NumberList>())
  readonly tagNames = [0, 1, 2, 3].map(() => new Map<number, string>())
  /** Groups that have only a name: elements, and node labels. */
  readonly elementSets = new Map<string, NumberList>()
  readonly nodeSets = new Map<string, NumberList>()
  /** Boundaries that are given as the outer faces of some elements. */
  readonly skinSets = new Map<string, NumberList>()

  readonly warnings = new Set<string>()
  /** The unit of length, where the file states one. */
  unit?: LengthUnit

  private groupCount = 0
  private memberCount = 0

  constructor() {
    this.cornerStarts.push(0)
  }

  addNode(label: number, x: number, y: number, z: number): void {
    this.nodeLabels.push(label)
    this.points.push(x)
    this.points.push(y)
    this.points.push(z)
    checkLimit(this.nodeLabels.length, MESH_LIMITS.nodes, 'nodes')
  }

  /** Makes room at once, for a reader that has checked these counts against the size of its file. */
  reserveElements(count: number, corners: number): void {
    for (const list of [this.elementLabels, this.elementDims, this.cornerStarts]) list.reserve(count)
    this.cornerLabels.reserve(corners)
  }

  /** Takes as many of `nodes` as the type has, and returns the element's index. */
  addElement(label: number, type: ElementShape & Partial<ElementType>, nodes: ArrayLike<number>): number {
    for (let corner = 0; corner < type.corners; corner++) this.cornerLabels.push(nodes[corner])
    this.cornerStarts.push(this.cornerLabels.length)
    this.elementLabels.push(label)
    this.elementDims.push(type.dim)
    if (type.places) {
      this.higher.elements.push(this.elementLabels.length - 1)
      this.higher.types.push(type as ElementType)
      this.higher.nodeLabels.append(nodes, 0, type.nodes)
    } else if (type.nodes && type.nodes > type.corners) this.unknownNodeCounts[type.dim] = type.nodes
    checkLimit(this.elementLabels.length, MESH_LIMITS.cells, 'elements')
    return this.elementLabels.length - 1
  }

  /** Tags are separate in each dimension: surface 1 is not volume 1. */
  tag(element: number, dim: number, tag: number): void {
    this.join(this.tagged[dim], tag, element)
  }

  /** Tags the elements from `first` up to `end`. */
  tagRange(first: number, end: number, dim: number, tag: number): void {
    checkLimit((this.memberCount += end - first), MESH_LIMITS.members, 'members of groups')
    const members = getOrCreate(this.tagged[dim], tag, this.newGroup)
    members.reserve(end - first)
    for (let element = first; element < end; element++) members.push(element)
  }

  addToSet(name: string, element: number): void {
    this.join(this.elementSets, name, element)
  }

  addToNodeSet(name: string, label: number): void {
    this.join(this.nodeSets, name, label)
  }

  addToSkinSet(name: string, element: number): void {
    this.join(this.skinSets, name, element)
  }

  private join<Key>(groups: Map<Key, NumberList>, key: Key, member: number): void {
    checkLimit(++this.memberCount, MESH_LIMITS.members, 'members of groups')
    getOrCreate(groups, key, this.newGroup).push(member)
  }

  private readonly newGroup = (): NumberList => {
    checkLimit(++this.groupCount, MESH_LIMITS.groups, 'groups')
    return new NumberList()
  }
}
