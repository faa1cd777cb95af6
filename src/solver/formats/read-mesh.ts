import { isUtf8 } from 'node:buffer'
import { InputError } from '../input-error.ts'
import type { Mesh } from '../mesh/mesh.ts'
import type { Mending } from '../mesh/validity.ts'
import { quoted } from '../text/phrases.ts'
import { cleanMesh } from './clean/index.ts'
import { firstFew } from './clean/wording.ts'
import { MeshDraft, type LengthUnit } from './draft.ts'
import type { Companions } from './input/companions.ts'
import { MeshSource } from './input/source.ts'
import type { MeshReader } from './reader.ts'
import { abaqus } from './readers/abaqus/index.ts'
import { comsol } from './readers/comsol.ts'
import { freefem } from './readers/freefem.ts'
import { gmsh } from './readers/gmsh/index.ts'
import { medit } from './readers/medit.ts'
import { nastran } from './readers/nastran/index.ts'
import { netgen } from './readers/netgen.ts'
import { tetgen } from './readers/tetgen.ts'
import { unv } from './readers/unv.ts'
import { legacyVtk } from './readers/vtk/legacy.ts'
import { vtu } from './readers/vtk/vtu.ts'

export interface ReadOptions {
  readonly companions?: Companions
  /** Joins parts that touch without sharing nodes. */
  readonly mergeNodes?: boolean
  /** The unit that the coordinates will be taken in, metres unless given. A file that states another gets a warning. */
  readonly unit?: LengthUnit
}

export interface ReadMesh {
  /** In the file's unit. */
  readonly mesh: Mesh
  readonly format: string
  readonly warnings: string[]
  /** How many nodes `mergeNodes` would remove. Above zero, the merge is worth offering. */
  readonly mergeableNodes: number
  /** What was done about inverted curved cells. Its warnings are among the others. */
  readonly mending: Mending
  /** The unit of length, where the file states one. */
  readonly unit?: LengthUnit
}

/** Those that are surest of their content come first. */
const READERS: readonly MeshReader[] = [
  legacyVtk,
  vtu,
  gmsh,
  medit,
  netgen,
  comsol,
  unv,
  abaqus,
  nastran,
  tetgen,
  freefem,
]

const HEAD_BYTES = 2 ** 16
const SURFACE_EXTENSIONS = ['stl', 'obj', 'ply', 'off', 'vtp']

/** In lower case, without the dot. Each may be followed by `.gz`. */
export const MESH_EXTENSIONS: readonly string[] = [...new Set(READERS.flatMap(({ extensions }) => extensions))]

/** Reads a mesh file of any known format. A fault in it is an InputError that starts with the file's name. */
export function readMesh(file: { name: string; bytes: Uint8Array }, options: ReadOptions = {}): ReadMesh {
  let source: MeshSource | undefined
  try {
    source = new MeshSource(file.name, file.bytes, options.companions)
    const reader = chooseReader(source)
    const draft = new MeshDraft()
    reader.read(source, draft)
    const { unit, warnings } = draft
    // Salome and others write metres whatever the numbers mean, so only another unit is worth believing.
    if (unit && unit !== 'm' && unit !== options.unit)
      warnings.add(`The file gives its lengths in ${unit}, so the case needs mesh.unit: ${unit}.`)
    for (const note of missingIncludes(source)) warnings.add(note)
    const cleaned = cleanMesh(draft, options.mergeNodes ?? false)
    for (const note of garbledNames(cleaned.mesh, source)) warnings.add(note)
    return { ...cleaned, format: reader.format, warnings: [...warnings], unit }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    throw new InputError([`${file.name}:`, ...missingIncludes(source), error.message].join(' '))
  }
}

/** Text that is not Unicode is taken as Windows-1252. Another code page then gives runs of accents and symbols. */
function garbledNames({ boundaries, regions }: Mesh, { bytes }: MeshSource): string[] {
  const isOdd = (run: string): boolean => run.length > 2 || /\P{L}/u.test(run)
  const names = [...boundaries, ...regions]
    .map(({ name }) => name)
    .filter((name) => name.match(/\P{ASCII}{2,}/gu)?.some(isOdd) && !isUtf8(bytes) && !bytes.includes(name))
  return names.length > 0
    ? [`Read as Windows-1252, these names may be garbled: ${firstFew(names.map(quoted))}. Save the file as UTF-8.`]
    : []
}

function missingIncludes(source?: MeshSource): string[] {
  const names = Array.from(source?.missing ?? [], quoted)
  return names.length > 0 ? [`What it includes from ${firstFew(names)} is missing: the file was not found.`] : []
}

function chooseReader({ bytes, extension }: MeshSource): MeshReader {
  const head = bytes.toString('latin1', 0, HEAD_BYTES)
  if (head.trim() === '' && bytes.length <= HEAD_BYTES) throw new InputError('The file is empty.')
  if (head.startsWith('version https://git-lfs'))
    throw new InputError('This is a Git LFS pointer, not the mesh. Fetch the mesh with `git lfs pull`.')
  const reader =
    READERS.find((candidate) => candidate.recognises(head, extension)) ??
    READERS.find(({ extensions }) => extensions.includes(extension))
  if (reader) return reader
  if (SURFACE_EXTENSIONS.includes(extension))
    throw new InputError('This format holds only a surface. A volume mesh is needed: fill it with tetrahedra in Gmsh.')
  throw new InputError(`This is not a mesh in a known format: ${READERS.map(({ format }) => format).join(', ')}.`)
}
