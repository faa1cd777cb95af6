import { MAX_ORDER } from '../problem/case.ts'
import type { StepFigures } from './results.ts'
import { describeError, isReliable, UNDER_RESOLVED } from './verdict.ts'

/** A small expected error is not this many times too small. */
const MOST_UNDERESTIMATE = 10

/** Reasons to doubt a step of any method. */
export function stepWarnings(figures: StepFigures, isSettled: boolean): string[] {
  const { expectedError, errorParts, order, errors, norm } = figures
  const warnings: string[] = []
  if (!isSettled) warnings.push('Rounding has spoiled this answer: iterative refinement did not settle. Do not use it.')
  else if (!isReliable(figures)) {
    const effect = errorParts.damping > errorParts.local ? ' The field may look smooth and yet be too quiet.' : ''
    const cure = order < MAX_ORDER ? 'Raise the order or refine the mesh.' : 'Refine the mesh.'
    warnings.push(
      `The answer is under-resolved: its expected error is ${describeError(expectedError)}.${effect} ${cure}`,
    )
  } else if (errors && errors.l2u > Math.max(UNDER_RESOLVED, MOST_UNDERESTIMATE * expectedError) * norm) {
    warnings.push(
      'The answer is far from the exact solution, although its expected error is small. Check that it solves this ' +
        'case: hard walls, impedances and ports take no data from it.',
    )
  }
  return warnings
}
