// Solves one run and saves its steps. It blocks while it computes, so it has a thread to itself.
import { once } from 'node:events'
import { parse } from 'node:path'
import { parentPort } from 'node:worker_threads'
import { prepareMesh } from '../../solver/problem/prepare-mesh.ts'
import type { Adapt } from '../../solver/problem/case.ts'
import type { Progress, Step } from '../../solver/study/results.ts'
import { runStudy } from '../../solver/study/run-study.ts'
import { faultOf } from '../faults.ts'
import { writeWhole } from '../files/disk.ts'
import { loadCase, loadMeshOf } from '../cases/load.ts'
import type { FaultMessage } from '../processes/child.ts'
import type { Run } from '../protocol/records.ts'
import { createRun } from '../runs/create-run.ts'
import { Store } from '../store/store.ts'
import type { Assignment, Proceed, Report } from '../jobs/messages.ts'

const port = parentPort!
const report = (message: Report | FaultMessage): void => port.postMessage(message, [])
const nextMessage = async <Message>(): Promise<Message> => (await once(port, 'message'))[0]

const onProgress = (progress: Progress): void => report({ type: 'progress', progress })

async function createFromFile(store: Store, file: string, owner: string): Promise<string> {
  const problem = loadCase(file)
  const source = await loadMeshOf(problem, file, { allowScripts: true })
  return store.transaction(() =>
    createRun(store, { problem, mesh: store.meshes.put(source).id, fallbackName: parse(file).name }, owner),
  )
}

/** Finishes each frequency that was begun, then solves those that were not. Gives the last step that it made. */
async function solve(store: Store, run: Run, { owner, threads }: Assignment): Promise<Step | undefined> {
  const mesh = prepareMesh(store.meshes.mesh(run.mesh.id), run.case.mesh)
  let adapt = run.case.adapt
  let latest: Step | undefined

  async function steer(): Promise<Adapt | undefined> {
    report({ type: 'waiting' })
    const answer = await nextMessage<Proceed>()
    adapt = answer.adapt ?? adapt
    return answer.adapt
  }

  async function solveFrom(result: number): Promise<void> {
    const begun = run.results.at(result)
    const from = { result, steps: begun?.steps ?? [], last: begun && store.steps.load({ run: run.run, result }) }
    for await (const event of runStudy({ ...run.case, adapt }, mesh, { threads, onProgress, steer, from })) {
      store.record(run.run, owner, event)
      if (event.type === 'step') {
        latest = event.step
        const { index, frequency } = event
        report({ type: 'step', result: event.result, index, frequency, figures: latest.figures })
      } else if (begun) return
    }
  }

  for (const [result, { stop }] of run.results.entries()) if (!stop) await solveFrom(result)
  if (run.results.length < run.frequencyCount) await solveFrom(run.results.length)
  return latest
}

async function solveAssignment(assignment: Assignment): Promise<Run> {
  const { database, owner, source, output } = assignment
  const store = new Store(database)
  try {
    const id = 'run' in source ? source.run : await createFromFile(store, source.file, owner)
    const run = store.run(id)
    report({ type: 'started', run })
    const latest = await solve(store, run, assignment)
    if (output) {
      const { writeVtu } = await import('../../solver/formats/write-vtu.ts')
      writeWhole(output, writeVtu(store.db.memory ? latest! : store.steps.load({ run: id })))
    }
    return store.run(id)
  } finally {
    store.close()
  }
}

nextMessage<Assignment>()
  .then(solveAssignment)
  .then(
    (run) => report({ type: 'done', run }),
    (error: unknown) => report({ type: 'fault', fault: faultOf(error) }),
  )
