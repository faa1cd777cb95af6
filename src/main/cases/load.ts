import { mkdirSync } from 'node:fs'
import { basename, dirname, extname, join, parse, relative, resolve, sep } from 'node:path'
import { MESH_LIMITS } from '../../solver/formats/limits.ts'
import type { ReadMesh, ReadOptions } from '../../solver/formats/read-mesh.ts'
import { describeMesh } from '../../solver/mesh/describe.ts'
import { buildShape } from '../../solver/problem/shapes.ts'
import type { Case, Shape } from '../../solver/problem/case.ts'
import { MAX_TABLE_BYTES, withTables } from '../../solver/problem/impedance-table.ts'
import { MAX_CASE_BYTES, parseCase } from '../../solver/problem/parse-case.ts'
import { includesOf } from '../meshing/includes.ts'
import { isGeometry, isScript } from '../meshing/kinds.ts'
import { isStl, meshingFor, unheededSize, type MeshingOptions } from '../protocol/meshing.ts'
import type { MeshRecord } from '../protocol/records.ts'
import type { NamedBytes, SourceMesh } from '../store/meshes.ts'
import { isFile, readUserFile, writeWhole } from '../files/disk.ts'
import { inScratch } from '../files/scratch.ts'

/** The path of the file that the file at `from` calls `name`. */
export type Locate = (name: string, from: string) => string

export interface LoadOptions extends Pick<ReadOptions, 'mergeNodes' | 'unit'> {
  locate?: Locate
  allowScripts?: boolean
  /** A geometry is meshed to suit this case, or else by `meshing`. */
  problem?: Case
  meshing?: MeshingOptions
  /** `mesh.size`, for the warning that a file which is a mesh already does not heed it. */
  size?: number
}

export const CASE_EXTENSIONS = ['yaml', 'yml', 'json']

export const locateOnDisk: Locate = (name, from) => resolve(dirname(from), name)

export const isCaseFile = (path: string): boolean => CASE_EXTENSIONS.includes(extname(path).slice(1).toLowerCase())

/** Its impedance tables are read into it. The faces of an STL file have no numbers, so they are always patches. */
export function loadCase(path: string, locate = locateOnDisk): Case {
  const problem = withTables(parseCase(readUserFile(path, MAX_CASE_BYTES), basename(path)), (name) =>
    readUserFile(locate(name, path), MAX_TABLE_BYTES),
  )
  const { mesh } = problem
  return 'file' in mesh && isStl(mesh.file) ? { ...problem, mesh: { ...mesh, patches: mesh.patches ?? {} } } : problem
}

export function shapeMesh(shape: Shape): SourceMesh {
  const mesh = buildShape(shape)
  return { name: shape.shape, format: 'built-in shape', info: describeMesh(mesh), warnings: [], mesh, files: [] }
}

/** Reads a mesh, and notes which companions it asked for. */
async function meshFromBytes(
  main: NamedBytes,
  { mergeNodes = false, unit, size }: LoadOptions,
  findCompanion?: (name: string) => Uint8Array | undefined,
): Promise<SourceMesh> {
  const { readMesh } = await import('../../solver/formats/read-mesh.ts')
  const files = [main]
  const companions = (name: string): Uint8Array | undefined => {
    const bytes = findCompanion?.(name)
    if (bytes && !files.some((file) => file.name === name)) files.push({ name, bytes })
    return bytes
  }
  const source = sourceOf(readMesh(main, { companions, mergeNodes, unit }), files, mergeNodes)
  return size === undefined ? source : { ...source, warnings: [unheededSize(main.name), ...source.warnings] }
}

function sourceOf({ mending: _mending, ...read }: ReadMesh, files: NamedBytes[], isMerged: boolean): SourceMesh {
  return { name: files[0].name, ...read, isMerged, info: describeMesh(read.mesh), files }
}

/** Its files are the mesh that Gmsh made, the geometry, and then what that includes. */
async function meshFromGeometry(
  files: NamedBytes[],
  { unit, meshing }: Pick<MeshRecord, 'unit' | 'meshing'>,
  { mergeNodes }: LoadOptions,
  unmerged?: ReadMesh,
): Promise<SourceMesh> {
  const source =
    unmerged && !mergeNodes ? sourceOf(unmerged, files, false) : await meshFromBytes(files[0], { mergeNodes })
  const warnings = [...(meshing?.warnings ?? []), ...source.warnings]
  const mesh = meshing?.hasTrueFacets ? { ...source.mesh, hasTrueFacets: true } : source.mesh
  return { ...source, mesh, name: files[1].name, files, unit, isGeometry: true, meshing, warnings }
}

export async function loadMesh(path: string, options: LoadOptions = {}): Promise<SourceMesh> {
  const { locate = locateOnDisk, problem, allowScripts } = options
  const read = (file: string): Uint8Array => readUserFile(file, MESH_LIMITS.bytes)
  const main = { name: basename(path), bytes: read(path) }
  if (!isGeometry(path))
    return meshFromBytes(main, options, (name) => (isFile(locate(name, path)) ? read(locate(name, path)) : undefined))
  const { meshWithGmsh } = await import('../meshing/geometry.ts')
  const wanted = problem ? meshingFor(problem) : (options.meshing ?? {})
  const meshed = await meshWithGmsh(path, { ...wanted, allowScript: allowScripts })
  const { bytes, read: unmerged, unit, warnings, hasTrueFacets } = meshed
  const included = (isScript(path) ? includesOf(path) : []).map((file) => ({
    name: relative(dirname(path), file).replaceAll(sep, '/'),
    bytes: read(file),
  }))
  const files = [{ name: `${parse(path).name}.msh`, bytes }, main, ...included]
  return meshFromGeometry(files, { unit, meshing: { options: wanted, warnings, hasTrueFacets } }, options, unmerged)
}

/** Reads a stored mesh's files again. Given a case, it meshes a geometry again too. */
export function rereadMesh(record: MeshRecord, files: NamedBytes[], options: LoadOptions): Promise<SourceMesh> {
  if (!record.isGeometry)
    return meshFromBytes(files[0], options, (name) => files.find((file) => file.name === name)?.bytes)
  if (!options.problem) return meshFromGeometry(files, record, options)
  return inScratch((folder) => loadMesh(layOut(files.slice(1), folder)[0], options))
}

/** Writes files so deep in `folder` that none of their names leads out of it, and gives their paths. */
function layOut(files: NamedBytes[], folder: string): string[] {
  const depth = Math.max(...files.map(({ name }) => name.split('..').length - 1))
  return files.map(({ name, bytes }) => {
    const path = join(folder, 'in/'.repeat(depth), name)
    mkdirSync(dirname(path), { recursive: true })
    writeWhole(path, [bytes])
    return path
  })
}

/** The mesh of the case that was read from `casePath`. */
export async function loadMeshOf(problem: Case, casePath: string, options: LoadOptions = {}): Promise<SourceMesh> {
  const { mesh } = problem
  const { locate = locateOnDisk } = options
  return 'shape' in mesh ? shapeMesh(mesh) : loadMesh(locate(mesh.file, casePath), { ...mesh, ...options, problem })
}
