import type { Case } from '../problem/case.ts'
import { conditionsOf } from '../problem/conditions.ts'
import { isOpen } from '../problem/walls.ts'
import { formatPercent, rounded } from '../text/format.ts'
import type { StepFigures } from './results.ts'

/** An expected error in plain words. */
export interface Verdict {
  readonly grade: 'good' | 'fair' | 'poor'
  /** A word or two. */
  readonly label: string
  /** A sentence or two, with the figure and what to do about it. */
  readonly summary: string
  /** Errors of this model that the figure does not include, as noun phrases. */
  readonly leavesOut: readonly string[]
}

/** What counts as accurate when the case asks for no tolerance. */
const ACCURATE = 0.01
/** Above this expected error an answer is called under-resolved. */
export const UNDER_RESOLVED = 0.05

/** An expected error that is not a number counts against the answer. */
export const isReliable = ({ expectedError }: Pick<StepFigures, 'expectedError'>): boolean =>
  expectedError <= UNDER_RESOLVED

/** Of an answer that is not reliable, whose figure is itself rough. */
export const describeError = (expectedError: number): string =>
  expectedError < 1 ? `about ${formatPercent(expectedError)}` : '100% or more'

/** The verdict on one step, or on the worst of a sweep. With warnings it is never good. */
export function verdictOf(
  problem: Case,
  { expectedError }: Pick<StepFigures, 'expectedError'>,
  warningCount = 0,
): Verdict {
  const tolerance = problem.adapt?.tolerance
  const leavesOut = [...omissions(problem)]
  if (!isReliable({ expectedError })) {
    return {
      grade: 'poor',
      label: 'Not reliable',
      summary: `The expected error is ${describeError(expectedError)}: do not use this answer.`,
      leavesOut,
    }
  }
  const decibels = rounded(20 * Math.log10(1 + expectedError), 1)
  const level = decibels < 0.01 ? 'under 0.01' : `about ${decibels}`
  const figure = `The expected error is ${formatPercent(expectedError)}, or ${level} dB at typical levels`
  if (tolerance !== undefined && expectedError > tolerance)
    return {
      grade: 'fair',
      label: 'Tolerance not met',
      summary: `${figure}, above the ${formatPercent(tolerance)} asked for.`,
      leavesOut,
    }
  if (expectedError > ACCURATE)
    return { grade: 'fair', label: 'Rough', summary: `${figure}: enough for trends, not for final figures.`, leavesOut }
  if (warningCount > 0) return { grade: 'fair', label: 'See the warnings', summary: `${figure}.`, leavesOut }
  return { grade: 'good', label: 'Accurate', summary: `${figure}.`, leavesOut }
}

function* omissions(problem: Case): Generator<string> {
  const { mesh, exact, pml, regions = {} } = problem
  const conditions = conditionsOf(problem).map(([, condition]) => condition)
  yield 'the larger relative error where the field is quiet, as at a node or behind a silencer'
  // With `exact`, the boundary data fit the mesh as it is.
  if (exact !== undefined) return
  if ('file' in mesh || mesh.shape === 'annulus') yield 'the flat faces that stand for curved surfaces'
  if (conditions.some(isOpen)) yield 'reflections from absorbing boundaries'
  if (problem.monopoles) yield 'the blur of a picture in the cells next to a monopole, which probes do not share'
  if (pml) yield 'reflections of grazing and evanescent waves from the matched layer'
  if (conditions.some(({ type }) => type === 'port')) yield 'fields at a port that are not plane waves'
  if (Object.keys(regions).length > 0 || conditions.some(({ type }) => type === 'impedance'))
    yield 'the uncertainty of the material data'
}
