import type { Case } from '../../solver/problem/case.ts'
import { frequenciesOf } from '../../solver/problem/frequencies.ts'
import { createViewState, type ViewState } from '../viewer/view-state.ts'

/**
 * A velocity drives a lossless medium a quarter of a period out of phase, where Re u is blank, and a sweep passes
 * through frequencies at which it is faint beyond the inlet. The level never is.
 */
export function firstViewOf(problem: Case): ViewState {
  const { monopoles, boundaries = {}, exact } = problem
  const state = createViewState()
  const hasVelocity = monopoles !== undefined || Object.values(boundaries).some(({ type }) => type === 'velocity')
  if ((hasVelocity || frequenciesOf(problem).length > 1) && exact === undefined) state.quantity = 'soundLevel'
  return state
}
