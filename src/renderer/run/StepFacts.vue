<script setup lang="ts">
import { computed } from 'vue'
import type { Run, StepAddress } from '../../main/protocol/records.ts'
import { factsOf } from '../../solver/report/facts.ts'
import FactList from '../controls/FactList.vue'
import PanelSection from '../controls/PanelSection.vue'
import { figuresAt } from './addresses.ts'

const { run, address } = defineProps<{ run: Run; address: Required<StepAddress> }>()

const facts = computed(() => factsOf(run.results[address.result], figuresAt(run, address), run.case, run.mesh.info))
</script>

<template>
  <PanelSection :title="run.case.adapt ? `Step ${address.step}` : 'Figures'"><FactList :facts="facts" /></PanelSection>
</template>
