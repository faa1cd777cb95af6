import { randomUUID } from 'node:crypto'
import { renameSync, rmSync } from 'node:fs'
import { parse } from 'node:path'
import { InputError } from '../../solver/input-error.ts'
import { checkPieces, mergePieces } from '../cluster/merge.ts'
import type { ShardAssignment, ShardReport } from '../cluster/messages.ts'
import { PIECE_EXTENSION, shardName, type Shard } from '../cluster/shard.ts'
import { errorOf, Failure } from '../faults.ts'
import { checkWritable } from '../files/disk.ts'
import { Child } from '../processes/child.ts'
import { stepLine } from './progress.ts'
import { printRun } from './run-report.ts'
import { withStore } from './saved-runs.ts'
import { answer, EXIT, onStopSignal, tell, type GlobalOptions } from '../terminal/terminal.ts'

export interface ShardFlags {
  shard?: Shard
  piece?: string
}

/** Opens no database. */
export async function solveShard(
  file: string,
  flags: GlobalOptions & ShardFlags & { threads?: number },
): Promise<number> {
  const { shard, threads } = flags
  if (!shard) throw new InputError('--piece names the file of a shard: give --shard too.')
  const { piece = `${parse(file).name}.${shard.index}-of-${shard.count}${PIECE_EXTENSION}` } = flags
  if (!piece.endsWith(PIECE_EXTENSION))
    throw new InputError(`--piece ${piece}: the name must end in ${PIECE_EXTENSION}.`)
  checkWritable(piece)
  const partial = `${piece}.${randomUUID()}.part`
  try {
    const results = await solveInChild({ file, shard, piece: partial, threads })
    if (!results) {
      tell('Stopped. No piece was written.')
      return EXIT.interrupted
    }
    renameSync(partial, piece)
    answer(flags, { piece, shard: shardName(shard), results }, () => `Wrote ${piece}.`)
    return EXIT.done
  } finally {
    rmSync(partial, { force: true })
  }
}

/** Gives the results that were solved, or nothing if a signal came first. */
function solveInChild(assignment: ShardAssignment): Promise<number[] | undefined> {
  const { promise, resolve, reject } = Promise.withResolvers<number[] | undefined>()
  const child = new Child<ShardAssignment, ShardReport>('shard', (report) => {
    if (report.type === 'step') tell(stepLine(report))
    else if (report.type === 'done') resolve(report.results)
    else reject(errorOf(report.fault))
  })
  child.send(assignment)
  onStopSignal(() => resolve(undefined))
  void child.ended.then((how) => reject(new Failure(`The solver ${how}`)))
  return promise.finally(() => {
    child.kill()
    return child.ended
  })
}

export async function merge(paths: string[], flags: GlobalOptions): Promise<void> {
  const pieces = checkPieces(paths)
  printRun(await withStore(flags.db, (store) => store.run(mergePieces(store, pieces))), true, flags)
}
