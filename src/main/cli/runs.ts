import { InputError } from '../../solver/input-error.ts'
import { notableShapeError } from '../../solver/study/verdict.ts'
import { formatCount, formatPercent, formatPlural } from '../../solver/text/format.ts'
import { listed } from '../../solver/text/phrases.ts'
import { isFile } from '../files/disk.ts'
import type { Comparison, RunSummary, StepAddress } from '../protocol/records.ts'
import { EXPORT_FORMATS, type ExportFormat } from '../protocol/requests.ts'
import { importArchive } from '../store/archive.ts'
import { summarise } from '../store/describe-run.ts'
import type { Store } from '../store/store.ts'
import { printRun } from './run-report.ts'
import { withSavedRuns, withStore } from './saved-runs.ts'
import { answer, type GlobalOptions } from '../terminal/terminal.ts'
import { paragraphs, plainNumber, scientific, table, warningLines } from '../terminal/text.ts'

type StepFlags = GlobalOptions & Omit<StepAddress, 'run'>

export async function list(flags: GlobalOptions): Promise<void> {
  const runs = await withSavedRuns(flags.db, (store) => store.list())
  answer(flags, runs, () => (runs.length > 0 ? runTable(runs) : `There are no runs in ${flags.db}.`))
}

const runTable = (runs: RunSummary[]): string =>
  table(runs, [
    { title: 'run', text: ({ run }) => run, isLeft: true },
    { title: 'name', text: ({ name }) => name, isLeft: true },
    { title: 'status', text: ({ status }) => status, isLeft: true },
    // Swedish writes dates as ISO 8601 does, but in local time.
    { title: 'created', text: ({ created }) => new Date(created).toLocaleString('sv').slice(0, -3), isLeft: true },
    {
      title: 'Hz',
      text: ({ frequencyCount: n, last }) => (n > 1 ? formatPlural(n, 'value') : last && plainNumber(last.frequency)),
    },
    { title: 'steps', text: ({ stepCount }) => formatCount(stepCount) },
    { title: 'unknowns', text: ({ last }) => last && formatCount(last.unknowns) },
    {
      title: 'expected error',
      text: ({ worstExpectedError: error }) => (error === undefined ? undefined : formatPercent(error)),
    },
    {
      title: 'shape error',
      text: ({ worstShapeError: shapeError }) =>
        notableShapeError({ shapeError }) ? formatPercent(shapeError!) : undefined,
    },
    { title: 'warnings', text: ({ warningCount }) => (warningCount > 0 ? formatCount(warningCount) : undefined) },
    { title: 'verdict', text: ({ verdict }) => verdict, isLeft: true },
  ])

export async function show(id: string, flags: GlobalOptions): Promise<void> {
  const run = await withSavedRuns(flags.db, (store) => store.run(store.runs.resolve(id)))
  printRun(run, true, flags)
}

export async function compare(a: string, b: string, flags: StepFlags): Promise<void> {
  const { compareSteps } = await import('../runs/compare.ts')
  const addressOf = (store: Store, text: string): StepAddress => {
    const [, id, step] = /^(.*?)(?::(\d+))?$/s.exec(text)!
    return { run: store.runs.resolve(id), result: flags.result, step: step === undefined ? undefined : Number(step) }
  }
  const comparison = await withSavedRuns(flags.db, (store) =>
    compareSteps(store, addressOf(store, a), addressOf(store, b)),
  )
  answer(flags, comparison, () => comparisonReport(comparison))
}

function comparisonReport({ a, b, l2Difference, relativeDifference, settings, warnings }: Comparison): string {
  const written = (value: unknown): string => JSON.stringify(value) ?? '-'
  return paragraphs(
    `a: ${a.run}, step ${a.step}\nb: ${b.run}, step ${b.step}`,
    `L² difference of u: ${scientific(l2Difference)}, which is ${formatPercent(relativeDifference)} of a.`,
    settings.length === 0
      ? 'Their settings are the same.'
      : table(settings, [
          { title: 'setting', text: ({ key }) => key, isLeft: true },
          { title: 'a', text: (setting) => written(setting.a), isLeft: true },
          { title: 'b', text: (setting) => written(setting.b), isLeft: true },
        ]),
    warningLines(warnings),
  )
}

export async function rename(id: string, name: string, flags: GlobalOptions): Promise<void> {
  if (name.trim() === '') throw new InputError('The new name is empty.')
  const run = await withSavedRuns(flags.db, (store) => {
    store.runs.update(store.runs.resolve(id), { name: name.trim() })
    return summarise(store.run(store.runs.resolve(id)))
  })
  answer(flags, run, () => `Run ${run.run} is now named "${run.name}".`)
}

export async function exportTo(id: string, file: string, { result, step, ...flags }: StepFlags): Promise<void> {
  // The last, since .steps.csv comes after .csv.
  const format = (Object.keys(EXPORT_FORMATS) as ExportFormat[]).findLast((name) =>
    file.toLowerCase().endsWith(`.${name}`),
  )
  if (!format)
    throw new InputError(
      `${file}: the name must end in ${listed(
        Object.keys(EXPORT_FORMATS).map((name) => `.${name}`),
        'or',
      )}.`,
    )
  const { exportRun } = await import('../runs/export-run.ts')
  await withSavedRuns(flags.db, (store) => {
    const run = store.runs.resolve(id)
    exportRun(store, { run, result, step }, format, file)
    answer(flags, { run, file, format }, () => `Wrote ${file}.`)
  })
}

export async function importFrom(file: string, flags: GlobalOptions): Promise<void> {
  if (!isFile(file)) throw new InputError(`Cannot read ${file}: there is no such file.`)
  const run = await withStore(flags.db, async (store) => summarise(store.run(await importArchive(store, file))))
  answer(flags, run, () => `Imported "${run.name}" as ${run.run}.`)
}

export async function remove(ids: string[], flags: GlobalOptions): Promise<void> {
  await withSavedRuns(flags.db, (store) => {
    const deleted = [...new Set(ids.map((id) => store.runs.resolve(id)))]
    store.remove(deleted)
    answer(flags, { deleted }, () => `Deleted ${listed(deleted, 'and')}.`)
  })
}
