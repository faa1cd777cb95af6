import type { Case } from '../../solver/problem/case.ts'
import { createViewState, type ViewState } from '../viewer/view-state.ts'

/** A velocity drives a lossless model a quarter of a period out of phase, where Re u is blank. Its level never is. */
export function firstViewOf({ monopoles, boundaries = {}, exact }: Case): ViewState {
  const state = createViewState()
  const hasVelocity = monopoles !== undefined || Object.values(boundaries).some(({ type }) => type === 'velocity')
  if (hasVelocity && exact === undefined) state.quantity = 'soundLevel'
  return state
}
