import type { RunSummary } from '../../main/protocol/records.ts'
import { verdictOf, type Verdict } from '../../solver/study/verdict.ts'
import { formatPercent } from '../../solver/text/format.ts'
import { EMPTY_CASE } from '../case/new-cases.ts'
import type { Tone } from '../theme/theme.ts'

const TONES = { good: 'good', fair: 'warn', poor: 'bad' } as const

/** A list may leave out the case: a tolerance that was not met is among the warnings. */
export function judge(expectedError: number, warningCount: number, problem = EMPTY_CASE): Verdict & { tone: Tone } {
  const verdict = verdictOf(
    problem,
    { expectedError: Number.isFinite(expectedError) ? expectedError : 1 },
    warningCount,
  )
  return { ...verdict, tone: TONES[verdict.grade] }
}

export function describeOutcome(run: RunSummary): { text: string; tone: Tone } {
  const { name, error, worstExpectedError = 1, warningCount } = run
  if (run.status === 'failed') return { text: `“${name}” failed. ${error}`, tone: 'bad' }
  const { tone, label } = judge(worstExpectedError, warningCount)
  return { text: `“${name}” is done, with an expected error of ${formatPercent(worstExpectedError)}. ${label}.`, tone }
}
