<script setup lang="ts">
import { computed } from 'vue'
import { MAX_ORDER } from '../../../solver/problem/case.ts'
import { api } from '../../api/client.ts'

import FormRow from '../../controls/FormRow.vue'
import type { Option } from '../../controls/options.ts'
import PanelSection from '../../controls/PanelSection.vue'
import SelectBox from '../../controls/SelectBox.vue'
import CaseChoice from '../../form/CaseChoice.vue'
import { useDraft } from '../../stores/draft.ts'
import { useLoaded } from '../../stores/loaded.ts'

const upTo = (most: number): Option<number>[] =>
  Array.from({ length: most }, (_, i) => ({ value: i + 1, label: `${i + 1}` }))

const ORDERS: Option<number | string>[] = [{ value: 'auto', label: 'Automatic' }, ...upTo(MAX_ORDER)]
const METHODS = [
  { value: 'auto', label: 'Auto' },
  { value: 'direct', label: 'Direct' },
  { value: 'iterative', label: 'Iterative' },
]

const KEPT = [
  { value: 'fields', label: 'Every field' },
  { value: 'curves', label: 'Curves only' },
]

const draft = useDraft()
const { data: about } = useLoaded(() => 'once', api.about)
const threads = computed(() => [{ value: undefined, label: 'Automatic' }, ...upTo(about.value?.cores ?? 1)])
</script>

<template>
  <PanelSection>
    <CaseChoice
      :path="['order']"
      label="Order m"
      listed
      :options="ORDERS"
      hint="Too low an order damps the wave, and the answer still looks smooth. Models of several wavelengths need 4 to 8."
    />
    <CaseChoice
      :path="['solver']"
      label="Linear solver"
      :options="METHODS"
      hint="Iterative needs less memory on large 3D meshes."
    />
    <CaseChoice
      :path="['keep']"
      label="Save"
      :options="KEPT"
      hint="With curves only, a long sweep takes little room: just its latest field is kept."
    />
  </PanelSection>
  <PanelSection title="On this computer">
    <FormRow label="Threads">
      <SelectBox
        label="Threads"
        :options="threads"
        :model-value="draft.state.threads"
        @update:model-value="draft.change({ threads: $event })"
      />
    </FormRow>
  </PanelSection>
</template>
