<script setup lang="ts">
import { Pause, Play, Square, StepForward } from '@lucide/vue'
import { computed, ref, watch, watchEffect } from 'vue'
import type { Run, StepAddress } from '../../main/protocol/records.ts'
import { warningsAt } from '../../main/protocol/verdicts.ts'
import { DEFAULT_FRACTION } from '../../solver/problem/case.ts'
import { STOP_REASONS } from '../../solver/report/stop-reasons.ts'
import { api } from '../api/client.ts'
import CheckBox from '../controls/CheckBox.vue'
import FormRow from '../controls/FormRow.vue'
import InlineText from '../controls/InlineText.vue'
import NoticeBox from '../controls/NoticeBox.vue'
import PanelSection from '../controls/PanelSection.vue'
import PushButton from '../controls/PushButton.vue'
import AdaptFields from '../form/AdaptFields.vue'
import { faultAt, provideCaseForm } from '../form/case-form.ts'
import { shortcutOf, useCommand } from '../stores/commands.ts'
import { useRuns } from '../stores/runs.ts'
import type { Place } from './addresses.ts'
import ExportMenu from './ExportMenu.vue'
import JobProgress from './JobProgress.vue'
import { useRunActions } from './run-actions.ts'
import RunMenu from './RunMenu.vue'
import StatusBadge from './StatusBadge.vue'
import { canRefine, useSteering } from './steering.ts'
import StepFacts from './StepFacts.vue'
import SweepWarnings from './SweepWarnings.vue'
import VerdictCard from './VerdictCard.vue'

const ACTIONS = {
  continue: { label: 'Continue', icon: Play },
  pause: { label: 'Pause', icon: Pause },
  step: { label: 'One step', icon: StepForward },
  cancel: { label: 'Cancel', icon: Square },
} as const

const { run, address } = defineProps<{ run: Run; address?: Required<StepAddress> }>()
const emit = defineEmits<{ mark: [fraction: number | undefined]; go: [place: Place] }>()

const runs = useRuns()
const { duplicate } = useRunActions()
const job = computed(() => runs.jobOf(run.run))
const { form, isEdited, can, act } = useSteering(() => run)
provideCaseForm(form)

function steer(action: keyof typeof ACTIONS): Promise<void> {
  if (action === 'step' || action === 'continue') emit('go', {})
  return act(action)
}
for (const action of Object.keys(ACTIONS) as (keyof typeof ACTIONS)[])
  useCommand(
    action,
    () => steer(action),
    () => can(action),
  )

/** Pause and Continue share a button, so that the keyboard's focus stays on it. */
const buttons = computed(() => [job.value?.state === 'running' ? 'pause' : 'continue', 'step', 'cancel'] as const)

const showsMarks = ref(false)
watch(
  () => job.value?.state === 'paused',
  (isPaused) => (showsMarks.value = isPaused),
  { immediate: true },
)
const isBulk = computed(() => form.data.adapt?.marking !== 'uniform')
watchEffect(() => {
  const isShown = showsMarks.value && isBulk.value && !faultAt(form, ['adapt', 'fraction'])
  emit('mark', isShown ? (form.data.adapt?.fraction ?? DEFAULT_FRACTION) : undefined)
})

const stop = computed(() => address && run.results[address.result].stop)
</script>

<template>
  <aside class="column run-panel" aria-label="Run">
    <div class="toolbar">
      <h1 class="grow">
        <InlineText
          :text="run.name"
          label="Name of the run"
          required
          @commit="api.editRun(run.run, { name: $event })"
        />
      </h1>
      <StatusBadge :run="run" />
      <ExportMenu :run="run" :address="address" />
      <RunMenu :run="run" />
    </div>
    <PanelSection class="controls">
      <div class="row">
        <PushButton
          v-for="(action, index) in buttons"
          :key="index"
          :icon="ACTIONS[action].icon"
          :variant="index === 0 && can(action) && run.status !== 'failed' ? 'primary' : 'plain'"
          :disabled="!can(action)"
          :title="shortcutOf(action)"
          @click="steer(action)"
        >
          {{ ACTIONS[action].label }}
        </PushButton>
      </div>
      <JobProgress v-if="job" :job="job" :frequency-count="run.frequencyCount" />
      <NoticeBox v-else-if="run.status === 'failed'" tone="bad">
        {{ run.error }}
        <template #actions
          ><PushButton variant="primary" @click="duplicate(run.run)">Edit the case</PushButton></template
        >
      </NoticeBox>
      <NoticeBox v-else-if="run.status === 'cancelled' || run.status === 'interrupted'" tone="warn">
        {{ run.error ?? 'This run was stopped before its end.' }} Its finished steps are saved, and Continue goes on
        from the last.
      </NoticeBox>
      <p v-else-if="run.status === 'running'" class="muted small">Another process is solving this run.</p>
      <p v-else-if="stop" class="muted small">{{ STOP_REASONS[stop] }}</p>
    </PanelSection>

    <div class="grow scroll">
      <PanelSection v-if="address">
        <VerdictCard :run="run" :address="address" />
        <SweepWarnings
          v-if="run.frequencyCount > 1"
          :run="run"
          :result="address.result"
          :shown="warningsAt(run, address)"
          @pick="emit('go', { result: $event })"
        />
      </PanelSection>
      <StepFacts v-if="address && !run.case.adapt" :run="run" :address="address" />
      <PanelSection v-if="job || canRefine(run)" title="Adaptive loop">
        <AdaptFields>
          <FormRow v-if="isBulk" label=""><CheckBox v-model="showsMarks" label="Show the marked cells" /></FormRow>
        </AdaptFields>
        <p v-if="isEdited" class="muted small">These limits take hold with Continue or One step.</p>
        <p v-else-if="run.status === 'done' && stop !== 'facets'" class="muted small">
          To refine further, set a new limit and choose Continue.
        </p>
      </PanelSection>
      <StepFacts v-if="address && run.case.adapt" :run="run" :address="address" />
      <PanelSection title="Notes">
        <InlineText :text="run.notes" label="Notes" multiline @commit="api.editRun(run.run, { notes: $event })" />
      </PanelSection>
    </div>
  </aside>
</template>

<style scoped>
.run-panel {
  --label-width: 100px;
}
.toolbar {
  padding-left: 12px;
}
h1 {
  font-size: 13px;
}
.controls {
  border-bottom: 1px solid var(--border);
}
.controls > .row > button {
  flex: 1;
}
</style>
