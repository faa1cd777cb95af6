import { copyFile, readFile, stat, writeFile } from 'node:fs/promises'
import { basename, extname, join, resolve } from 'node:path'
import type { LengthUnit } from '../../solver/formats/draft.ts'
import { checkLimit, MESH_LIMITS } from '../../solver/formats/limits.ts'
import { InputError } from '../../solver/input-error.ts'
import { decodeText } from '../../solver/text/decode.ts'
import { formatCount, rounded } from '../../solver/text/format.ts'
import { inScratch } from '../files/scratch.ts'
import { runGmsh } from './run-gmsh.ts'
import { finish, importCad, INCLUDE_SCRIPT, LABELS_FILE, PATH_VARIABLE, TOO_LARGE_FILE } from './scripts.ts'

/** In lower case, without the dot. */
export const GEOMETRY_EXTENSIONS: readonly string[] = ['geo', 'step', 'stp', 'iges', 'igs']

const extensionOf = (name: string): string => extname(name).slice(1).toLowerCase()

export const isGeometry = (name: string): boolean => GEOMETRY_EXTENSIONS.includes(extensionOf(name))

/** Whether meshing the file can run any command on this computer. */
export const isScript = (name: string): boolean => extensionOf(name) === 'geo'

export interface GeometryOptions {
  /** The largest cell size, in the unit of the mesh. Without it, the geometry or Gmsh decides. */
  readonly cellSize?: number
  /** A STEP or IGES file knows its own unit, and is converted to this one: millimetres unless given. */
  readonly unit?: LengthUnit
  /** The user's consent to run a .geo file. */
  readonly allowScript?: boolean
  readonly signal?: AbortSignal
}

export interface MeshedGeometry {
  /** A Gmsh file, for `readMesh`. */
  readonly bytes: Uint8Array
  /** Known for STEP and IGES. */
  readonly unit?: LengthUnit
  readonly warnings: string[]
}

/** Meshes a .geo, STEP or IGES file with the user's own Gmsh. */
export async function meshWithGmsh(path: string, options: GeometryOptions = {}): Promise<MeshedGeometry> {
  try {
    return await inScratch((folder) => meshIn(folder, resolve(path), options))
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${basename(path)}: ${error.message}`) : error
  }
}

async function meshIn(folder: string, path: string, options: GeometryOptions): Promise<MeshedGeometry> {
  const { cellSize, allowScript, signal } = options
  if (!isGeometry(path)) throw new InputError('This is not a .geo, STEP or IGES file.')
  if (isScript(path) && !allowScript)
    throw new InputError('A .geo file can run any command on this computer, so it is meshed only with your consent.')
  if (cellSize !== undefined && !(cellSize > 0 && cellSize < Infinity))
    throw new InputError(`The cell size must be above 0, but is ${cellSize}.`)
  const size = await sizeOf(path)
  if (size === undefined) throw new InputError('There is no such file.')
  checkLimit(size, MESH_LIMITS.bytes, 'bytes')

  const unit = isScript(path) ? undefined : (options.unit ?? 'mm')
  const inside = (name: string): string => join(folder, name)
  // CAD goes by a plain name in an empty folder: Gmsh would run an unknown ending, or NAME.opt, as a script.
  const isIges = extensionOf(path).startsWith('ig')
  const copy = isIges ? 'model.iges' : 'model.step'
  if (unit) await copyFile(path, inside(copy))
  await writeFile(inside('main.geo'), (unit ? importCad(copy, unit, isIges) : INCLUDE_SCRIPT) + finish(cellSize))
  const args = ['-setstring', PATH_VARIABLE, path, inside('main.geo'), '-3', '-o', inside('mesh.msh')]
  const fault = await runGmsh(args, folder, signal)

  if (await sizeOf(inside(TOO_LARGE_FILE))) {
    const across = Number(await readFile(inside(TOO_LARGE_FILE), 'utf8'))
    throw new InputError(
      `The model is ${across} ${options.unit ?? 'units'} across, and cells of ${rounded(cellSize!, 3)} could pass ` +
        `the limit of ${formatCount(MESH_LIMITS.cells)}. Check mesh.unit and the frequency.`,
    )
  }
  const meshSize = await sizeOf(inside('mesh.msh'))
  if (fault || !meshSize) throw new InputError(`Gmsh could not mesh it: ${fault ?? 'it wrote no mesh'}.`)
  checkLimit(meshSize, MESH_LIMITS.bytes, 'bytes of mesh data')
  const bytes = await readFile(inside('mesh.msh'))
  if (!unit) return { bytes, warnings: [] }
  const labels = (await sizeOf(inside(LABELS_FILE))) ? decodeText(await readFile(inside(LABELS_FILE))) : ''
  const warnings = options.unit ? [] : [`The geometry was meshed in ${unit}.`]
  return { bytes: withNames(bytes, labels), unit, warnings }
}

async function sizeOf(path: string): Promise<number | undefined> {
  const found = await stat(path).catch(() => undefined)
  return found?.isFile() ? found.size : undefined
}

/** A CAD label is a path through the assembly. Its last part is the name, unless the exporter made it up. */
function withNames(mesh: Buffer, labels: string): Buffer {
  const names = Array.from(labels.matchAll(/^([123] \d+) (?:.*\/)?([^/\r\n]+)$/gm))
    .filter(([, , name]) => !/^(Open CASCADE|(SOLID|SHELL|FACE|COMPOUND|NONE|\d+|\s*)$)/.test(name))
    .map(([, entity, name]) => `${entity} "${name}"\n`)
  const header = mesh.indexOf('\n', mesh.indexOf('$EndMeshFormat')) + 1
  const section = `$PhysicalNames\n${names.length}\n${names.join('')}$EndPhysicalNames\n`
  return Buffer.concat([mesh.subarray(0, header), Buffer.from(section), mesh.subarray(header)])
}
