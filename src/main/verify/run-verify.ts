import { availableParallelism, cpus, totalmem } from 'node:os'
import { InputError } from '../../solver/input-error.ts'
import { formatPlural } from '../../solver/text/format.ts'
import { answer, EXIT, onStopSignal, tell } from '../terminal/terminal.ts'
import { paragraphs, table } from '../terminal/text.ts'
import { TrialRunner } from './trial-runner.ts'
import { Recorder, type Study } from './recorder.ts'
import type { Check, Finding, Report } from './report.ts'
import { adaptiveL, fichera, lPrism, uniformL } from './studies/corners.ts'
import { pollution, wavenumber100 } from './studies/high-wavenumbers.ts'
import { cube, cylinder, planeWave, radialWave } from './studies/smooth.ts'
import { COST_COLUMNS, footnoteOf, levelColumns, rowsOf } from './tables.ts'

export interface VerifyOptions {
  /** Adds the paper's finest levels and its large cases. */
  full?: boolean
  json?: boolean
  threads?: number
  /** The names of the studies to run. */
  only?: string[]
}

const STUDIES = [planeWave, radialWave, wavenumber100, pollution, cube, uniformL, cylinder, adaptiveL, lPrism, fichera]

const MARKS: Record<Check['outcome'], string> = { passed: 'ok', failed: 'FAILED', missed: 'MISSED' }

function chosenStudies({ full, only }: VerifyOptions): Study[] {
  for (const name of only ?? []) {
    const study = STUDIES.find((each) => each.name === name)
    if (!study) throw new InputError(`--only ${name}: choose from ${STUDIES.map((each) => each.name).join(', ')}.`)
    if (study.needsFull && !full) throw new InputError(`--only ${name}: this is a large case, so add --full.`)
  }
  return STUDIES.filter(({ name, needsFull }) => only?.includes(name) ?? (full || !needsFull))
}

const secondsSince = (start: number): number => (performance.now() - start) / 1000

async function findingOf(study: Study, runner: TrialRunner, full: boolean): Promise<Finding> {
  const { name, title } = study
  const start = performance.now()
  const recorder = new Recorder((trial) => {
    if (trial.isLarge) tell(`  ${trial.label}`)
    return runner.measure(trial)
  })
  tell(`${title} …`)
  await study.run(recorder, full)
  const { series, costs, checks } = recorder
  return { name, title, series, costs, checks, seconds: secondsSince(start) }
}

const checkLine = ({ claim, found, outcome }: Check): string => `${MARKS[outcome].padEnd(8)}${claim}: ${found}`

function findingText(finding: Finding): string {
  const { name, title, costs, checks } = finding
  const rows = rowsOf(finding)
  return paragraphs(
    `${title} [${name}]`,
    rows.length > 0 && table(rows, levelColumns(rows)),
    footnoteOf(rows),
    costs.length > 0 && table(costs, COST_COLUMNS),
    checks.map(checkLine).join('\n'),
  )
}

function summary({ findings, seconds }: Report): string {
  const checks = findings.flatMap(({ name, checks }) => checks.map((check) => ({ ...check, name })))
  const unmet = checks.filter(({ outcome }) => outcome !== 'passed')
  return [
    `${checks.length - unmet.length} of ${formatPlural(checks.length, 'check')} passed, in ${seconds.toFixed(0)} s.`,
    ...unmet.map((check) => checkLine({ ...check, claim: `${check.name}, ${check.claim}` })),
  ].join('\n')
}

/** Prints our errors and rates beside the paper's. Gives the exit status. */
export async function runVerify(options: VerifyOptions): Promise<number> {
  const { full = false, threads = availableParallelism() } = options
  const studies = chosenStudies(options)
  const start = performance.now()
  const runner = new TrialRunner(threads)
  // The solver's process ends with ours.
  onStopSignal(() => process.exit(EXIT.interrupted))
  const findings: Finding[] = []
  try {
    for (const study of studies) {
      const finding = await findingOf(study, runner, full)
      findings.push(finding)
      if (!options.json) answer(options, finding, () => `${findingText(finding)}\n`)
    }
  } finally {
    await runner.close()
  }
  const report: Report = {
    passed: findings.every(({ checks }) => checks.every(({ outcome }) => outcome !== 'failed')),
    full,
    machine: {
      processor: cpus()[0]?.model.trim() ?? 'unknown',
      threads,
      memoryBytes: totalmem(),
      system: `${process.platform} ${process.arch}`,
      node: process.version,
    },
    findings,
    seconds: secondsSince(start),
  }
  answer(options, report, () => summary(report))
  return report.passed ? EXIT.done : EXIT.failure
}
