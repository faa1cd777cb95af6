import { NumberList } from '../../../mesh/number-list.ts'
import type { MeshDraft } from '../../draft.ts'
import type { ElementType } from '../../elements/type.ts'
import type { Numbers, Scanner } from '../../input/scanner.ts'
import { GMSH_TYPES, MOST_NODES } from '../../elements/gmsh-types.ts'

/** What the sections of a Gmsh file share, in every version. */
export class GmshFile {
  readonly scanner: Scanner
  readonly draft: MeshDraft
  numbers: Numbers
  version = 1
  /** The nodes of the element being read. */
  private readonly nodes = new Float64Array(MOST_NODES)
  /** For each dimension, the groups that stand for one partition's share of another group. */
  readonly wholeOfShare = [0, 1, 2, 3].map(() => new Map<number, number>())
  /** How many elements have been given their groups. */
  private grouped = 0
  /** The first element, the end, the dimension and the entity of each run with no physical group. */
  private readonly ungroupedRuns = new NumberList()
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

  typeOf(number: number): ElementType {
    const type = GMSH_TYPES.get(number)
    if (!type) throw this.scanner.fault(`Gmsh element type ${number} is not one that can be read.`)
    return type
  }

  /** Reads an element's nodes. */
  readElement(label: number, type: ElementType, isWide: boolean): void {
    const { numbers, nodes } = this
    for (let node = 0; node < type.nodes; node++) nodes[node] = isWide ? numbers.size() : numbers.int()
    this.draft.addElement(label, type, nodes)
  }

  /** Groups the elements that were read since the last call. A physical tag's sign is an orientation; 0 is no group. */
  group(dim: number, entity: number, physicals: readonly number[]): void {
    const [first, end] = [this.grouped, this.draft.elementLabels.length]
    this.grouped = end
    if (first === end) return
    if (physicals.length > 0) this.hasPhysicalGroups[dim] = true
    else if (dim > 0) for (const value of [first, end, dim, entity]) this.ungroupedRuns.push(value)
    for (const physical of physicals) {
      const tag = this.wholeOfShare[dim].get(physical) ?? Math.abs(physical)
      if (tag !== 0) this.draft.tagRange(first, end, dim, tag)
    }
  }

  /** In a dimension with no physical group, the geometry's own numbers are all that tells its parts apart. */
  tagByEntityWhereUngrouped(): void {
    const { draft } = this
    const runs = this.ungroupedRuns.values
    const ungrouped = new Set<number>()
    for (let at = 0; at < runs.length; at += 4) {
      const [first, end, dim, entity] = runs.subarray(at, at + 4)
      if (this.hasPhysicalGroups[dim]) continue
      ungrouped.add(dim)
      if (entity > 0) draft.tagRange(first, end, dim, entity)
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
