import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { InputError } from '../../solver/input-error.ts'
import { codeOf, Failure } from '../faults.ts'

/** A task that waits or runs. */
export interface QueuedTask {
  isWaiting: boolean
  /** Why it waits, in Slurm's words. */
  reason: string
}

export interface ArrayRequest {
  name: string
  tasks: number[]
  folder: string
  script: string
  /** A pattern of sbatch's, relative to the folder. */
  log: string
  options: string[]
}

/** These are ours to set, or would hide the job from us. */
const RESERVED = /^(--(array|job-name|output|error|chdir|wrap|wait|clusters?|test-only)(=|$)|-[aJoeDWM])/

export function checkSbatchOptions(options: string[]): void {
  if (options.length > 0 && !options[0].startsWith('-'))
    throw new InputError(`"${options[0]}" is not an option of sbatch. Submit one case at a time.`)
  const reserved = options.find((option) => RESERVED.test(option))
  if (reserved) throw new InputError(`sbatch cannot be given ${reserved}: the tasks could then not be followed.`)
}

async function call(command: string, args: string[], cwd?: string): Promise<string> {
  // A user's defaults for squeue could hide a task, which would then be taken for lost.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')))
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout
  } catch (error) {
    if (codeOf(error) === 'ENOENT')
      throw new Failure(
        `Slurm's ${command} is not on the PATH. For another scheduler, use "solve --shard" and "merge".`,
      )
    const { stderr, message } = error as Error & { stderr?: string }
    throw new Failure(`${command} failed: ${stderr?.trim() || message}`)
  }
}

/** Gives the id of the job. */
export async function submitArray({ name, tasks, folder, script, log, options }: ArrayRequest): Promise<string> {
  // Slurm expands patterns in the folder's name too.
  const output = `${folder.replaceAll('%', '%%')}/${log}`
  const own = [`--job-name=${name}`, `--array=${tasks.join(',')}`, `--chdir=${folder}`, `--output=${output}`]
  return (await call('sbatch', ['--parsable', ...own, ...options, script], folder)).trim().split(';')[0]
}

/** By name, which also finds a job whose id we did not live to hear. */
export async function queuedTasks(name: string): Promise<Map<number, QueuedTask>> {
  const rows = await call('squeue', ['--noheader', '--array', '--all', `--name=${name}`, '--format=%K %T %r'])
  return new Map(
    Array.from(rows.matchAll(/^(\d+) (\S+) (.*)$/gm), ([, task, state, reason]) => [
      Number(task),
      { isWaiting: state === 'PENDING', reason },
    ]),
  )
}
