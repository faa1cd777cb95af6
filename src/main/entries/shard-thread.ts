// Solves one shard of a sweep into a file. It blocks while it computes, so it has a thread to itself.
import { parentPort } from 'node:worker_threads'
import { InputError } from '../../solver/input-error.ts'
import { prepareMesh } from '../../solver/problem/prepare-mesh.ts'
import { frequenciesOf } from '../../solver/problem/frequencies.ts'
import type { StudyEvent } from '../../solver/study/results.ts'
import { runStudy } from '../../solver/study/run-study.ts'
import { faultOf } from '../faults.ts'
import type { FaultMessage } from '../processes/child.ts'
import type { ShardAssignment, ShardReport } from '../cluster/messages.ts'
import { writePiece } from '../cluster/piece.ts'
import { resultsOf, shardName } from '../cluster/shard.ts'
import { loadModel } from '../cluster/model.ts'

const report = (message: ShardReport | FaultMessage): void => parentPort!.postMessage(message, [])

async function* reported(events: AsyncIterable<StudyEvent>): AsyncGenerator<StudyEvent> {
  for await (const event of events) {
    yield event
    if (event.type !== 'step') continue
    const { type, result, index, frequency, step } = event
    report({ type, result, index, frequency, figures: step.figures })
  }
}

async function solveShard({ file, shard, piece, threads }: ShardAssignment): Promise<void> {
  const model = await loadModel(file)
  const { problem, source } = model
  const { length } = frequenciesOf(problem)
  if (shard.count > length)
    throw new InputError(
      `--shard ${shardName(shard)}: there are more shards than frequencies, of which ${file} has ${length}.`,
    )
  const only = resultsOf(shard, length)
  await writePiece(
    piece,
    model,
    shard,
    reported(runStudy(problem, prepareMesh(source.mesh, problem.mesh), { threads, only })),
  )
  report({ type: 'done', results: only })
}

parentPort!.on('message', (assignment: ShardAssignment) => {
  solveShard(assignment).catch((error: unknown) => report({ type: 'fault', fault: faultOf(error) }))
})
