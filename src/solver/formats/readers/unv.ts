import { NONE } from '../../mesh/topology.ts'
import { METRES_PER_UNIT } from '../../problem/case.ts'
import { rounded } from '../../text/format.ts'
import type { LengthUnit, MeshDraft } from '../draft.ts'
import { LAST_BEAM_TYPE, unvType } from '../elements/unv-types.ts'
import { readInts, readNode } from '../input/records.ts'
import { Scanner } from '../input/scanner.ts'
import { LabelIndex } from '../label-index.ts'
import type { MeshReader } from '../reader.ts'

const [NODE, ELEMENT] = [7, 8]

/** For each dataset of elements: where the first record has the type and the property, and a beam's extra numbers. */
const ELEMENT_LAYOUTS = new Map([
  [2412, { length: 6, type: 1, property: 2, beamExtras: 3 }],
  [780, { length: 8, type: 1, property: 3, beamExtras: 5 }],
  [71, { length: 7, type: 2, property: 3, beamExtras: 0 }],
])
const NODE_DATASETS = [2411, 781, 15]
/** For each dataset of groups, the numbers that each member takes. */
// prettier-ignore
const GROUP_LAYOUTS = new Map([[2467, 4], [2477, 4], [2452, 4], [2435, 4], [2432, 2], [2430, 2], [2429, 2], [2417, 2], [752, 2]])
const UNITS_DATASET = 164

export const unv: MeshReader = {
  format: 'UNV',
  extensions: ['unv', 'uff'],
  recognises: (head) => /^\s*-1[ \t]*[\r\n]\s*\d+[ \t]*[\r\n]/.test(head),

  read(source, draft) {
    const scanner = new Scanner(source.bytes)
    const members: [name: string, label: number][] = []
    const properties: number[] = []
    while (skipToDelimiter(scanner) && scanner.hasMore()) {
      const dataset = Number.parseInt(scanner.wordsOnLine()[0])
      const [elements, memberLength] = [ELEMENT_LAYOUTS.get(dataset), GROUP_LAYOUTS.get(dataset)]
      if (NODE_DATASETS.includes(dataset))
        while (!scanner.accept('-1')) readNode(scanner, draft, readInts(scanner, 4)[0], 3)
      else if (elements) while (!scanner.accept('-1')) readElement(scanner, draft, elements, properties)
      else if (memberLength) while (!scanner.accept('-1')) readGroup(scanner, draft, memberLength, members)
      else {
        if (dataset === UNITS_DATASET) readUnit(scanner, draft)
        skipToDelimiter(scanner)
      }
    }
    const index = new LabelIndex(draft.elementLabels.values)
    const dims = draft.elementDims.values
    const groupedDims = new Set<number>()
    for (const [name, label] of members) {
      const element = index.find(label)
      if (element === NONE) continue
      draft.addToSet(name, element)
      groupedDims.add(dims[element])
    }
    for (const dim of [1, 2, 3].filter((candidate) => !groupedDims.has(candidate))) {
      // Without groups, physical properties tell the parts apart, if there is more than one.
      if (new Set(properties.filter((_, element) => dims[element] === dim)).size < 2) continue
      properties.forEach((property, element) => dims[element] === dim && draft.tag(element, dim, property))
    }
  },
}

/** A dataset lies between two lines with -1 in their first six columns. */
function skipToDelimiter(scanner: Scanner): boolean {
  while (scanner.position < scanner.bytes.length) if (/^\s{0,5}-1\s*$/.test(scanner.line())) return true
  return false
}

function readUnit(scanner: Scanner, draft: MeshDraft): void {
  scanner.wordsOnLine()
  const perMetre = scanner.real()
  const units = Object.keys(METRES_PER_UNIT) as LengthUnit[]
  draft.unit = units.find((unit) => Math.abs(perMetre * METRES_PER_UNIT[unit] - 1) < 1e-4)
  if (!draft.unit)
    draft.warnings.add(
      `The file's unit of length is ${rounded(1 / perMetre, 6)} m, which mesh.unit cannot name. ` +
        'Export the mesh in metres.',
    )
}

function readElement(
  scanner: Scanner,
  draft: MeshDraft,
  layout: { length: number; type: number; property: number; beamExtras: number },
  properties: number[],
): void {
  const record = readInts(scanner, layout.length)
  const type = record[layout.type]
  if (type <= LAST_BEAM_TYPE) scanner.skipWords(layout.beamExtras)
  const nodes = readInts(scanner, scanner.claim(record.at(-1)!, 'nodes'))
  const found = unvType(type, nodes.length)
  if (!found) {
    draft.warnings.add(`Elements of type ${type} with ${nodes.length} nodes are not cells or faces, and are left out.`)
    return
  }
  draft.addElement(
    record[0],
    found.type,
    found.positions.map((position) => nodes[position]),
  )
  properties.push(record[layout.property])
}

function readGroup(scanner: Scanner, draft: MeshDraft, memberLength: number, members: [string, number][]): void {
  const header = scanner.wordsOnLine()
  const count = scanner.claim(scanner.wholeNumber(header.at(-1)!), 'members of a group')
  let name = scanner.line().trim()
  // After a blank line comes either the first member of a group with no name, or the name.
  if (name === '' && !isRecordNext(scanner)) name = scanner.wordsOnLine().join(' ')
  name ||= header[0]
  for (let member = 0; member < count; member++) {
    const [kind, label] = readInts(scanner, memberLength)
    if (kind === NODE) draft.addToNodeSet(name, label)
    if (kind === ELEMENT) members.push([name, label])
  }
}

function isRecordNext(scanner: Scanner): boolean {
  const words = scanner.peekLine()
  return words[0] === '-1' || (words.length > 1 && words.every((word) => /^\d+$/.test(word)))
}
