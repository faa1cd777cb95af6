<script setup lang="ts">
import { computed } from 'vue'
import type { Run, StepAddress } from '../../main/protocol/records.ts'
import { describePosition, PROBE_COLUMNS } from '../../solver/report/probes.ts'
import { formatFixed } from '../../solver/text/format.ts'
import { figuresAt } from '../run/addresses.ts'

const { entries } = defineProps<{
  entries: { run: Run; address: Required<StepAddress>; label: string; colour: string }[]
}>()

const rows = computed(() => {
  const readings = entries.map(({ run, address }) => figuresAt(run, address).probes)
  return [...new Set(readings.flatMap(Object.keys))].flatMap((probe) =>
    entries.flatMap(({ run, label, colour }, index) => {
      const [reading, base] = [readings[index][probe], readings[0][probe]?.spl]
      if (!reading) return []
      const change = index > 0 && reading.spl !== null && base != null ? reading.spl - base : undefined
      const position = `${describePosition(run.case.probes![probe])} ${run.case.mesh.unit ?? 'm'}`
      return [{ probe, label, colour, position, reading, change }]
    }),
  )
})
</script>

<template>
  <table class="table" aria-label="Probes">
    <thead>
      <tr>
        <th class="text">Probe</th>
        <th class="text">Run</th>
        <th class="text">Position</th>
        <th v-for="(_, heading) in PROBE_COLUMNS" :key="heading">{{ heading }}</th>
        <th>Over A (dB)</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="({ probe, label, colour, position, reading, change }, index) in rows" :key="index">
        <th class="text">{{ rows[index - 1]?.probe === probe ? '' : probe }}</th>
        <td class="text">
          <span class="row"><span class="swatch" :style="{ background: colour }" />{{ label }}</span>
        </td>
        <td class="text">{{ position }}</td>
        <td v-for="(format, heading) in PROBE_COLUMNS" :key="heading">{{ format(reading) }}</td>
        <td>{{ formatFixed(change, 2) }}</td>
      </tr>
    </tbody>
  </table>
</template>
