import { mkdirSync } from 'node:fs'
import { join, parse } from 'node:path'
import { InputError } from '../../solver/input-error.ts'
import type { Mesh } from '../../solver/mesh/mesh.ts'
import { prepareMesh } from '../../solver/problem/prepare-mesh.ts'
import { buildShape } from '../../solver/problem/shapes.ts'
import type { Case } from '../../solver/problem/case.ts'
import { requireCase } from '../../solver/problem/parse-case.ts'
import { forecast, type Forecast } from '../../solver/study/forecast.ts'
import { fileNameOf } from '../../solver/text/file-name.ts'
import { examplePath, listExamples } from '../cases/examples.ts'
import { loadCase, loadMeshOf, rereadMesh, shapeMesh } from '../cases/load.ts'
import { keepMesh, loadOptionsOf, openPath, openUpload } from '../cases/open.ts'
import { saveCase } from '../cases/save-case.ts'
import { asOneFile } from '../cases/zip.ts'
import type { MeshRecord, Opened, StepAddress } from '../protocol/records.ts'
import type { ExportFormat } from '../protocol/requests.ts'
import { addProbe } from '../runs/add-probe.ts'
import { compareSteps } from '../runs/compare.ts'
import { createRun } from '../runs/create-run.ts'
import { exportRun } from '../runs/export-run.ts'
import { hasLostCurvature } from '../store/meshes.ts'
import type { Store } from '../store/store.ts'

/** A `Model` as the page sent it. */
interface UncheckedModel {
  case?: unknown
  mesh?: string
}

function meshIdOf({ mesh }: UncheckedModel): string {
  if (mesh === undefined) throw new InputError('mesh.file has not been imported. Import the mesh first.')
  return mesh
}

function meshOf(store: Store, { mesh }: Case, model: UncheckedModel): Mesh {
  if ('shape' in mesh) return buildShape(mesh)
  const { id, name, isGeometry, unit } = store.meshes.record(meshIdOf(model))
  // CAD has its true size whatever the case's unit, so its mesh is good only in the unit that it was made in.
  if (isGeometry && unit && unit !== (mesh.unit ?? 'm'))
    throw new InputError(
      `${name} was meshed in ${unit}, but mesh.unit is ${mesh.unit ?? 'm'}. Mesh it again, or set the unit back.`,
    )
  return store.meshes.mesh(id)
}

/** The mesh as the command line would read it for this case, with the same nodes merged and the same warnings. */
async function meshToRun(store: Store, { mesh }: Case, model: UncheckedModel): Promise<MeshRecord> {
  if ('shape' in mesh) return keepMesh(store, shapeMesh(mesh))
  const record = store.meshes.record(meshIdOf(model))
  const isMergedAlike = record.isMerged === undefined || record.isMerged === Boolean(mesh.mergeNodes)
  const isCurrent =
    !record.unit && isMergedAlike && (record.isGeometry || mesh.size === undefined) && !hasLostCurvature(record)
  return isCurrent ? record : keepMesh(store, await rereadMesh(record, store.meshes.files(record.id), mesh))
}

/** Lets `write` make its files in `folder`, and gives the path of one file that holds them. */
function forDownload(folder: string, name: string, extension: string, write: (path: string) => void): string {
  const files = join(folder, 'files')
  mkdirSync(files)
  write(join(files, `${fileNameOf(name)}.${extension}`))
  return asOneFile(files, join(folder, `${fileNameOf(name)}.zip`))
}

/** The work that is too slow for the API's thread. Bulk data passes through the store or files, never as arguments. */
export const tasks = {
  openPath,
  openUpload,
  addProbe,
  compareSteps,
  exportRun,
  listExamples: (_store: Store) => listExamples(),
  tidy: (store: Store) => store.tidy(),

  async openExample(store: Store, id: string): Promise<Opened> {
    const problem = loadCase(examplePath(id))
    return { kind: 'case', case: problem, mesh: keepMesh(store, await loadMeshOf(problem, examplePath(id))) }
  },

  buildShape(store: Store, shape: unknown): MeshRecord {
    const { mesh } = requireCase({ mesh: shape, wavenumber: 1 })
    if (!('shape' in mesh)) throw new InputError('mesh.shape is missing.')
    return keepMesh(store, shapeMesh(mesh))
  },

  async rereadMesh(store: Store, id: string, options: unknown): Promise<MeshRecord> {
    const [record, files] = [store.meshes.record(id), store.meshes.files(id)]
    return files.length > 0 ? keepMesh(store, await rereadMesh(record, files, loadOptionsOf(options))) : record
  },

  forecast(store: Store, model: UncheckedModel): Forecast {
    const problem = requireCase(model.case)
    return forecast(problem, prepareMesh(meshOf(store, problem, model), problem.mesh))
  },

  async createRun(store: Store, model: UncheckedModel, owner: string): Promise<string> {
    // Refuses now what the solver would refuse later, while the user is still looking at the form.
    tasks.forecast(store, model)
    const problem = requireCase(model.case)
    const mesh = await meshToRun(store, problem, model)
    return createRun(store, { problem, mesh: mesh.id, fallbackName: parse(mesh.name).name }, owner)
  },

  saveCase: (store: Store, model: UncheckedModel, path: string) =>
    saveCase(store, requireCase(model.case), model.mesh, path),

  downloadCase: (store: Store, model: UncheckedModel, folder: string): string =>
    forDownload(folder, requireCase(model.case).name ?? 'case', 'yaml', (path) => tasks.saveCase(store, model, path)),

  downloadRun: (store: Store, address: StepAddress, format: ExportFormat, folder: string, view?: string): string =>
    forDownload(folder, store.runs.header(address.run).name, format, (path) =>
      exportRun(store, address, format, path, view),
    ),
}

export type Tasks = typeof tasks
