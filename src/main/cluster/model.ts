import { parse } from 'node:path'
import type { Case } from '../../solver/problem/case.ts'
import { writeWhole } from '../files/disk.ts'
import { loadCase, loadMeshOf } from '../cases/load.ts'
import { pack } from '../protocol/packing.ts'
import { digestOf } from '../store/digest.ts'
import type { SourceMesh } from '../store/meshes.ts'
import { readRecords, recordOf, signatureOf } from './records.ts'

/** A case with all that it needs from other files. */
export interface LoadedModel {
  problem: Case
  source: SourceMesh
  fallbackName: string
}

export const FROZEN_EXTENSION = '.hwmodel'

/** Reads a case file, or what `freezeModel` wrote. */
export async function loadModel(file: string): Promise<LoadedModel> {
  if (file.endsWith(FROZEN_EXTENSION)) return Array.from(readRecords<LoadedModel>(file, 'model'))[0]
  const problem = loadCase(file)
  return { problem, source: await loadMeshOf(problem, file, { allowScripts: true }), fallbackName: parse(file).name }
}

/** Tasks read this copy, so that they need no mesher and the case may be edited while they wait. */
export const freezeModel = (model: LoadedModel, file: string): void =>
  writeWhole(file, [signatureOf('model'), ...recordOf(model)])

export const fingerprintOf = ({ problem, source }: LoadedModel): string =>
  digestOf(pack({ problem, mesh: source.mesh })).toString('hex')
