<script setup lang="ts">
import type { JobState } from '../../main/protocol/requests.ts'
import { describeJob, PHASES } from './status.ts'

const { job } = defineProps<{ job: JobState; frequencyCount: number }>()

/** How many of a step's phases are done, with the share of the one under way. */
function phasesDone({ state, progress }: JobState): number {
  if (state === 'paused') return PHASES.length
  return progress ? PHASES.indexOf(progress.phase) + progress.fraction : 0
}
</script>

<template>
  <div class="stack progress">
    <div
      class="row phases"
      role="progressbar"
      aria-label="Progress of the step"
      :aria-valuenow="Math.round((100 * phasesDone(job)) / PHASES.length)"
      :aria-valuetext="describeJob(job)"
    >
      <span v-for="(phase, index) in PHASES" :key="phase" class="grow phase" :title="phase">
        <span :style="{ width: `${100 * Math.max(0, Math.min(1, phasesDone(job) - index))}%` }" />
      </span>
    </div>
    <p class="row small num">
      <span class="grow ellipsis">{{ describeJob(job) }}</span>
      <span v-if="frequencyCount > 1 && job.progress">
        Frequency {{ job.progress.result + 1 }} of {{ frequencyCount }}
      </span>
    </p>
  </div>
</template>

<style scoped>
.progress {
  gap: 4px;
  color: var(--text-2);
}
.phases {
  gap: 3px;
}
.phase {
  display: flex;
  height: 4px;
  overflow: hidden;
  border-radius: 2px;
  background: var(--border);
}
.phase > span {
  background: var(--accent);
}
</style>
