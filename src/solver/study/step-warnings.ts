import { SMALLEST_KH } from '../least-squares/floor.ts'
import { MAX_ORDER } from '../problem/case.ts'
import type { PhysicsInput } from '../problem/physics.ts'
import type { StepFigures } from './results.ts'
import { describeError, isReliable, UNDER_RESOLVED } from './verdict.ts'

/** A small expected error is not this many times too small. */
const MOST_UNDERESTIMATE = 10
/** At fifty times this, an error of 40% has passed for 0.01%. */
const LARGEST_ASPECT = 1e4

/** Reasons to doubt a step. `aspect` is that of its flattest cell. */
export function stepWarnings(
  { wavenumber }: PhysicsInput,
  figures: StepFigures,
  isSettled: boolean,
  aspect: number,
): string[] {
  const { expectedError, errorParts, order, cellSize, errors, norm } = figures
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
  // Conjugate gradients lose p sooner than a factorisation does.
  if (wavenumber * cellSize.min < SMALLEST_KH / (figures.solver.method === 'iterative' ? 1 : 4))
    warnings.push(
      `The smallest cell has k·h = ${(wavenumber * cellSize.min).toExponential(1)}, where rounding may affect p. ` +
        'Check the frequency and the unit of the mesh.',
    )
  if (aspect > LARGEST_ASPECT)
    warnings.push(
      `The flattest cell is ${aspect.toExponential(0)} times as long as it is high, so rounding may spoil the answer ` +
        'without raising its expected error. Mesh again with better-shaped cells.',
    )
  return warnings
}
