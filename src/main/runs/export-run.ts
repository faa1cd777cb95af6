import { existsSync, mkdirSync, rmSync } from 'node:fs'
import { join, parse } from 'node:path'
import { writeGmsh } from '../../solver/formats/write-gmsh.ts'
import { writePvd } from '../../solver/formats/write-pvd.ts'
import { writeVtu } from '../../solver/formats/write-vtu.ts'
import { InputError } from '../../solver/input-error.ts'
import { scaledMesh } from '../../solver/mesh/curvature.ts'
import { METRES_PER_UNIT } from '../../solver/problem/case.ts'
import { BYTE_ORDER_MARK, directivityRows, responseRows, toCsv, type Cell } from '../../solver/report/csv.ts'
import { checkWritable, replaceFile, writeWhole } from '../files/disk.ts'
import type { Run, StepAddress } from '../protocol/records.ts'
import type { ExportFormat } from '../protocol/requests.ts'
import { reportOf } from '../report/report.ts'
import { writeArchive } from '../store/archive.ts'
import type { Store } from '../store/store.ts'
import { figureRows } from './figure-rows.ts'

/** `view` is for a report: see `reportOf`. */
export function exportRun(store: Store, address: StepAddress, format: ExportFormat, path: string, view?: string): void {
  const run = store.run(address.run)
  switch (format) {
    case 'html':
      return writeWhole(path, [reportOf(store, address, view)])
    case 'vtu':
      return writeWhole(path, writeVtu(store.steps.load(address)))
    case 'pvd':
      return exportSeries(store, run, address.result, path)
    case 'msh': {
      // In the case's own unit, so that it can take the place of the mesh that the case began with.
      const { mesh } = store.steps.load(address).field
      const metres = METRES_PER_UNIT[run.case.mesh.unit ?? 'm']
      return writeWhole(path, writeGmsh(scaledMesh(mesh, 1 / metres)))
    }
    case 'csv':
      return writeCsv(path, run.frequencyCount > 1 ? responseRows(run.results) : figureRows(run))
    case 'steps.csv':
      return writeCsv(path, figureRows(run))
    case 'polar.csv':
      if (!run.results.some(({ steps }) => steps.at(-1)?.farField))
        throw new InputError(
          `Run "${run.run}" has no far field. The case needs the key farField, and an open boundary.`,
        )
      return writeCsv(path, directivityRows(run.results))
    case 'json':
      return writeWhole(path, [JSON.stringify(run, undefined, 2), '\n'])
    case 'hwrun':
      return replaceFile(path, (temporary) => writeArchive(store, run.run, temporary))
  }
}

const writeCsv = (path: string, rows: Cell[][]): void => writeWhole(path, [BYTE_ORDER_MARK, toCsv(rows)])

/** The steps of one frequency; or, for a sweep with none chosen, the last step of each. They go in a new folder. */
function exportSeries(store: Store, { run, results }: Run, chosen: number | undefined, path: string): void {
  checkWritable(path)
  const { result, step: lastStep } = store.steps.find({ run, result: chosen })
  const frames =
    chosen === undefined && results.length > 1
      ? results.map(({ frequency }, index) => ({ time: frequency, address: { run, result: index } }))
      : Array.from({ length: lastStep + 1 }, (_, step) => ({ time: step, address: { run, result, step } }))
  const { dir, name } = parse(path)
  let folder = `${name}-frames`
  for (let attempt = 2; existsSync(join(dir, folder)); attempt++) folder = `${name}-frames-${attempt}`
  mkdirSync(join(dir, folder))
  try {
    const entries = frames.map(({ time, address }, index) => {
      const file = `${folder}/${index}.vtu`
      writeWhole(join(dir, file), writeVtu(store.steps.load(address)))
      return { file, time }
    })
    writeWhole(path, writePvd(entries))
  } catch (error) {
    rmSync(join(dir, folder), { recursive: true, force: true })
    throw error
  }
}
