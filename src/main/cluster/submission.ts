import { randomBytes } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { z } from 'zod'
import { InputError } from '../../solver/input-error.ts'
import { checkWritable, isFile, writeWhole } from '../files/disk.ts'
import { installedPath } from '../installation.ts'
import { damaged } from './records.ts'
import { oneTo, PIECE_EXTENSION } from './shard.ts'
import { submitArray } from './slurm.ts'
import { fingerprintOf, freezeModel, FROZEN_EXTENSION, type LoadedModel } from './model.ts'

const FILES = { plan: 'plan.json', model: `case${FROZEN_EXTENSION}`, script: 'task.sh', pieces: 'pieces', logs: 'logs' }
const LOG_LINES = 5

const planSchema = z.object({
  /** The name of every job array of this submission. */
  job: z.string(),
  fingerprint: z.string(),
  tasks: z.int().positive(),
  threads: z.int().positive().optional(),
  sbatch: z.array(z.string()),
})

type Plan = z.infer<typeof planSchema>

/** A word that a POSIX shell takes literally. */
export const shellWord = (text: string): string =>
  /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`

/** The folder of a sweep on a cluster. With Slurm's queue, it is all that is needed to take the sweep up again. */
export class Submission {
  readonly folder: string
  plan: Plan

  static isAt = (folder: string): boolean => isFile(join(folder, FILES.plan))

  static create(folder: string, model: LoadedModel, tasks: number): Submission {
    if (resolve(folder).includes('\\'))
      throw new InputError(
        `Slurm cannot write logs under ${resolve(folder)}, for its backslash. Choose another with --folder.`,
      )
    if (!existsSync(folder)) checkWritable(folder)
    else if (isFile(folder) || readdirSync(folder).length > 0)
      throw new InputError(`${folder} is in the way, and is not a submission. Choose another with --folder.`)
    for (const name of [FILES.pieces, FILES.logs]) mkdirSync(join(folder, name), { recursive: true })
    freezeModel(model, join(folder, FILES.model))
    const job = `helmholtz-${randomBytes(5).toString('hex')}`
    const plan: Plan = { job, fingerprint: fingerprintOf(model), tasks, sbatch: [] }
    writeWhole(join(folder, FILES.plan), [JSON.stringify(plan)])
    return new Submission(folder)
  }

  constructor(folder: string) {
    this.folder = resolve(folder)
    try {
      this.plan = planSchema.parse(JSON.parse(readFileSync(this.path('plan'), 'utf8')))
    } catch {
      throw damaged(this.folder)
    }
  }

  /** Holds for the tasks that are submitted from now on. */
  ask(resources: Pick<Plan, 'threads' | 'sbatch'>): void {
    this.plan = { ...this.plan, ...resources }
    writeWhole(this.path('plan'), [JSON.stringify(this.plan)])
  }

  get pieces(): string[] {
    return oneTo(this.plan.tasks).map((task) => this.path('pieces', `${task}${PIECE_EXTENSION}`))
  }

  /** A piece gets its name only once it is whole. */
  unfinishedTasks(): number[] {
    // Listing the folder makes a network file system look again, where asking for one name may not.
    const names = new Set(readdirSync(this.path('pieces')))
    return oneTo(this.plan.tasks).filter((task) => !names.has(`${task}${PIECE_EXTENSION}`))
  }

  /** Gives the id of the job array. */
  submit(tasks: number[]): Promise<string> {
    const { job: name, threads, sbatch } = this.plan
    writeWhole(this.path('script'), [this.script()])
    const options = [...(threads ? [`--cpus-per-task=${threads}`] : []), ...sbatch]
    const log = `${FILES.logs}/%a-%A.log`
    return submitArray({ name, tasks, folder: this.folder, script: FILES.script, log, options })
  }

  /** The name and the end of a task's latest log. */
  lastWordsOf(task: number): string {
    const logs = readdirSync(this.path('logs')).filter((name) => name.startsWith(`${task}-`))
    const latest = logs.sort(new Intl.Collator('en', { numeric: true }).compare).at(-1)
    if (!latest) return 'It left no log: it never started, or its node cannot see this folder.'
    const path = this.path('logs', latest)
    return [`${path} ends:`, ...readFileSync(path, 'utf8').trimEnd().split('\n').slice(-LOG_LINES)].join('\n  ')
  }

  /** Leaves whatever someone else has put in the folder. */
  remove(): void {
    for (const name of Object.values(FILES)) rmSync(join(this.folder, name), { recursive: true, force: true })
    if (readdirSync(this.folder).length === 0) rmdirSync(this.folder)
  }

  private path(part: keyof typeof FILES, ...rest: string[]): string {
    return join(this.folder, FILES[part], ...rest)
  }

  private script(): string {
    const helmholtz = [process.execPath, installedPath('bin', 'helmholtz.js')].map(shellWord).join(' ')
    return `#!/bin/sh
cd ${shellWord(this.folder)} || exit 1
piece="${FILES.pieces}/$SLURM_ARRAY_TASK_ID${PIECE_EXTENSION}"
[ -e "$piece" ] && exit 0
exec ${helmholtz} solve ${FILES.model} --shard "$SLURM_ARRAY_TASK_ID/${this.plan.tasks}" --piece "$piece" \\
  --threads "\${SLURM_CPUS_PER_TASK:-\${SLURM_CPUS_ON_NODE:-1}}"
`
  }
}
