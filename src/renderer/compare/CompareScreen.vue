<script setup lang="ts">
import { Columns2 } from '@lucide/vue'
import { computed, ref, shallowReactive, watch, watchEffect } from 'vue'
import { useRoute, useRouter } from 'vue-router'
import EmptyState from '../controls/EmptyState.vue'
import PanelSection from '../controls/PanelSection.vue'
import SegmentedControl from '../controls/SegmentedControl.vue'
import { addressIn, type Place } from '../run/addresses.ts'
import NoRuns from '../runs/NoRuns.vue'
import SplitPane from '../layout/SplitPane.vue'
import { useFullRuns, useRuns } from '../stores/runs.ts'
import ComparePictures from './ComparePictures.vue'
import DifferencePanel from './DifferencePanel.vue'
import OverlayPanel from './OverlayPanel.vue'
import type { Side } from './side.ts'
import SidePicker from './SidePicker.vue'

const VIEWS = [
  { value: false, label: 'Side by side' },
  { value: true, label: 'Difference' },
]

const [route, router, runs] = [useRoute(), useRouter(), useRuns()]
watchEffect(() => route.name === 'compare' && (runs.lastCompared = route.fullPath))

const candidates = computed(() => runs.list?.filter(({ stepCount }) => stepCount > 0) ?? [])

/** A, B, and then the runs that only add their curves. Left to itself, the screen takes the two latest runs. */
const ids = computed(() => {
  const known = candidates.value.map(({ run }) => run)
  const asked = [route.query.run].flat().filter((id): id is string => known.includes(id as string))
  const chosen = asked.length > 0 ? asked : known.slice(0, 2).reverse()
  return chosen.length === 1 ? [chosen[0], chosen[0]] : chosen
})
const choose = (run: string[]): unknown => router.replace({ query: { run } })

const { data: loaded, error } = useFullRuns(() => ids.value)

/** A run beside itself begins with its first step against its last. */
const places = shallowReactive<Place[]>([{}, {}])
watch(
  () =>
    loaded.value
      ?.slice(0, 2)
      .map(({ run }) => run)
      .join() ?? '',
  (now, before = '') => {
    const [[a, b], [oldA, oldB]] = [now.split(','), before.split(',')]
    if (a !== oldA || a === b || oldA === oldB) places[0] = a === b ? { result: 0, step: 0 } : {}
    if (b !== oldB) places[1] = {}
  },
  { immediate: true },
)

const sides = computed(() => {
  if (!loaded.value?.length) return undefined
  return (['A', 'B'] as const).map((letter, index): Side => {
    const run = loaded.value![index]
    return { letter, run, address: addressIn(run, places[index])! }
  })
})
const showsDifference = ref(false)
const isComparable = computed(() => sides.value?.[0].run.dim === sides.value?.[1].run.dim)
</script>

<template>
  <NoRuns v-if="runs.list && candidates.length === 0" />
  <SplitPane v-else-if="sides" name="compare" side="left" :initial="320" :least="280">
    <template #panel>
      <div class="column">
        <div class="toolbar">
          <SegmentedControl
            v-model="showsDifference"
            label="View"
            :options="VIEWS.map((view) => ({ ...view, disabled: !isComparable }))"
          />
        </div>
        <div class="grow scroll">
          <PanelSection v-for="(side, index) in sides" :key="index">
            <SidePicker
              v-model="places[index]"
              :side="side"
              :candidates="candidates"
              @choose="choose(ids.with(index, $event))"
            />
          </PanelSection>
          <DifferencePanel :a="sides[0]" :b="sides[1]" />
        </div>
      </div>
    </template>
    <SplitPane name="overlay" side="bottom" :initial="230" :least="38">
      <ComparePictures :a="sides[0]" :b="sides[1]" :shows-difference="showsDifference && isComparable" />
      <template #panel>
        <OverlayPanel
          :sides="sides"
          :others="loaded!.slice(2)"
          :candidates="candidates"
          @choose="choose([...ids.slice(0, 2), ...$event])"
        />
      </template>
    </SplitPane>
  </SplitPane>
  <EmptyState v-else-if="error ?? runs.error" :icon="Columns2" title="The runs cannot be compared">
    {{ error ?? runs.error }}
  </EmptyState>
</template>

<style scoped>
.toolbar {
  padding: 0 12px;
}
.toolbar > :deep(.segmented) {
  flex: 1;
}
</style>
