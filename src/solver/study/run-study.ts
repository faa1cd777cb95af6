import { availableParallelism } from 'node:os'
import { limitsOf, TooLarge } from '../method/limits.ts'
import type { Adapt, Case } from '../problem/case.ts'
import { frequenciesOf } from '../problem/frequencies.ts'
import type { PhysicsInput } from '../problem/physics.ts'
import type { PreparedMesh } from '../problem/prepare-mesh.ts'
import { formatPercent } from '../text/format.ts'
import { HeapFull } from '../threads/heap.ts'
import { Team } from '../threads/team.ts'
import { checkAtStart } from './forecast.ts'
import { methodOf } from './methods.ts'
import { nextStep, type NextStep } from './next-step.ts'
import type { Phase, Progress, Step, StepFigures, StopReason, StudyEvent } from './results.ts'
import { ShapeCheck } from './shape/shape-check.ts'
import { StepSolver } from './step-solver.ts'

export interface StudyOptions {
  /** Defaults to the machine's cores. */
  threads?: number
  /** The most bytes to use. Defaults to what the machine has free. */
  memory?: number
  /** `auto`, `off`, or a library with BLAS and LAPACK. Defaults to HELMHOLTZ_BLAS, else `auto`. */
  blas?: string
  onProgress?(progress: Progress): void
  /** Awaited after each step, so it can pause the loop. It may give the limits to use from then on. */
  steer?(): Promise<Adapt | undefined>
  /** Continues a saved run at one of its frequencies, after that frequency's `last` step if it has one. */
  from?: { result: number; steps: StepFigures[]; last?: Step }
  /** Solves only these of the case's frequencies, by their places from 0, which the events keep. */
  only?: readonly number[]
}

const PROGRESS_INTERVAL_MS = 100

const floorNote = (smallestKh: number): string =>
  `Cells at the floor on cell size, k·h ≈ ${smallestKh}, were not refined further: rounding would swamp them.`

const FACETS_NOTE =
  'Refinement stopped short of the tolerance, because the flat facets cause far more error than it could still remove.'

function closingWarnings({ figures }: Step, reason: StopReason, adapt: Adapt | undefined): string[] {
  if (adapt?.tolerance === undefined || reason === 'tolerance') return []
  if (reason === 'facets') return [FACETS_NOTE]
  return [
    `The tolerance of ${formatPercent(adapt.tolerance)} was not met: the expected error is ${formatPercent(figures.expectedError)}.`,
  ]
}

/** Solves a case at each of its frequencies, on a mesh in metres. It blocks its thread while it computes. */
export async function* runStudy(
  problem: Case,
  prepared: PreparedMesh,
  options: StudyOptions = {},
): AsyncGenerator<StudyEvent> {
  const { from } = options
  const { origin, warnings: meshWarnings = [], ...mesh } = prepared
  const limits = limitsOf(problem, options.memory)
  const placement = checkAtStart(problem, mesh, limits)
  const shape = ShapeCheck.of(problem, origin)
  const team = await Team.start(options.threads ?? availableParallelism())
  const method = methodOf(problem)
  const solver = new StepSolver(method, team, limits, options.blas ?? process.env.HELMHOLTZ_BLAS ?? 'auto', shape)
  let { adapt } = problem

  const reporter = (result: number, step: number) => (phase: Phase) => {
    let lastReport = performance.now()
    options.onProgress?.({ result, step, phase, fraction: 0 })
    team.onProgress = (fraction) => {
      if (performance.now() - lastReport < PROGRESS_INTERVAL_MS) return
      lastReport = performance.now()
      options.onProgress?.({ result, step, phase, fraction })
    }
  }

  async function* loop(
    input: PhysicsInput,
    result: number,
    last: Step | undefined,
    index: number,
  ): AsyncGenerator<StudyEvent> {
    const { frequency, wavenumber } = input
    const notes = new Set(meshWarnings)
    let reason: StopReason
    if (last) solver.resume(input, last)
    for (; ; index++) {
      const onPhase = reporter(result, index)
      const start = performance.now()
      if (last && adapt) onPhase('refining')
      const next: Partial<NextStep> | StopReason = last ? nextStep(input, last, index - 1, adapt, shape) : {}
      if (next === 'floor' || (typeof next === 'object' && next.isAtFloor)) notes.add(floorNote(method.smallestKh))
      if (typeof next === 'string') {
        reason = next
        break
      }
      const refining = (performance.now() - start) / 1000
      try {
        last = solver.solve({
          input,
          mesh: next.mesh ?? mesh,
          order: next.order,
          parents: next.parents,
          refining,
          onPhase,
        })
      } catch (error) {
        if (!last || !(error instanceof TooLarge || error instanceof HeapFull)) throw error
        notes.add(`The next step does not fit: ${error.message}`)
        reason = 'memory'
        break
      }
      yield { type: 'step', result, index, frequency, wavenumber, step: last }
      adapt = (await options.steer?.()) ?? adapt
    }
    yield { type: 'stop', result, reason, warnings: [...closingWarnings(last!, reason, adapt), ...notes] }
  }

  try {
    for (const [result, tone] of frequenciesOf(problem).entries()) {
      if (result < (from?.result ?? 0) || options.only?.includes(result) === false) continue
      const saved = from?.result === result && from.last ? from : undefined
      yield* loop({ problem, ...tone, dim: mesh.dim, placement }, result, saved?.last, saved?.steps.length ?? 0)
    }
  } finally {
    await team.close()
  }
}
