import { computed, reactive, shallowRef, type Ref } from 'vue'
import type { Run } from '../../main/protocol/records.ts'
import type { ContinueOptions } from '../../main/protocol/requests.ts'
import type { Adapt } from '../../solver/problem/case.ts'
import { checkCase } from '../../solver/problem/parse-case.ts'
import type { Result } from '../../solver/study/results.ts'
import { api } from '../api/client.ts'
import type { CaseForm } from '../form/case-form.ts'
import { withValue, type Path } from '../form/paths.ts'
import { useRuns } from '../stores/runs.ts'

const LIMITS = ['steps', 'tolerance', 'maxUnknowns'] as const

type Action = 'pause' | 'step' | 'continue' | 'cancel'

export interface Steering {
  /** The run's case with the limits as the user has changed them. They take hold with the next action. */
  form: CaseForm
  isEdited: Ref<boolean>
  can(action: Action): boolean
  act(action: Action): Promise<void>
}

/** The limits that allow one step more than a loop took, where it was a limit that ended it. */
function oneStepFurther({ steps, stop }: Result, adapt: Adapt = {}): Adapt | undefined {
  if (stop === 'floor' || stop === 'memory') return undefined
  const { tolerance, maxUnknowns } = adapt
  return {
    ...adapt,
    steps: steps.length,
    tolerance: stop !== 'facets' && steps.at(-1)!.expectedError > (tolerance ?? Infinity) ? tolerance : undefined,
    maxUnknowns: stop === 'unknowns' ? undefined : maxUnknowns,
  }
}

/** A sweep that kept only its curves has no fields to refine from. */
export const canRefine = ({ hasFields, frequencyCount }: Run): boolean => hasFields || frequencyCount === 1

export function useSteering(run: () => Run): Steering {
  const runs = useRuns()
  const edited = shallowRef<Adapt>()
  const isBusy = shallowRef(false)

  const data = computed(() => ({ ...run().case, adapt: edited.value ?? run().case.adapt ?? {} }))
  const form: CaseForm = reactive({
    data,
    faults: computed(() => checkCase(data.value).faults),
    set: (path: Path, value: unknown) => void (edited.value = withValue(data.value, path, value).adapt),
  })
  const isEdited = computed(() => JSON.stringify(data.value.adapt) !== JSON.stringify(run().case.adapt ?? {}))

  /** One step on a finished run moves its limit, unless the user has. It then ends again, with no need to pause. */
  function optionsFor(action: Action): ContinueOptions {
    const { status, results, case: saved } = run()
    const { adapt } = data.value
    const hasNewLimit = LIMITS.some((key) => adapt[key] !== saved.adapt?.[key])
    if (status === 'done' && action === 'step' && !hasNewLimit) return { adapt: oneStepFurther(results.at(-1)!, adapt) }
    const takesLimits = status === 'done' ? hasNewLimit : isEdited.value
    return { adapt: takesLimits ? adapt : undefined, paused: action === 'step' }
  }

  function can(action: Action): boolean {
    const { run: id, status } = run()
    const state = runs.jobOf(id)?.state
    if (action === 'cancel') return state !== undefined
    if (action === 'pause') return state === 'running'
    if (form.faults.length > 0) return false
    if (state) return state === 'paused' || (state === 'pausing' && action === 'continue')
    return status === 'done' ? canRefine(run()) && optionsFor(action).adapt !== undefined : status !== 'running'
  }

  async function act(action: Action): Promise<void> {
    // A second click may come before the application's answer to the first.
    if (isBusy.value) return
    const id = run().run
    const goesOn = action === 'step' || action === 'continue'
    const options = goesOn ? optionsFor(action) : {}
    isBusy.value = true
    try {
      if (runs.jobOf(id) || !goesOn) await api.steer(id, { action, adapt: options.adapt })
      else await api.continueRun(id, options)
      if (goesOn) edited.value = undefined
    } finally {
      isBusy.value = false
    }
  }

  return { form, isEdited, can, act }
}
