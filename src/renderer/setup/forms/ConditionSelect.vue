<script setup lang="ts">
import { computed } from 'vue'
import { EVERY_OTHER } from '../../../solver/problem/conditions.ts'
import { CONDITIONS, type ConditionType } from '../../../solver/report/condition-kinds.ts'
import SelectBox from '../../controls/SelectBox.vue'
import { withValue } from '../../form/paths.ts'
import { useDraft } from '../../stores/draft.ts'
import { newCondition, ownCondition } from '../conditions.ts'

const { boundary } = defineProps<{ boundary: string; label: string }>()
const draft = useDraft()

const options = computed(() => [
  ...(boundary === EVERY_OTHER ? [] : [{ value: undefined, label: 'As all other faces' }]),
  ...Object.entries(CONDITIONS).map(([type, { label }]) => ({ value: type as ConditionType, label })),
])

const type = computed({
  get: () => ownCondition(draft.data, boundary)?.type ?? (boundary === EVERY_OTHER ? 'hard' : undefined),
  set(type) {
    const path = ['boundaries', boundary]
    const condition = type && newCondition(type, withValue(draft.data, path, undefined))
    draft.change({ case: withValue(draft.data, path, condition) })
  },
})
</script>

<template>
  <SelectBox v-model="type" :options="options" :label="label" />
</template>
