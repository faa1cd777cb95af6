<script setup lang="ts">
import { Pencil } from '@lucide/vue'
import { RouterLink } from 'vue-router'
import type { RunSummary } from '../../main/protocol/records.ts'
import { formatCount, formatDate, formatFrequency, formatPlural } from '../../solver/text/format.ts'
import CheckBox from '../controls/CheckBox.vue'
import ErrorBadge from '../run/ErrorBadge.vue'
import StatusBadge from '../run/StatusBadge.vue'
import RunMenu from '../run/RunMenu.vue'
import RunThumbnail from './RunThumbnail.vue'

defineProps<{ run: RunSummary }>()
defineEmits<{ rename: [] }>()
const isChosen = defineModel<boolean>({ required: true })
</script>

<template>
  <tr :aria-selected="isChosen" @click="$router.push(`/runs/${run.run}`)">
    <td @click.stop><CheckBox v-model="isChosen" :label="`Select ${run.name}`" hide-label /></td>
    <td class="text subject">
      <div class="row">
        <RunThumbnail :run="run" />
        <div class="grow">
          <RouterLink :to="`/runs/${run.run}`" class="ellipsis" @click.stop>{{ run.name }}</RouterLink>
          <p class="muted small ellipsis" :title="run.notes">
            {{ run.notes || run.error || `${run.dim}D, ${formatPlural(run.stepCount, 'solve')}` }}
          </p>
        </div>
      </div>
    </td>
    <td class="text"><StatusBadge :run="run" /></td>
    <td><ErrorBadge :of="run" /></td>
    <td>
      {{
        run.frequencyCount > 1 ? `${run.frequencyCount} frequencies` : run.last && formatFrequency(run.last.frequency)
      }}
    </td>
    <td>{{ run.last?.order }}</td>
    <td>{{ run.last && formatCount(run.last.unknowns) }}</td>
    <td class="muted">{{ formatDate(run.created) }}</td>
    <td @click.stop>
      <RunMenu :run="run" :first="[{ label: 'Rename or add notes…', icon: Pencil, run: () => $emit('rename') }]" />
    </td>
  </tr>
</template>

<style scoped>
tr > td {
  height: 53px;
}
.subject {
  width: 40%;
  max-width: 0;
  font-variant-numeric: normal;
}
.subject > .row {
  gap: 12px;
}
a {
  display: block;
  color: inherit;
  font-weight: 500;
}
</style>
