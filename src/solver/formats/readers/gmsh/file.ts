import type { MeshDraft } from '../../draft.ts'
import type { Numbers, Scanner } from '../../input/scanner.ts'
import { NumberList } from '../../number-list.ts'
import { MOST_NODES, type ElementType } from './element-types.ts'

/** What the sections of a Gmsh file share, in every version. */
export class GmshFile {
  readonly scanner: Scanner
  readonly draft: MeshDraft
  numbers: Numbers
  version = 1
  /** The nodes of the element being read. */
  readonly nodes = new Float64Array(MOST_NODES)
  /** For each dimension, the groups that stand for one partition's share of another group. */
readonly wholeOfShare = [0, 1, 2, 3].map(() => new Map<number, number>())
private readonly entityOfElement = new NumberList()
  private readonly hasPhysicalGroups = [false, false, false, false]

  constructor(scanner: Scanner, draft: MeshDraft) {
    this.scanner = scanner
    this.numbers = scanner
    this.draft = draft
  }

  readNode(label: number, parameters: number): void {
    const { numbers } = this
    this.draft.addNode(label, numbers.real(), numbers.real(), numbers.real())
    for (let parameter = 0; parameter < parameters; parameter++) numbers.real()
  }

  /** A physical tag's sign is an orientation, and 0 is no group. */
  addElement(label: number, { shape, nodes }: ElementType, entity: number, physicals: readonly number[]): void {
    const element = this.draft.addElement(label, shape, this.nodes, nodes)
    this.entityOfElement.push(entity)
    for (const physical of physicals) {
      this.hasPhysicalGroups[shape.dim] = true
      const tag = this.wholeOfShare[shape.dim].get(physical) ?? Math.abs(physical)
if (tag !== 0) this.draft.tag(element, shape.dim, tag)
    }
  }

  /** In a dimension with no physical group, the geometry's own numbers are all that tells its parts apart. */
  tagByEntityWhereUngrouped(): void {
    const { draft, hasPhysicalGroups } = this
    const entities = this.entityOfElement.values
    const dims = draft.elementDims.values
    const ungrouped = new Set<number>()
    for (let element = 0; element < dims.length; element++) {
      if (hasPhysicalGroups[dims[element]] || dims[element] === 0) continue
      ungrouped.add(dims[element])
      if (entities[element] > 0) draft.tag(element, dims[element], entities[element])
    }
    for (const dim of ungrouped) {
      if (draft.tagNames[dim].size > 0)
        draft.warnings.add(
          'The file names physical groups that no element belongs to, so the numbers of the geometry stand in for ' +
            'them. Gmsh does this in format 2.2 with "Save all elements": save without it, or in format 4.1.',
        )
      draft.tagNames[dim].clear()
    }
  }
}
