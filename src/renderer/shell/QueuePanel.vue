<script setup lang="ts">
import { LoaderCircle, Pause, X } from '@lucide/vue'
import { computed, ref } from 'vue'
import { RouterLink } from 'vue-router'
import { api } from '../api/client.ts'
import IconButton from '../controls/IconButton.vue'
import PopoverPanel from '../controls/PopoverPanel.vue'
import PushButton from '../controls/PushButton.vue'
import { describeJob } from '../run/status.ts'
import { useRuns } from '../stores/runs.ts'

const runs = useRuns()
const isOpen = ref(false)
const isPaused = computed(() => runs.jobs[0]?.state === 'paused')
const nameOf = (id: string): string => runs.list?.find(({ run }) => run === id)?.name ?? id
</script>

<template>
  <PopoverPanel v-model:open="isOpen" align="end">
    <template #trigger>
      <PushButton variant="ghost" aria-label="Queue">
        <Pause v-if="isPaused" :size="14" aria-hidden="true" />
        <LoaderCircle v-else :size="14" class="spin" aria-hidden="true" />
        {{ isPaused ? 'Paused' : 'Solving' }}{{ runs.jobs.length > 1 ? `, ${runs.jobs.length - 1} waiting` : '' }}
      </PushButton>
    </template>
    <h2>Queue</h2>
    <ol class="stack" aria-label="Queue">
      <li v-for="job in runs.jobs" :key="job.run" class="row">
        <div class="grow">
          <RouterLink :to="`/runs/${job.run}`" class="ellipsis" @click="isOpen = false">{{
            nameOf(job.run)
          }}</RouterLink>
          <p class="muted small">{{ describeJob(job) }}</p>
        </div>
        <IconButton :icon="X" :label="`Cancel ${nameOf(job.run)}`" @click="api.steer(job.run, { action: 'cancel' })" />
      </li>
    </ol>
    <p v-if="isPaused && runs.jobs.length > 1" class="muted small">
      The others wait until the paused run is continued or cancelled.
    </p>
  </PopoverPanel>
</template>

<style scoped>
a {
  display: block;
  font-weight: 500;
}
</style>
