import { limitsOf, TooLarge } from '../../solver/method/limits.ts'
import { prepareMesh } from '../../solver/problem/prepare-mesh.ts'
import type { Case } from '../../solver/problem/case.ts'
import type { StepFigures } from '../../solver/study/results.ts'
import { runStudy } from '../../solver/study/run-study.ts'
import { examplePath } from '../cases/examples.ts'
import { loadCase, loadMeshOf } from '../cases/load.ts'

/** A shipped example at other settings. It is solved once, unless `changes` has `adapt`. */
export interface Trial {
  readonly label: string
  readonly example: string
  readonly changes: Partial<Case>
  /** Runs in a process of its own, and has its time and memory reported. */
  readonly isLarge?: boolean
  /** The most bytes that the solver may plan to use. */
  readonly budget?: number
  /** Ends an adaptive loop at its first mesh with more cells than this. */
  readonly pastCells?: number
}

export interface Measurement {
  readonly steps: StepFigures[]
  /** The most that the process has held so far. */
  readonly peakBytes: number
  /** Why the trial did not get as far as it asked, and what it needs. */
  readonly shortfall?: string
}

export const caseOf = ({ example, changes }: Pick<Trial, 'example' | 'changes'>): Case => ({
  ...loadCase(examplePath(example)),
  adapt: undefined,
  probes: undefined,
  ...changes,
})

/** Blocks its thread. */
export async function solveTrial(trial: Trial, threads: number): Promise<Measurement> {
  const { example, budget = Infinity, pastCells = Infinity } = trial
  const problem = caseOf(trial)
  const mesh = prepareMesh((await loadMeshOf(problem, examplePath(example))).mesh, problem.mesh)
  const memory = Math.min(budget, limitsOf(problem).memory)
  const steps: StepFigures[] = []
  const steer = async () => (steps.at(-1)!.cells > pastCells ? { steps: 0 } : undefined)
  let shortfall: string | undefined
  try {
    for await (const event of runStudy(problem, mesh, { threads, memory, steer })) {
      if (event.type === 'step') steps.push(event.step.figures)
      else if (event.reason === 'memory') shortfall = event.warnings.join(' ')
    }
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error
    shortfall = error.message
  }
  return { steps, peakBytes: 1024 * process.resourceUsage().maxRSS, shortfall }
}
