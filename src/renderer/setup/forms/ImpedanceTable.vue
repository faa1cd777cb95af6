<script setup lang="ts">
import { X } from '@lucide/vue'
import { computed, ref } from 'vue'
import { InputError } from '../../../solver/input-error.ts'
import type { TableRows } from '../../../solver/problem/case.ts'
import { parseImpedanceTable } from '../../../solver/problem/impedance-table.ts'
import { formatNumber, formatPlural } from '../../../solver/text/format.ts'
import FormRow from '../../controls/FormRow.vue'
import IconButton from '../../controls/IconButton.vue'
import PushButton from '../../controls/PushButton.vue'
import { pickFiles } from '../../files.ts'
import { faultAt } from '../../form/case-form.ts'
import { valueAt } from '../../form/paths.ts'
import { useDraft } from '../../stores/draft.ts'
import { newCondition } from '../conditions.ts'

const { boundary } = defineProps<{ boundary: string }>()
const draft = useDraft()
const path = computed(() => ['boundaries', boundary])
const fileFault = ref<string>()

const summary = computed(() => {
  const table = valueAt(draft.data, [...path.value, 'table']) as TableRows | string | undefined
  if (typeof table !== 'object') return table
  return `${formatPlural(table.length, 'row')}, ${formatNumber(table[0][0], 5)} to ${formatNumber(table.at(-1)![0], 5)} Hz`
})

async function load(): Promise<void> {
  const [file] = await pickFiles()
  if (!file) return
  try {
    const table = parseImpedanceTable(new Uint8Array(await file.arrayBuffer()), file.name)
    draft.set(path.value, { type: 'impedance', table })
    fileFault.value = undefined
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    fileFault.value = error.message
  }
}
</script>

<template>
  <FormRow
    :label="summary ? 'Table' : 'Or a table'"
    hint="Rows of Hz, Re Z and Im Z."
    :fault="fileFault ?? faultAt(draft, [...path, 'table'])"
  >
    <template v-if="summary">
      <span class="grow ellipsis num">{{ summary }}</span>
      <IconButton :icon="X" label="Remove the table" @click="draft.set(path, newCondition('impedance', draft.data))" />
    </template>
    <PushButton v-else @click="load">Load a CSV file…</PushButton>
  </FormRow>
</template>
