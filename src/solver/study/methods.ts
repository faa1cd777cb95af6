import { leastSquares } from '../least-squares/least-squares.ts'
import type { AccuracyForecast, Method } from '../method/method.ts'
import type { Case } from '../problem/case.ts'

/** The method that solves a case. This is the one place where a study names any. */
export const methodOf = (_problem: Case): Method => leastSquares

/** The order that a case begins with. The forecast is made only for `order: auto`. */
export const firstOrderOf = ({ order, adapt }: Case, predict: () => AccuracyForecast): number =>
  typeof order === 'number' ? order : predict().orderFor(adapt?.tolerance)
