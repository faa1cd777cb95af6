import { elementType, type ElementType } from './element-types.ts'
import type { GmshFile } from './file.ts'

/** Counts are text even in a binary file. */
function readCount({ scanner }: GmshFile, what: string): number {
  const count = scanner.count(what, 8)
  if (scanner.isBinary) scanner.skipLine()
  return count
}

export function readNodes2(file: GmshFile, isParametric: boolean): void {
  const { numbers } = file
  for (let left = readCount(file, 'nodes'); left > 0; left--) {
    file.readNode(numbers.int(), 0)
    if (!isParametric) continue
    const dim = numbers.int()
    numbers.int() // the entity
    if (dim === 1 || dim === 2) for (let parameter = 0; parameter < dim; parameter++) numbers.real()
  }
}

export function readElements2(file: GmshFile): void {
  const { scanner, numbers } = file
  for (let left = readCount(file, 'elements'); left > 0;) {
    if (scanner.isBinary) {
      const type = elementType(numbers.int(), scanner)
      const count = scanner.claim(numbers.int(), 'elements', 4 * type.nodes)
      const tags = numbers.int()
      for (let element = 0; element < count; element++) readElement(file, numbers.int(), type, tags)
      left -= count
    } else {
      const label = scanner.int()
      const type = elementType(scanner.int(), scanner)
      readElement(file, label, type, file.version < 2 ? 3 : scanner.int())
      left--
    }
  }
}

/** The tags after the first two tell of partitions or, in version 1, give the number of nodes. */
function readElement(file: GmshFile, label: number, type: ElementType, tags: number): void {
  const { numbers, nodes } = file
  const physical = tags > 0 ? numbers.int() : 0
  const entity = tags > 1 ? numbers.int() : 0
  for (let tag = 2; tag < tags; tag++) numbers.int()
  for (let node = 0; node < type.nodes; node++) nodes[node] = numbers.int()
  file.addElement(label, type, entity, physical === 0 ? [] : [physical])
}
