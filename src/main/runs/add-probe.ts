import { InputError } from '../../solver/input-error.ts'
import { readProbes } from '../../solver/study/probes.ts'
import type { Store } from '../store/store.ts'

/** Evaluates a new probe at every saved step, and adds it to the case so that later steps have it too. */
export function addProbe(store: Store, run: string, name: string, point: number[]): void {
  const { case: problem, revision } = store.requireIdle(run)
  const { dim, results } = store.run(run)
  if (Object.hasOwn(problem.probes ?? {}, name)) throw new InputError(`This run already has a probe "${name}".`)
  if (point.length !== dim) throw new InputError(`A probe in this mesh needs ${dim} coordinates.`)
  const changed = results.flatMap(({ steps, ...tone }, result) =>
    steps.map((figures, step) => {
      const address = { run, result, step }
      const { field } = store.steps.load(address)
      const { values: probes, warnings } = readProbes({ ...problem, probes: { [name]: point } }, field, tone)
      if (warnings.length > 0) throw new InputError(warnings[0])
      return { address, figures: { ...figures, probes: { ...figures.probes, ...probes } } }
    }),
  )
  const isSaved = store.transaction(() => {
    if (store.runs.header(run).revision !== revision) return false
    for (const { address, figures } of changed) store.steps.saveFigures(address, figures)
    store.runs.update(run, { problem: { ...problem, probes: { ...problem.probes, [name]: point } } })
    return true
  })
  // The run changed meanwhile, perhaps by another probe.
  if (!isSaved) addProbe(store, run, name, point)
}
