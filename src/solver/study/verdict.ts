import type { MeshDescription } from '../mesh/describe.ts'
import type { Case } from '../problem/case.ts'
import { conditionsOf } from '../problem/conditions.ts'
import { isOpen } from '../problem/walls.ts'
import { formatPercent, rounded } from '../text/format.ts'
import { isMereNote } from '../text/mesh-notes.ts'
import type { StepFigures } from './results.ts'

/** From the best to the worst. These names are public. */
const HEADINGS = {
  accurate: { grade: 'good', label: 'Accurate' },
  warnings: { grade: 'fair', label: 'See the warnings' },
  rough: { grade: 'fair', label: 'Rough' },
  'tolerance-not-met': { grade: 'fair', label: 'Tolerance not met' },
  'not-reliable': { grade: 'poor', label: 'Not reliable' },
} as const

export type VerdictName = keyof typeof HEADINGS

export interface Heading {
  readonly grade: 'good' | 'fair' | 'poor'
  /** A word or two. */
  readonly label: string
}

/** How far to trust an answer, in plain words. */
export interface Verdict extends Heading {
  readonly name: VerdictName
  /** A sentence or two, with the figure and what to do about it. */
  readonly summary: string
}

/** What is known of one step, or of the worst of a sweep. */
export interface Evidence {
  /** Undefined if no step was finished. */
  readonly expectedError: number | undefined
  readonly shapeError?: number
  readonly warnings: readonly string[]
  /** Whether all that the case asks for was solved. */
  readonly isFinished: boolean
}

/** What counts as accurate when the case asks for no tolerance. */
export const ACCURATE = 0.01
/** Above this expected error an answer is called under-resolved. */
export const UNDER_RESOLVED = 0.05

/** A shape error below this is not worth showing. That of curved cells seldom reaches it. */
const LEAST_SHAPE_ERROR = 1e-4

/** The shape error, if it is worth showing beside the expected error. */
export const notableShapeError = ({ shapeError = 0 }: Pick<Evidence, 'shapeError'>): number | undefined =>
  shapeError >= LEAST_SHAPE_ERROR ? shapeError : undefined

/** The error that an answer is judged by. Both are estimates of a size, so their sum would say no more. */
export const largerError = ({
  expectedError,
  shapeError = 0,
}: Pick<StepFigures, 'expectedError' | 'shapeError'>): number =>
  Number.isFinite(expectedError) ? Math.max(expectedError, shapeError) : Infinity

/** "expected error 0.78%", and then the shape error if it is notable. */
export function errorPhrases(figures: Pick<StepFigures, 'expectedError' | 'shapeError'>): string[] {
  const shapeError = notableShapeError(figures)
  const expected = `expected error ${formatPercent(figures.expectedError)}`
  return shapeError === undefined ? [expected] : [expected, `shape error ${formatPercent(shapeError)}`]
}

/** An expected error that is not a number counts against the answer. Saved as JSON, it comes back as null. */
export const isReliable = ({ expectedError }: Pick<StepFigures, 'expectedError'>): boolean =>
  Number.isFinite(expectedError) && expectedError <= UNDER_RESOLVED

/** Of an answer that is not reliable, whose figure is itself rough. */
export const describeError = (expectedError: number): string =>
  Number.isFinite(expectedError) && expectedError < 1 ? `about ${formatPercent(expectedError)}` : '100% or more'

/** `warnings` with none to read is the verdict on good figures from a run that is not finished. */
export const headingOf = (name: VerdictName, warningCount: number): Heading =>
  name === 'warnings' && warningCount === 0 ? { grade: 'fair', label: 'Not finished' } : HEADINGS[name]

function withDecibels(error: number): string {
  const decibels = rounded(20 * Math.log10(1 + error), 1)
  return `${formatPercent(error)}, or ${decibels < 0.01 ? 'under 0.01' : `about ${decibels}`} dB at typical levels`
}

/** An answer is accurate only if it is finished, has small errors and has no warnings but mere notes. */
export function verdictOf({ adapt }: Case, evidence: Evidence): Verdict {
  const { expectedError, shapeError, warnings, isFinished } = evidence
  const warningCount = warnings.filter((warning) => !isMereNote(warning)).length
  const verdict = (name: VerdictName, summary: string): Verdict => ({ name, ...headingOf(name, warningCount), summary })
  if (expectedError === undefined) return verdict('not-reliable', 'No step was finished, so there is no answer.')

  // The larger error leads, so that a small one never reassures beside it.
  const error = largerError({ expectedError, shapeError })
  const isShapeLarger = error === shapeError && error > expectedError
  const notable = notableShapeError(evidence)
  const subject = isShapeLarger
    ? 'The shape of the walls causes an error of'
    : `The expected error ${isFinished ? '' : 'so far '}is`
  const other = isShapeLarger
    ? ` Refinement cannot remove that, and it is not part of the expected error of ${formatPercent(expectedError)}.`
    : notable
      ? ` The shape of the walls causes a further ${formatPercent(notable)}.`
      : ''
  if (error > UNDER_RESOLVED)
    return verdict('not-reliable', `${subject} ${describeError(error)}: do not use this answer.${other}`)
  const figure = `${subject} ${withDecibels(error)}`
  if (adapt?.tolerance !== undefined && error > adapt.tolerance)
    return verdict('tolerance-not-met', `${figure}, above the ${formatPercent(adapt.tolerance)} asked for.${other}`)
  if (error > ACCURATE) return verdict('rough', `${figure}: enough for trends, not for final figures.${other}`)
  return verdict(warningCount === 0 && isFinished ? 'accurate' : 'warnings', `${figure}.${other}`)
}

/** The errors that the expected error does not include, as noun phrases. `curvedCells` are those of the mesh as read. */
export function* omissionsOf(problem: Case, { curvedCells }: Pick<MeshDescription, 'curvedCells'>): Generator<string> {
  const { mesh, exact, pml, regions = {} } = problem
  const conditions = conditionsOf(problem).map(([, condition]) => condition)
  yield 'the larger relative error where the field is quiet, as at a node or behind a silencer'
  // With `exact`, the boundary data fit the mesh as it is.
  if (exact !== undefined) return
  if ('file' in mesh || mesh.shape === 'annulus')
    yield (mesh.curved ?? curvedCells)
      ? 'what the curved cells miss of the true shape'
      : 'the flat faces that stand for curved surfaces'
  if (conditions.some(isOpen)) yield 'reflections from absorbing boundaries'
  if (problem.monopoles) yield 'the blur of a picture in the cells next to a monopole, which probes do not share'
  if (pml) yield 'reflections of grazing and evanescent waves from the matched layer'
  if (conditions.some(({ type }) => type === 'port')) yield 'fields at a port that are not plane waves'
  if (Object.keys(regions).length > 0 || conditions.some(({ type }) => type === 'impedance'))
    yield 'the uncertainty of the material data'
}
