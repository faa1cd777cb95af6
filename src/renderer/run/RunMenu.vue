<script setup lang="ts">
import { Columns2, Copy, Ellipsis, Trash2 } from '@lucide/vue'
import { computed } from 'vue'
import type { RunSummary } from '../../main/protocol/records.ts'
import DropMenu from '../controls/DropMenu.vue'
import IconButton from '../controls/IconButton.vue'
import type { MenuItem } from '../controls/options.ts'
import { useRunActions } from './run-actions.ts'

const { run, first = [] } = defineProps<{ run: RunSummary; first?: MenuItem[] }>()
const { duplicate, compare, remove } = useRunActions()

const items = computed((): MenuItem[] => [
  ...first,
  { label: 'Duplicate as a new case', icon: Copy, run: () => duplicate(run.run) },
  { label: 'Compare…', icon: Columns2, disabled: run.stepCount === 0, run: () => compare([run.run]) },
  'separator',
  { label: 'Delete', icon: Trash2, run: () => remove([run]) },
])
</script>

<template>
  <DropMenu :items="items" align="end">
    <template #trigger><IconButton :icon="Ellipsis" :label="`Actions for ${run.name}`" /></template>
  </DropMenu>
</template>
