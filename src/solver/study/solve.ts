// The library's plain calls on top of `runStudy`: they take a case as a user writes it.
import { InputError } from '../input-error.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { prepareMesh } from '../problem/prepare-mesh.ts'
import { buildShape } from '../problem/shapes.ts'
import type { Case } from '../problem/case.ts'
import { withTables } from '../problem/impedance-table.ts'
import { requireCase } from '../problem/parse-case.ts'
import type { Step, StepFigures, StopReason, StudyEvent } from './results.ts'
import { runStudy, type StudyOptions } from './run-study.ts'
import { verdictOf, type VerdictName } from './verdict.ts'

export interface SolveOptions extends Pick<StudyOptions, 'threads' | 'memory' | 'onProgress'> {
  /** Stands for the case's `mesh.file`, in that file's unit. */
  mesh?: Mesh
}

/** The last step at one frequency. */
export interface Solution extends Step {
  readonly frequency: number
  readonly wavenumber: number
  /** The figures of every step, this one included. */
  readonly steps: StepFigures[]
  readonly stop: StopReason
  /** Every reason to doubt it: those of its figures, and those of the loop, such as a tolerance not met. */
  readonly warnings: string[]
  /** How far to trust it, by its expected error, the case's tolerance and its warnings. */
  readonly verdict: VerdictName
}

function meshOf({ mesh: asked }: Case, given: Mesh | undefined): Mesh {
  if ('shape' in asked) {
    if (given) throw new InputError('The option mesh stands for mesh.file, but this case has mesh.shape.')
    return buildShape(asked)
  }
  if (!given)
    throw new InputError(`The library opens no files: pass ${asked.file} to readMesh, and its mesh as the option mesh.`)
  return given
}

function refuseTable(path: string): never {
  throw new InputError(`The library opens no files: give the table ${path} as rows of [Hz, Re Z, Im Z].`)
}

/** Yields each step as it is solved, and a `stop` after the last step of each frequency. */
export async function* solveSteps(problem: Case, options: SolveOptions = {}): AsyncGenerator<StudyEvent> {
  const { mesh, threads, memory, onProgress } = options
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1))
    throw new InputError(`The option threads must be a whole number of at least 1, but is ${threads}.`)
  const checked = requireCase(problem)
  const prepared = prepareMesh(meshOf(checked, mesh), checked.mesh)
  yield* runStudy(withTables(checked, refuseTable), prepared, { threads, memory, onProgress })
}

/** Gives one solution for each frequency, in the case's order. It blocks its thread while it computes. */
export async function solve(problem: Case, options?: SolveOptions): Promise<Solution[]> {
  const solutions: Solution[] = []
  const steps: StepFigures[] = []
  let latest!: Extract<StudyEvent, { type: 'step' }>
  for await (const event of solveSteps(problem, options)) {
    if (event.type === 'step') {
      latest = event
      steps.push(event.step.figures)
      continue
    }
    const { frequency, wavenumber, step } = latest
    const warnings = [...step.figures.warnings, ...event.warnings]
    const { expectedError, shapeError } = step.figures
    const verdict = verdictOf(problem, { expectedError, shapeError, warnings, isFinished: true }).name
    solutions.push({ ...step, frequency, wavenumber, steps: steps.splice(0), stop: event.reason, warnings, verdict })
  }
  return solutions
}
