import { NumberList } from '../../../mesh/number-list.ts'
import { NONE } from '../../../mesh/topology.ts'
import { minus, plus } from '../../../mesh/vector.ts'
import { quoted } from '../../../text/phrases.ts'
import { LEFT_OUT, type MeshDraft } from '../../draft.ts'
import { cylindrical, frame, spherical, vectorFrom, type Placement } from '../../frame.ts'
import { LabelIndex } from '../../label-index.ts'
import type { Block } from './deck.ts'
import { abaqusType, type AbaqusType } from './element-types.ts'

const GENERATORS = /^(NGEN|NFILL|NCOPY|NMAP|ELGEN|ELCOPY)$/
const FULL_LINE = 16
const UNMOVED: Placement = (point) => point

/** The nodes or the elements that one block added to the draft. */
export interface Range {
  readonly first: number
  readonly end: number
}

/** Finds a body's nodes or elements, which are consecutive in the draft, by the body's own numbers. */
class Numbering {
  private readonly index: LabelIndex
  private readonly first: number

  constructor(labels: ArrayLike<number>, first: number) {
    this.index = new LabelIndex(Float64Array.from(labels))
    this.first = first
  }

  find(label: number): number {
    const found = this.index.find(label)
    return found === NONE ? NONE : this.first + found
  }

  findRange(first: number, last: number, step: number): number[] {
    return Array.from(this.index.findRange(first, last, step), (found) => this.first + found)
  }
}

/** The nodes and elements of one instance, or of the model outside all parts. In the draft, a node's label is its index. */
export class Body {
  readonly nodes: Numbering
  readonly elements: Numbering
  readonly ranges = new Map<Block, Range>()
  private readonly draft: MeshDraft
  private readonly types: AbaqusType[]

  /** `types` gets the type of each element, by its index in the draft. */
  constructor(blocks: Block[], draft: MeshDraft, types: AbaqusType[], place = UNMOVED) {
    this.draft = draft
    this.types = types
    const generator = blocks.find(({ keyword }) => GENERATORS.test(keyword))
    if (generator) throw generator.fault('cannot be read. Write the input file with every node and element listed.')

    const firstNode = draft.nodeLabels.length
    const labels: number[] = []
    let system = UNMOVED
    for (const block of blocks) {
      if (block.keyword === 'SYSTEM') system = readSystem(block)
      if (block.keyword === 'NODE') this.readNodes(block, labels, (point) => place(system(point)))
    }
    this.nodes = new Numbering(labels, firstNode)

    const firstElement = draft.elementLabels.length
    for (const block of blocks) if (block.keyword === 'ELEMENT') this.readElements(block)
    this.elements = new Numbering(draft.elementLabels.values.subarray(firstElement), firstElement)
  }

  private readNodes(block: Block, labels: number[], place: Placement): void {
    const { draft } = this
    const first = draft.nodeLabels.length
    const unplacedPoints = (draft.unplacedPoints ??= new NumberList())
    // Abaqus measures the last spherical angle up from the xy plane.
    const elevated: Placement = ([r, azimuth, elevation]) => spherical([r, 90 - elevation, azimuth])
    const system = block.parameters.get('SYSTEM')?.toUpperCase()
    const toCartesian = system === 'C' ? cylindrical : system === 'S' ? elevated : UNMOVED
    for (const { fields, scanner } of block.rows()) {
      if (fields.length === 0) continue
      labels.push(scanner.wholeNumber(fields[0]))
      const point = fields.slice(1, 4).map((field) => (field ? scanner.number(field) : 0))
      const unplaced = toCartesian(vectorFrom(point, 0))
      unplacedPoints.append(unplaced)
      draft.addNode(draft.nodeLabels.length, ...place(unplaced))
    }
    this.ranges.set(block, { first, end: draft.nodeLabels.length })
  }

  private readElements(block: Block): void {
    const { draft } = this
    const name = block.need('TYPE').toUpperCase()
    const type = abaqusType(name)
    if (!type) {
      draft.warnings.add(`Elements of type ${quoted(name)} are not known as cells or faces, and are left out.`)
      return
    }
    if (type.isAxisymmetric) draft.warnings.add('The elements are axisymmetric, but the mesh is solved as a plane one.')
    const first = draft.elementLabels.length
    let record: string[] = []
    for (const { fields, endsInComma, scanner } of block.rows()) {
      record = record.concat(fields)
      const runsOn = endsInComma && record.length >= FULL_LINE
      if (record.length <= (runsOn ? type.longest.nodes : type.nodes)) continue
      // A line's middle node comes between its ends.
      const given = type.shape.dim === 1 ? [record[1], record[type.nodes]] : record.slice(1, 1 + type.shape.corners)
      const label = scanner.wholeNumber(record[0])
      const nodes = given.map((field) => this.nodes.find(scanner.wholeNumber(field)))
      if (nodes.includes(NONE))
        throw scanner.fault(`element ${label} uses node ${given[nodes.indexOf(NONE)]}, which is not in the file.`)
      const shape = record.length > FULL_LINE ? type.longest : type.shape
      // A node that is not a corner may be left out, with 0 or a blank.
      for (let node = shape.corners; node < shape.nodes && shape.places; node++) {
        const number = record[1 + node] ? scanner.wholeNumber(record[1 + node]) : 0
        nodes.push(number === 0 ? LEFT_OUT : this.nodes.find(number))
      }
      this.types[draft.addElement(label, shape, nodes)] = type
      record = []
    }
    if (record.length > 0) throw block.fault(`ends before element ${quoted(record[0])} has its ${type.nodes} nodes.`)
    this.ranges.set(block, { first, end: draft.elementLabels.length })
  }
}

/** The local system for the nodes that follow: its origin, a point on its x axis and one in its xy plane. */
function readSystem(block: Block): Placement {
  const [first = [], second] = block.numbers()
  const origin = vectorFrom(first, 0)
  if (first.length <= 3) return (point) => plus(point, origin)
  const [x, y, z] = minus(vectorFrom(first, 3), origin)
  // With only two points, z stays as it is.
  const placement = second
    ? frame(origin, 0, [x, y, z], minus(vectorFrom(second, 0), origin))
    : frame(origin, 2, [0, 0, 1], [x, y, 0])
  if (!placement) throw block.fault('has its points on one line.')
  return placement
}
