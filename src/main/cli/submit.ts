import { parse } from 'node:path'
import { InputError } from '../../solver/input-error.ts'
import { prepareMesh } from '../../solver/problem/prepare-mesh.ts'
import { frequenciesOf } from '../../solver/problem/frequencies.ts'
import { forecast } from '../../solver/study/forecast.ts'
import { formatCount, formatGibibytes } from '../../solver/text/format.ts'
import { checkSbatchOptions, queuedTasks } from '../cluster/slurm.ts'
import { shellWord, Submission } from '../cluster/submission.ts'
import { submitMissing, supervise } from '../cluster/supervise.ts'
import { fingerprintOf, loadModel } from '../cluster/model.ts'
import { faultOf } from '../faults.ts'
import { withStore } from './saved-runs.ts'
import { merge } from './shards.ts'
import { answer, EXIT, onStopSignal, reportFault, tell, type GlobalOptions } from '../terminal/terminal.ts'
import { warningLines } from '../terminal/text.ts'

interface SubmitFlags extends GlobalOptions {
  folder?: string
  tasks?: number
  threads?: number
  retries: number
  wait: boolean
  keepFolder?: boolean
}

const DEFAULT_TASKS = 16

/** `target` is a case, or the folder of a submission to take up again. */
export async function submit(target: string, sbatch: string[], flags: SubmitFlags): Promise<number> {
  checkSbatchOptions(sbatch)
  // A database that cannot be used is better found now than after the sweep.
  if (flags.wait) await withStore(flags.db, () => {})
  const submission = Submission.isAt(target) ? new Submission(target) : await submissionOf(target, flags)
  const { folder, plan } = submission
  submission.ask({ threads: flags.threads ?? plan.threads, sbatch: sbatch.length > 0 ? sbatch : plan.sbatch })
  const howToGoOn =
    `To go on, without repeating a finished task: helmholtz submit ${shellWord(folder)}\n` +
    `To cancel the tasks in the queue: scancel --name ${plan.job}`

  const stop = new AbortController()
  onStopSignal(() => stop.abort())
  try {
    await submitMissing(submission, tell)
    if (!flags.wait) {
      const unfinished = submission.unfinishedTasks()
      answer(flags, { folder, job: plan.job, tasks: plan.tasks, unfinished }, () => howToGoOn)
      return EXIT.done
    }
    await supervise(submission, { retries: flags.retries, signal: stop.signal, tell })
    await merge(submission.pieces, flags)
  } catch (error) {
    const status = stop.signal.aborted ? EXIT.interrupted : reportFault(faultOf(error))
    tell(howToGoOn)
    return status
  }
  if (!flags.keepFolder) submission.remove()
  return EXIT.done
}

/** The same command again takes up its own submission, and does not start a second. */
async function submissionOf(file: string, flags: SubmitFlags): Promise<Submission> {
  const { folder = `${parse(file).name}.submission`, tasks = DEFAULT_TASKS } = flags
  const model = await loadModel(file)
  if (Submission.isAt(folder)) {
    const earlier = new Submission(folder)
    if (earlier.plan.fingerprint !== fingerprintOf(model))
      throw new InputError(
        `${folder} holds a submission of another case or mesh. ` +
          `Finish it with "helmholtz submit ${shellWord(folder)}", or choose another with --folder.`,
      )
    tell(`Taking up ${folder}, with its ${earlier.plan.tasks} tasks.`)
    return earlier
  }
  // What every task would refuse is refused here, and so is a machine without Slurm.
  const { problem, source } = model
  const { unknowns, bytes, warnings } = forecast(problem, prepareMesh(source.mesh, problem.mesh))
  await queuedTasks('helmholtz')
  tell(
    `The first step at the highest frequency has ${formatCount(unknowns)} unknowns, and needs about ${formatGibibytes(bytes)}.`,
  )
  if (warnings.length > 0) tell(warningLines(warnings))
  return Submission.create(folder, model, Math.min(tasks, frequenciesOf(problem).length))
}
