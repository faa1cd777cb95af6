import type { ElementType } from '../../elements/type.ts'
import { checkLimit, MESH_LIMITS } from '../../limits.ts'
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
  // Elements come in long runs with the same tags, and a run is grouped at once.
  let run = { dim: 0, physical: 0, entity: 0 }
  const endRun = (): void => file.group(run.dim, run.entity, run.physical === 0 ? [] : [run.physical])
  const readElement = (label: number, type: ElementType, tags: number): void => {
    const physical = tags > 0 ? numbers.int() : 0
    const entity = tags > 1 ? numbers.int() : 0
    // Further tags tell of partitions or, in version 1, give the number of nodes.
    for (let tag = 2; tag < tags; tag++) numbers.int()
    if (physical !== run.physical || entity !== run.entity || type.dim !== run.dim) {
      endRun()
      run = { dim: type.dim, physical, entity }
    }
    file.readElement(label, type, false)
  }

  let left = readCount(file, 'elements')
  checkLimit(left, MESH_LIMITS.cells, 'elements')
  file.draft.reserveElements(left, 4 * left)
  while (left > 0) {
    if (scanner.isBinary) {
      const type = file.typeOf(numbers.int())
      const count = scanner.claim(numbers.int(), 'elements', 4 * type.nodes)
      const tags = numbers.int()
      for (let element = 0; element < count; element++) readElement(numbers.int(), type, tags)
      left -= count
    } else {
      readElement(scanner.int(), file.typeOf(scanner.int()), file.version < 2 ? 3 : scanner.int())
      left--
    }
  }
  endRun()
}
