import { distinct, NumberList, type NumberArray } from '../../../mesh/number-list.ts'
import { NONE } from '../../../mesh/topology.ts'
import { quoted } from '../../../text/phrases.ts'
import type { MeshDraft } from '../../draft.ts'
import { getOrCreate } from '../../get-or-create.ts'
import { checkLimit, MESH_LIMITS } from '../../limits.ts'
import type { Body } from './body.ts'
import type { Block } from './deck.ts'
import { faceCorners, type AbaqusType } from './element-types.ts'

/** Elements stand for their own outer faces in a skin, and faces are elements of a lower dimension. */
type SetKind = 'nodes' | 'elements' | 'faces' | 'skin' | 'surfaceNodes'

export interface NamedSet {
  readonly kind: SetKind
  readonly name: string
  readonly members: NumberList
  /** Made by Abaqus/CAE for its own use. */
  isInternal: boolean
}

/** What all the scopes of a file share. */
export interface Context {
  readonly draft: MeshDraft
  readonly types: AbaqusType[]
  /** By name in upper case. */
  readonly instances: Map<string, Scope>
  memberCount: number
}

/** The sets and surfaces of one instance, or of the assembly and the model around it. Names ignore letter case. */
export class Scope {
  readonly name: string
  readonly body: Body
  readonly sets = new Map<string, NamedSet>()
  private readonly context: Context

  constructor(name: string, body: Body, context: Context) {
    this.name = name
    this.body = body
    this.context = context
  }

  readSets(blocks: Block[]): void {
    for (const block of blocks) {
      const range = this.body.ranges.get(block)
      const name = block.parameters.get(block.keyword === 'NODE' ? 'NSET' : 'ELSET')
      if (range && name) {
        const members = new Uint32Array(range.end - range.first).map((_, index) => range.first + index)
        this.add(block.keyword === 'NODE' ? 'nodes' : 'elements', name, members)
      } else if (block.keyword === 'ELEMENT' && name) this.add('elements', name, [])
      else if (block.keyword === 'NSET') this.readSet(block, 'nodes')
      else if (block.keyword === 'ELSET') this.readSet(block, 'elements')
    }
    for (const block of blocks) {
      if (block.keyword === 'SURFACE') this.readSurface(block)
      if (block.keyword === 'SOLIDSECTION') this.readSection(block)
    }
  }

  private readSet(block: Block, kind: 'nodes' | 'elements'): void {
    const { parameters } = block
    const name = block.need(block.keyword)
    const instance = parameters.get('INSTANCE')
    const scope = instance ? this.context.instances.get(instance.toUpperCase()) : this
    if (!scope) throw block.fault(`names the instance ${quoted(instance!)}, which is not in the file.`)
    this.add(kind, name, []).isInternal = parameters.has('INTERNAL')
    if (kind === 'nodes' && parameters.has('ELSET'))
      for (const element of scope.resolve('elements', block.need('ELSET')))
        this.add(kind, name, this.cornersOf(element))
    for (const { fields, scanner } of block.rows()) {
      if (parameters.has('GENERATE') && fields.length > 0) {
        const [first, last = first, step = 1] = fields.map((field) => scanner.wholeNumber(field))
        if (step < 1) throw scanner.unexpected('a step of at least 1', fields[2])
        this.add(kind, name, scope.body[kind].findRange(first, last, step))
      } else for (const field of fields) if (field) this.add(kind, name, scope.resolve(kind, field))
    }
  }

  private readSurface(block: Block): void {
    const { draft, types } = this.context
    const name = block.need('NAME')
    const type = block.parameters.get('TYPE')?.toUpperCase() ?? 'ELEMENT'
    const combination = block.parameters.get('COMBINE')?.toUpperCase()
    if (!/^(ELEMENT|NODE)$/.test(type) || block.parameters.has('CROP') || (combination ?? 'UNION') !== 'UNION') {
      draft.warnings.add(`The surface ${quoted(name)} is not a list of faces or nodes, and is left out.`)
      return
    }
    for (const { fields, scanner } of block.rows()) {
      const [target, face] = fields
      if (!target) continue
      if (combination) {
        for (const kind of ['faces', 'skin', 'surfaceNodes'] as const)
          for (const part of fields) this.add(kind, name, this.lookUp(kind, part) ?? [])
      } else if (type === 'NODE') this.add('surfaceNodes', name, this.resolve('nodes', target))
      else if (!face) {
        for (const element of this.resolve('elements', target))
          this.add(types[element].isShell || types[element].shape.dim === 1 ? 'faces' : 'skin', name, [element])
      } else {
        for (const element of this.resolve('elements', target)) {
          const { shape } = types[element]
          const nodes = this.cornersOf(element)
          const corners = faceCorners(types[element], face.toUpperCase())?.map((corner) => nodes[corner])
          if (!corners) throw scanner.fault(`${quoted(face)} is not a face of the elements in ${quoted(target)}.`)
          const label = draft.elementLabels.values[element]
          const isWhole = corners.length === shape.corners
          this.add('faces', name, [
            isWhole ? element : draft.addElement(label, { dim: shape.dim - 1, corners: corners.length }, corners),
          ])
        }
      }
    }
  }

  /** Where a section is given to picked cells and not to a named set, its material is their only name. */
  private readSection({ parameters }: Block): void {
    const set = this.sets.get(keyOf('elements', parameters.get('ELSET') ?? ''))
    const material = parameters.get('MATERIAL')
    if (set?.isInternal && material) this.add('elements', material, distinct(set.members.values))
  }

  private resolve(kind: 'nodes' | 'elements', reference: string): ArrayLike<number> & Iterable<number> {
    const members = this.lookUp(kind, reference)
    if (!members)
      this.context.draft.warnings.add(`The set ${quoted(reference)} is used but not defined, and is left out.`)
    return members ?? []
  }

  /** A reference is a number or a set's name, and may start with an instance's name and a dot. */
  private lookUp(kind: SetKind, reference: string): Uint32Array | number[] | undefined {
    if (/^\d+$/.test(reference) && (kind === 'nodes' || kind === 'elements'))
      return [this.body[kind].find(Number(reference))].filter((member) => member !== NONE)
    const set = this.sets.get(keyOf(kind, reference))
    if (set) return distinct(set.members.values)
    const names = reference.split('.', 4)
    for (let part = 0, end = 0; part < names.length - 1; part++) {
      end += names[part].length + 1
      const instance = this.name === '' ? this.context.instances.get(names[part].toUpperCase()) : undefined
      if (instance) return instance.lookUp(kind, reference.slice(end))
    }
    return undefined
  }

  private add(kind: SetKind, name: string, members: ArrayLike<number>): NamedSet {
    checkLimit((this.context.memberCount += members.length), MESH_LIMITS.members, 'members of groups')
    const set = getOrCreate(this.sets, keyOf(kind, name), () => ({
      kind,
      name,
      members: new NumberList(),
      isInternal: false,
    }))
    set.members.append(members)
    return set
  }

  private cornersOf(element: number): NumberArray {
    const { cornerLabels, cornerStarts } = this.context.draft
    return cornerLabels.values.subarray(cornerStarts.values[element], cornerStarts.values[element + 1])
  }
}

const keyOf = (kind: SetKind, name: string): string => `${kind} ${name.toUpperCase()}`
