<script setup lang="ts">
import { Play, StepForward } from '@lucide/vue'

import { computed, ref } from 'vue'
import { useRouter } from 'vue-router'
import type { Model } from '../../main/protocol/records.ts'
import { formatBytes, formatCount, formatNumber } from '../../solver/text/format.ts'
import { api } from '../api/client.ts'
import NoticeBox from '../controls/NoticeBox.vue'
import PushButton from '../controls/PushButton.vue'
import { liesUnder } from '../form/case-form.ts'
import { shortcutOf, useCommand } from '../stores/commands.ts'
import { useDraft } from '../stores/draft.ts'
import { useLoaded } from '../stores/loaded.ts'
import { useRuns } from '../stores/runs.ts'
import { isDriven } from './conditions.ts'
import { useDraftMesh } from './draft-mesh.ts'
import RemeshNotice from './RemeshNotice.vue'
import { isSameNode } from '../case/tree-node.ts'
import WarningNotice from '../form/WarningNotice.vue'
import type { TreeRow } from './tree.ts'

const TYPING_MS = 200

const { rows } = defineProps<{ rows: TreeRow[] }>()
const [draft, runs, router] = [useDraft(), useRuns(), useRouter()]
const loaded = useDraftMesh()

const asked = (): Model | undefined =>
  draft.model && !loaded.remeshing.isBusy
    ? { ...draft.model, case: { ...draft.model.case, name: undefined, description: undefined } }
    : undefined
const { data: forecast, error, isLoading: isStale } = useLoaded(asked, api.forecast, { delayMs: TYPING_MS })

const figures = computed(() => {
  const known = draft.model && forecast.value
  return {
    Unknowns: known && formatCount(known.unknowns),
    Order: known && String(known.order),
    'Cells per wavelength': known && formatNumber(known.cellsPerWavelength, 2),
    Memory: known && formatBytes(known.bytes),
  }
})

/** That nothing drives a new model is no fault yet: it is put as the next thing to do. */
const warnings = computed(() =>
  forecast.value?.warnings.filter((text) => isDriven(draft.data) || text !== forecast.value!.undriven),
)

/** A fault in the form on show stands beside its field already. */
const faultsElsewhere = computed(() =>
  draft.faults
    .map((fault) => ({ fault, row: rows.find(({ paths }) => paths.some((path) => liesUnder(fault, path))) }))
    .filter(({ row }) => !row || !isSameNode(draft.selected, row.node)),
)

const isStarting = ref(false)
const canRun = (): boolean =>
  draft.model !== undefined && !loaded.remeshing.isBusy && !isStarting.value && (isStale.value || !error.value)

async function start(paused: boolean): Promise<void> {
  isStarting.value = true
  try {
    const { run } = await api.start(draft.model!, { threads: draft.state.threads, paused })
    draft.markKept()
    await router.push(`/runs/${run}`)
  } finally {
    isStarting.value = false
  }
}
useCommand('run', () => start(false), canRun)
useCommand(
  'step',
  () => start(true),
  () => canRun() && draft.data.adapt !== undefined,
)
</script>

<template>
  <section class="forecast" aria-label="Before running">
    <div class="stack scroll notices">
      <NoticeBox v-for="{ fault, row } in faultsElsewhere" :key="fault.path" tone="bad">
        {{ fault.message }}
        <button v-if="row" class="link" @click="draft.selected = row.node">Show</button>
      </NoticeBox>
      <RemeshNotice />
      <NoticeBox v-if="draft.model && error" tone="bad">{{ error }}</NoticeBox>
      <template v-else-if="draft.model">
        <NoticeBox v-if="!isDriven(draft.data)">
          Nothing makes a sound yet. Click a boundary, and give it a port, a velocity or a pressure.
        </NoticeBox>
        <WarningNotice
          v-for="warning in warnings"
          :key="warning"
          :warning="warning"
          :tone="forecast!.fits ? 'warn' : 'bad'"
          :curved="draft.data.mesh.curved"
          @shape="draft.set(['mesh', 'curved'], $event)"
        />
      </template>
    </div>
    <div class="row bar">
      <dl class="row grow" :aria-busy="isStale">
        <div v-for="(figure, name) in figures" :key="name">
          <dt class="muted small ellipsis">{{ name }}</dt>
          <dd class="num" :aria-label="name">{{ figure ?? '–' }}</dd>
        </div>
      </dl>
      <PushButton
        v-if="draft.data.adapt"
        :icon="StepForward"
        :disabled="!canRun()"
        :title="`Solve once, then pause (${shortcutOf('step')})`"
        @click="start(true)"
      >
        First step
      </PushButton>
      <PushButton
        class="run"
        variant="primary"
        :icon="Play"
        :disabled="!canRun()"
        :title="shortcutOf('run')"
        @click="start(false)"
      >
        {{ runs.jobs.length > 0 ? 'Add to queue' : 'Run' }}
      </PushButton>
    </div>
  </section>
</template>

<style scoped>
.forecast {
  flex: none;
  border-top: 1px solid var(--border);
}
.notices {
  gap: 4px;
  max-height: 132px;
}
.notices:has(> *) {
  padding: 8px 12px 0;
}
.bar {
  gap: 8px;
  padding: 8px 12px;
  --control: 30px;
}
dl.row {
  gap: 24px;
  overflow: hidden;
}
dl[aria-busy='true'] dd {
  opacity: 0.5;
}
dd {
  font-weight: 600;
  white-space: nowrap;
}
.run {
  min-width: 88px;
}
</style>
