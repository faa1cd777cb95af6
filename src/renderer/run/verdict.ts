import type { RunSummary } from '../../main/protocol/records.ts'
import { headingOf, notableShapeError, type Heading } from '../../solver/study/verdict.ts'
import { formatPercent } from '../../solver/text/format.ts'
import type { Tone } from '../theme/theme.ts'

export const TONES: Record<Heading['grade'], Tone> = { good: 'good', fair: 'warn', poor: 'bad' }

export function describeOutcome(run: RunSummary): { text: string; tone: Tone } {
  const { name, error, worstExpectedError = 1, verdict, warningCount } = run
  if (run.status === 'failed') return { text: `“${name}” failed. ${error}`, tone: 'bad' }
  const { grade, label } = headingOf(verdict, warningCount)
  const shapeError = notableShapeError({ shapeError: run.worstShapeError })
  const further = shapeError ? ` and a shape error of ${formatPercent(shapeError)}` : ''
  const text = `“${name}” is done, with an expected error of ${formatPercent(worstExpectedError)}${further}. ${label}.`
  return { text, tone: TONES[grade] }
}
