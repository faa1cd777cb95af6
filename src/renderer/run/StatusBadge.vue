<script setup lang="ts">
import { computed } from 'vue'
import type { RunSummary } from '../../main/protocol/records.ts'
import ToneBadge from '../controls/ToneBadge.vue'
import { useRuns } from '../stores/runs.ts'
import { STATUSES } from './status.ts'

const { run } = defineProps<{ run: RunSummary }>()
const runs = useRuns()
const status = computed(() => STATUSES[runs.jobOf(run.run)?.state ?? run.status])
</script>

<template>
  <ToneBadge :tone="status.tone" :title="run.error" role="status" aria-label="Status">{{ status.label }}</ToneBadge>
</template>
