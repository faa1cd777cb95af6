<script setup lang="ts">
import { CircleOff, FileQuestion, Hourglass, LoaderCircle } from '@lucide/vue'
import { computed, ref, shallowRef } from 'vue'
import EmptyState from '../controls/EmptyState.vue'
import PushButton from '../controls/PushButton.vue'
import SplitPane from '../layout/SplitPane.vue'
import { useFullRuns, useRuns } from '../stores/runs.ts'
import { addressIn, type Place } from './addresses.ts'
import RunPanel from './RunPanel.vue'
import RunResult from './RunResult.vue'

const { id } = defineProps<{ id: string }>()
const runs = useRuns()
runs.lastOpened = id

const { data, error } = useFullRuns(() => [id])
const run = computed(() => data.value?.[0])
const place = shallowRef<Place>({})
const address = computed(() => run.value && addressIn(run.value, place.value))
const markFraction = ref<number>()
</script>

<template>
  <SplitPane v-if="run" name="run" side="left" :initial="320" :least="300">
    <template #panel>
      <RunPanel :run="run" :address="address" @mark="markFraction = $event" @go="place = $event" />
    </template>
    <RunResult v-if="address" v-model="place" :run="run" :address="address" :mark-fraction="markFraction" />
    <EmptyState v-else-if="runs.jobOf(id)?.state === 'queued'" :icon="Hourglass" title="Waiting in the queue">
      Runs are solved one at a time.
      {{
        runs.jobs[0].state === 'paused'
          ? 'The first is paused: continue or cancel it.'
          : 'This one starts when those before it have ended.'
      }}
    </EmptyState>
    <EmptyState v-else-if="run.status === 'running'" :icon="LoaderCircle" title="Waiting for the first step" busy>
      The field appears here as soon as it is solved.
    </EmptyState>
    <EmptyState v-else :icon="CircleOff" title="No step was finished">
      {{ run.status === 'failed' ? 'The panel on the left tells why.' : 'Continue starts this run again.' }}
    </EmptyState>
  </SplitPane>
  <EmptyState v-else-if="error" :icon="FileQuestion" title="This run cannot be shown">
    {{ error }}
    <template #actions><PushButton @click="$router.push('/runs')">Show the saved runs</PushButton></template>
  </EmptyState>
</template>
