import type { RunSummary } from '../../main/protocol/records.ts'
import { UNDER_RESOLVED } from '../../solver/study/warnings.ts'
import { formatPercent } from '../format.ts'
import type { Tone } from '../theme/theme.ts'

const ROUGH = 0.01

export interface Verdict {
  tone: Tone
  label: string
}

/** An answer with a warning is never called good, however small its expected error. */
export function verdictOf(expectedError: number, warningCount: number): Verdict {
  if (!(expectedError <= UNDER_RESOLVED)) return { tone: 'bad', label: 'Do not trust' }
  if (expectedError > ROUGH) return { tone: 'warn', label: 'Rough' }
  return warningCount > 0 ? { tone: 'warn', label: 'See the warnings' } : { tone: 'good', label: 'Well resolved' }
}

export function describeOutcome(run: RunSummary): { text: string; tone: Tone } {
  const { name, error, worstExpectedError = 1, warningCount } = run
  if (run.status === 'failed') return { text: `“${name}” failed. ${error}`, tone: 'bad' }
  const { tone, label } = verdictOf(worstExpectedError, warningCount)
  return { text: `“${name}” is done, with an expected error of ${formatPercent(worstExpectedError)}. ${label}.`, tone }
}
