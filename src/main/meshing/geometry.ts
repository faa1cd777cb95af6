import { copyFile, stat } from 'node:fs/promises'
import { basename, join, resolve } from 'node:path'
import type { LengthUnit } from '../../solver/formats/draft.ts'
import { checkLimit, MESH_LIMITS } from '../../solver/formats/limits.ts'
import { InputError } from '../../solver/input-error.ts'
import { decodeText } from '../../solver/text/decode.ts'
import { inScratch } from '../files/scratch.ts'
import { isStl, type MeshingOptions } from '../protocol/meshing.ts'
import { bodiesOf } from './bodies.ts'
import { mayMergeMesh, setsOwnSizes } from './includes.ts'
import { isGeometry, isIges, isScript } from './kinds.ts'
import type { Workplace } from './run-gmsh.ts'
import { importCad, INCLUDE_SCRIPT, LABELS_FILE } from './scripts.ts'
import { fillStl } from './stl/fill.ts'
import { surveyModel } from './survey.ts'
import { meshUntilSound } from './tries.ts'
import type { GroupName, Meshed } from './written.ts'

/** In millimetres, tried in turn until the faces enclose something. IGES nearly always holds loose faces, STEP seldom. */
const SEWING_GAPS = [1e-3, 0.05]

export interface GeometryOptions extends MeshingOptions {
  /** The user's consent to run a .geo file. */
  readonly allowScript?: boolean
  readonly signal?: AbortSignal
}

export interface MeshedGeometry extends Meshed {
  /** Known for STEP and IGES. */
  readonly unit?: LengthUnit
  /** Whether all its faces are flat, and none came from a mesh. */
  readonly hasTrueFacets?: boolean
}

/** Meshes a .geo, STEP, IGES or STL file with the user's own Gmsh. */
export async function meshWithGmsh(path: string, options: GeometryOptions = {}): Promise<MeshedGeometry> {
  try {
    await checkRequest(path, options)
    const mesh = isStl(path) ? fillStl : isScript(path) ? meshGeo : meshCad
    return await inScratch((folder) => mesh(resolve(path), options, { folder, signal: options.signal }))
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${basename(path)}: ${error.message}`) : error
  }
}

async function checkRequest(path: string, { cellSize, allowScript }: GeometryOptions): Promise<void> {
  if (!isGeometry(path)) throw new InputError('This is not a .geo, STEP, IGES or STL file.')
  if (isScript(path) && !allowScript)
    throw new InputError('A .geo file can run any command on this computer, so it is meshed only with your consent.')
  if (cellSize !== undefined && !(cellSize > 0 && cellSize < Infinity))
    throw new InputError(`The cell size must be above 0, but is ${cellSize}.`)
  const found = await stat(path).catch(() => undefined)
  if (!found?.isFile()) throw new InputError('There is no such file.')
  checkLimit(found.size, MESH_LIMITS.bytes, 'bytes')
}

async function meshGeo(path: string, options: MeshingOptions, place: Workplace): Promise<MeshedGeometry> {
  const workplace = { ...place, path }
  const survey = await surveyModel(INCLUDE_SCRIPT, workplace)
  const meshed = await meshUntilSound({ survey, options, workplace, hasOwnSizes: setsOwnSizes(path), names: [] })
  return { ...meshed, hasTrueFacets: survey.isFlat && !mayMergeMesh(path) }
}

async function meshCad(path: string, options: MeshingOptions, workplace: Workplace): Promise<MeshedGeometry> {
  const { unit = 'mm' } = options
  // CAD goes by a plain name in an empty folder: Gmsh would run an unknown ending, or NAME.opt, as a script.
  const copy = isIges(path) ? 'model.iges' : 'model.step'
  await copyFile(path, join(workplace.folder, copy))
  const [first, ...wider] = isIges(path) ? SEWING_GAPS : [undefined, ...SEWING_GAPS]
  let gap = first
  let survey = await surveyModel(importCad(copy, unit, gap), workplace)
  for (const next of wider)
    if (survey.isHollow) survey = await surveyModel(importCad(copy, unit, (gap = next)), workplace)
  if (gap && survey.entities.filter(({ dim }) => dim === 3).length === 1) {
    const bodies = bodiesOf(survey.faces, survey.diagonal)
    if (bodies.length > 1) survey = await surveyModel(importCad(copy, unit, gap, bodies), workplace)
  }
  const names = namesIn(decodeText((await survey.run.output(LABELS_FILE)) ?? new Uint8Array()))
  const meshed = await meshUntilSound({ survey, options, workplace, hasOwnSizes: false, names })
  return { ...meshed, unit, hasTrueFacets: survey.isFlat }
}

/** A CAD label is a path through the assembly. Its last part is the name, unless the exporter made it up. */
function namesIn(labels: string): GroupName[] {
  return Array.from(labels.matchAll(/^([123]) (\d+) (?:.*\/)?([^/\r\n]+)$/gm))
    .map(([, dim, tag, name]) => ({ dim: Number(dim), tag: Number(tag), name }))
    .filter(({ name }) => !/^(Open CASCADE|(SOLID|SHELL|FACE|COMPOUND|NONE|\d+|\s*)$)/.test(name))
}
