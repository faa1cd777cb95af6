<script setup lang="ts">
import { Plus } from '@lucide/vue'
import { computed, reactive, ref } from 'vue'
import type { Run } from '../../main/protocol/records.ts'
import { describePosition, PROBE_COLUMNS } from '../../solver/report/probes.ts'
import type { StepFigures } from '../../solver/study/results.ts'
import { parseNumber } from '../../solver/text/format.ts'
import { api } from '../api/client.ts'
import PushButton from '../controls/PushButton.vue'
import TextInput from '../controls/TextInput.vue'
import { nextProbeName } from '../case/probes.ts'

const { run } = defineProps<{ run: Run; figures: StepFigures; canAdd: boolean }>()

const unit = computed(() => run.case.mesh.unit ?? 'm')
const name = ref('')
const typed = reactive(Array.from({ length: run.dim }, () => ''))
const point = computed(() => typed.map(parseNumber))

async function add(): Promise<void> {
  await api.addProbe(run.run, name.value.trim() || nextProbeName(run.case), point.value)
  name.value = ''
  typed.fill('')
}
</script>

<template>
  <table v-if="run.case.probes" class="table" aria-label="Probes">
    <thead>
      <tr>
        <th class="text">Probe</th>
        <th class="text">Position ({{ unit }})</th>
        <th v-for="(_, heading) in PROBE_COLUMNS" :key="heading">{{ heading }}</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(position, probe) in run.case.probes" :key="probe">
        <th class="text">{{ probe }}</th>
        <td class="text">{{ describePosition(position) }}</td>
        <template v-if="figures.probes[probe]">
          <td v-for="(format, heading) in PROBE_COLUMNS" :key="heading">{{ format(figures.probes[probe]) }}</td>
        </template>
        <td v-else class="muted" :colspan="Object.keys(PROBE_COLUMNS).length">No value: see the warnings</td>
      </tr>
    </tbody>
  </table>
  <form v-if="canAdd" class="row adding" @submit.prevent="add">
    <TextInput v-model="name" label="Name of the new probe" :placeholder="nextProbeName(run.case)" />
    <TextInput
      v-for="(_, axis) in typed"
      :key="axis"
      v-model="typed[axis]"
      :label="`New probe ${'xyz'[axis]}`"
      :placeholder="'xyz'[axis]"
      :unit="unit"
      :invalid="typed[axis] !== '' && Number.isNaN(point[axis])"
    />
    <PushButton type="submit" :icon="Plus" :disabled="point.some(Number.isNaN)">Add probe</PushButton>
    <span class="muted small">Or click in the picture. Nothing is solved again.</span>
  </form>
  <p v-else class="muted adding">
    {{
      run.hasFields
        ? 'Probes can be added once the run has ended.'
        : 'This run kept only its curves, so it takes no new probes.'
    }}
  </p>
</template>

<style scoped>
.adding {
  flex-wrap: wrap;
  padding: 10px;
}
.adding > .input {
  width: 96px;
}
</style>
