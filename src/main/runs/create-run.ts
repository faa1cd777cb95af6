import { frequenciesOf } from '../../solver/problem/frequencies.ts'
import type { Case } from '../../solver/problem/case.ts'
import type { Store } from '../store/store.ts'

/** Saves a run that has no steps yet, in the name of `owner`. A case with no name of its own gets `fallbackName`. */
export function createRun(
  store: Store,
  { problem, mesh, fallbackName }: { problem: Case; mesh: string; fallbackName: string },
  owner: string,
): string {
  const name = problem.name?.trim() || fallbackName
  return store.runs.create({
    name,
    case: problem,
    mesh,
    frequencyCount: frequenciesOf(problem).length,
    hasFields: problem.keep !== 'curves',
    owner,
  })
}
