// The file that a shard writes: a header, then the events of its study, a record each.
// A field is written without its mesh when that is the mesh of the field before.
import type { Mesh } from '../../solver/mesh/mesh.ts'
import type { StudyEvent } from '../../solver/study/results.ts'
import { appendTo } from '../files/disk.ts'
import { version } from '../installation.ts'
import { readRecords, recordOf, signatureOf } from './records.ts'
import type { Shard } from './shard.ts'
import { fingerprintOf, type LoadedModel } from './model.ts'

export interface PieceHeader {
  version: string
  fingerprint: string
  shard: Shard
  /** The model that the sweep solves. Only the first piece has it. */
  sweep?: LoadedModel
}

export async function writePiece(
  path: string,
  model: LoadedModel,
  shard: Shard,
  events: AsyncIterable<StudyEvent>,
): Promise<void> {
  const header: PieceHeader = { version: version(), fingerprint: fingerprintOf(model), shard }
  appendTo(path, [signatureOf('piece'), ...recordOf(shard.index === 1 ? { ...header, sweep: model } : header)])

  let mesh: Mesh | undefined
  function entryOf(event: StudyEvent, keepField: boolean): object {
    if (event.type === 'stop') return event
    const { figures, field, indicators } = event.step
    if (!keepField) return { ...event, step: { figures } }
    const isNew = field.mesh !== mesh
    mesh = field.mesh
    return { ...event, step: { figures, indicators, field: { ...field, mesh: isNew ? mesh : undefined } } }
  }

  // A step is held back until the next, because with `keep: curves` only the very last one keeps its field.
  const held: StudyEvent[] = []
  function writeHeld(keepField: boolean): void {
    for (const event of held.splice(0)) appendTo(path, recordOf(entryOf(event, keepField)))
  }
  for await (const event of events) {
    if (event.type === 'step') writeHeld(model.problem.keep !== 'curves')
    held.push(event)
  }
  writeHeld(true)
}

export function readHeader(path: string): PieceHeader {
  const [header] = readRecords<PieceHeader>(path, 'piece')
  return header
}

export function* readEvents(path: string): Generator<{ event: StudyEvent; hasField: boolean }> {
  let mesh: Mesh | undefined
  for (const event of readRecords<StudyEvent>(path, 'piece').drop(1)) {
    const field = event.type === 'step' ? event.step.field : undefined
    if (field) mesh = Object.assign(field, { mesh: field.mesh ?? mesh }).mesh
    yield { event, hasField: field !== undefined }
  }
}
