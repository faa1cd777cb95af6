import { quoted } from '../../../text/phrases.ts'
import { BinaryNumbers } from '../../input/binary.ts'
import { Scanner } from '../../input/scanner.ts'
import type { MeshReader } from '../../reader.ts'
import { GmshFile } from './file.ts'
import { readElements2, readNodes2 } from './version2.ts'
import { Version4 } from './version4.ts'

export const gmsh: MeshReader = {
  format: 'Gmsh',
  extensions: ['msh', 'msh1', 'msh2', 'msh22', 'msh4', 'msh40', 'msh41', 'gmsh'],
  recognises: (head) => /^[ \t]*\$(MeshFormat|NOD)[ \t]*$/im.test(head),

  read(source, draft) {
    const scanner = new Scanner(source.bytes)
    const file = new GmshFile(scanner, draft)
    const version4 = new Version4(file)
    const sections = new Map<string, () => void>([
      ['meshformat', () => readFormat(file)],
      ['physicalnames', () => readNames(file)],
      ['entities', () => version4.readEntities(false)],
      ['partitionedentities', () => version4.readEntities(true)],
      ['nod', () => readNodes2(file, false)],
      ['nodes', () => (file.version < 4 ? readNodes2(file, false) : version4.readNodes())],
      ['parametricnodes', () => readNodes2(file, true)],
      ['elm', () => readElements2(file)],
      ['elements', () => (file.version < 4 ? readElements2(file) : version4.readElements())],
    ])
    while (scanner.hasMore()) {
      const heading = scanner.line().trim()
      if (!heading.startsWith('$')) continue
      const name = heading.slice(1)
      const read = sections.get(name.toLowerCase())
      if (read) {
        read()
        scanner.expect(`$End${name}`)
      } else skipSection(scanner, name)
    }
    file.tagByEntityWhereUngrouped()
    if (version4.hasVolumes && !draft.elementDims.values.includes(3))
      draft.warnings.add(
        'The geometry has a volume, but only a flat face of it was saved, which is read as a 2D mesh. ' +
          'For the volume, give it a physical group and mesh in 3D.',
      )
  },
}

function readFormat(file: GmshFile): void {
  const { scanner } = file
  file.version = scanner.real()
  if (!((file.version >= 1 && file.version < 3) || (file.version >= 4 && file.version < 5)))
    throw scanner.fault(`Gmsh format ${file.version} cannot be read. Save the mesh in format 4.1 or 2.2.`)
  const isBinary = scanner.int() !== 0
  const width = scanner.int()
  if (!isBinary) return
  if (width !== 4 && width !== 8) throw scanner.unexpected('a data size of 4 or 8', String(width))
  scanner.skipLine()
  const littleEndian = scanner.bytes[scanner.position] === 1
  file.numbers = new BinaryNumbers(scanner, { littleEndian, int: 4, size: width, real: file.version < 4 ? width : 8 })
  if (file.numbers.int() !== 1) throw scanner.fault('the mark that gives the byte order is damaged.')
}

/** Before version 2.1 a name had no dimension, and held in all of them. */
function readNames({ scanner, draft, wholeOfShare }: GmshFile): void {
  for (let left = scanner.count('physical names'); left > 0; left--) {
    scanner.hasMore()
    const line = scanner.line().trim()
    const [, dim, tag, name] = /^(?:([0-3])\s+)?-?(\d+)\s+(\S.*)$/s.exec(line) ?? []
    if (!tag) throw scanner.unexpected('a dimension, a number and a name', line)
    // A share that belongs to several partitions is a cut between them, and in no group.
    const [, others, whole] = /^"_part\{\d+([\d,]*)\}_physical\{(\d+)\}/.exec(name) ?? []
    if (dim && whole) wholeOfShare[+dim].set(+tag, others ? 0 : +whole)
    else
      for (const names of dim ? [draft.tagNames[+dim]] : draft.tagNames)
        names.set(+tag, name.replace(/^"(.*)"$/s, '$1'))
  }
}

function skipSection(scanner: Scanner, name: string): void {
  const { bytes } = scanner
  const end = `$end${name}`.toLowerCase()
  for (let at = bytes.indexOf('$', scanner.position); at >= 0; at = bytes.indexOf('$', at + 1)) {
    if (bytes.toString('latin1', at, at + 4).toLowerCase() !== '$end') continue
    scanner.position = at
    if (scanner.accept(end)) return
  }
  throw scanner.fault(`the section ${quoted(`$${name}`)} has no end. Is the file cut short?`)
}
