<script setup lang="ts">
import { MousePointerClick, Plus, X } from '@lucide/vue'
import { computed, onScopeDispose } from 'vue'
import { rounded } from '../../../solver/text/format.ts'
import FormRow from '../../controls/FormRow.vue'
import IconButton from '../../controls/IconButton.vue'
import InlineText from '../../controls/InlineText.vue'
import PushButton from '../../controls/PushButton.vue'
import { faultAt } from '../../form/case-form.ts'
import CasePoint from '../../form/CasePoint.vue'
import { withKeyRenamed, type Path } from '../../form/paths.ts'
import { freshName } from '../../case/probes.ts'
import { showToast } from '../../stores/toasts.ts'
import { useDraft } from '../../stores/draft.ts'
import { useDraftMesh } from '../draft-mesh.ts'
import { usePointer } from '../pointer.ts'

/** Entries of the case that each have a name and a place. The slot holds an entry's other fields. */
const { group, noun, pointPath, create } = defineProps<{
  group: 'probes' | 'monopoles'
  noun: string
  /** From an entry to its point. */
  pointPath: Path
  create: (point: number[]) => unknown
}>()

const [draft, loaded, pointer] = [useDraft(), useDraftMesh(), usePointer()]
const entries = computed((): Record<string, unknown> => draft.data[group] ?? {})
const pathOf = (name: string): Path => [group, name, ...pointPath]
onScopeDispose(() => (pointer.place = undefined))

function add(point: number[]): void {
  draft.set([group, freshName(noun[0].toUpperCase(), entries.value)], create(point))
  pointer.place = undefined
}

function addAtCentre(): void {
  const { min, max } = loaded.info!.bounds
  add(min.map((low, axis) => rounded((low + max[axis]) / 2, 6)))
}

function rename(from: string, to: string): void {
  if (Object.hasOwn(entries.value, to)) showToast(`There is a ${noun} “${to}” already.`, { tone: 'warn' })
  else draft.set([group], withKeyRenamed(entries.value, from, to))
}
</script>

<template>
  <div v-for="(_, name, index) in entries" :key="index" class="stack entry">
    <div class="row">
      <h3 class="grow">
        <InlineText :text="name" :label="`Name of ${name}`" required @commit="rename(name, $event)" />
      </h3>
      <IconButton :icon="X" :label="`Remove ${name}`" @click="draft.set([group, name], undefined)" />
    </div>
    <FormRow :label="`At (${draft.data.mesh.unit ?? 'm'})`" :fault="faultAt(draft, pathOf(name))">
      <CasePoint :path="pathOf(name)" :label="name" :dim="loaded.info?.dim" />
    </FormRow>
    <slot :entry="name" />
  </div>
  <div class="row">
    <PushButton :icon="Plus" :disabled="!loaded.info" @click="addAtCentre">Add a {{ noun }}</PushButton>
    <PushButton
      :icon="MousePointerClick"
      :aria-pressed="pointer.place !== undefined"
      :disabled="!loaded.info"
      @click="pointer.place = pointer.place ? undefined : add"
    >
      Place by clicking
    </PushButton>
  </div>
</template>

<style scoped>
.entry {
  gap: 4px;
  padding: 3px 4px 8px 8px;
  border-radius: var(--radius);
  background: var(--surface-2);
  --label-width: 56px;
}
.entry :deep(.form-row) {
  padding-right: 4px;
}
h3 {
  font-weight: 500;
}
</style>
