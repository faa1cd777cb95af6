import { randomUUID } from 'node:crypto'
import { InputError } from '../../solver/input-error.ts'
import { listed } from '../../solver/text/phrases.ts'
import { createRun } from '../runs/create-run.ts'
import type { Store } from '../store/store.ts'
import { readEvents, readHeader } from './piece.ts'
import { damaged } from './records.ts'
import { oneTo, resultsOf, shardName } from './shard.ts'
import type { LoadedModel } from './model.ts'

/** Every piece of one sweep, once each, in the order of their shards. */
export interface PieceSet {
  paths: string[]
  model: LoadedModel
}

const MAX_NAMED = 12

export function checkPieces(given: string[]): PieceSet {
  const pieces = given.map((path) => ({ path, ...readHeader(path) }))
  const [first] = pieces
  const { count } = first.shard
  const byIndex = new Map<number, (typeof pieces)[number]>()
  for (const piece of pieces) {
    const { path, fingerprint, version, shard } = piece
    const refusal = (cause: string): InputError =>
      new InputError(`${path} does not belong with ${first.path}: ${cause}.`)
    if (fingerprint !== first.fingerprint) throw refusal('it is from another case or mesh')
    if (version !== first.version) throw refusal(`it was solved by version ${version}, not ${first.version}`)
    if (shard.count !== count) throw refusal(`it is one of ${shard.count} shards, not of ${count}`)
    const twin = byIndex.get(shard.index)
    if (twin) throw new InputError(`Shard ${shardName(shard)} is given twice: as ${twin.path} and as ${path}.`)
    byIndex.set(shard.index, piece)
  }
  const missing = oneTo(count).filter((index) => !byIndex.has(index))
  if (missing.length > 0) {
    const names = missing.slice(0, MAX_NAMED).map((index) => shardName({ index, count }))
    if (missing.length > MAX_NAMED) names.push(`${missing.length - MAX_NAMED} more`)
    throw new InputError(
      `There is no piece for --shard ${listed(names, 'or')}. Solve what is missing, then merge again.`,
    )
  }
  return { paths: oneTo(count).map((index) => byIndex.get(index)!.path), model: byIndex.get(1)!.sweep! }
}

/** Saves the pieces as one finished run, whole or not at all, and gives its id. */
export function mergePieces(store: Store, { paths, model: { problem, source, fallbackName } }: PieceSet): string {
  return store.transaction(() => {
    // No lease: nobody sees the run until it is done.
    const owner = randomUUID()
    const run = createRun(store, { problem, mesh: store.meshes.put(source).id, fallbackName }, owner)
    const { frequencyCount, hasFields } = store.runs.header(run)
    for (const [place, path] of paths.entries()) {
      const unfinished = new Set(resultsOf({ index: place + 1, count: paths.length }, frequencyCount))
      for (const { event, hasField } of readEvents(path)) {
        store.steps.record(run, event, hasField)
        if (event.type === 'stop') unfinished.delete(event.result)
      }
      if (unfinished.size > 0) throw damaged(path)
      if (!hasFields) store.steps.dropEarlierFields(run)
    }
    store.runs.finish(owner, 'done')
    return run
  })
}
