<script setup lang="ts">
import { OctagonAlert } from '@lucide/vue'
import { useTemplateRef, watchPostEffect } from 'vue'
import { faultAt } from '../form/case-form.ts'
import { useDraft } from '../stores/draft.ts'
import { usePointer } from './pointer.ts'
import { isSameNode } from '../case/tree-node.ts'
import type { TreeRow } from './tree.ts'

const { rows, current } = defineProps<{ rows: TreeRow[]; current: number }>()
/** The keyboard asks to go on to the row's form. */
const emit = defineEmits<{ open: [] }>()
const pointer = usePointer()
const draft = useDraft()

const list = useTemplateRef('list')
const itemAt = (index: number): HTMLElement | undefined => list.value?.children[index] as HTMLElement | undefined
watchPostEffect(() => itemAt(current)?.scrollIntoView({ block: 'nearest' }))

function move(event: KeyboardEvent): void {
  const index = { ArrowUp: current - 1, ArrowDown: current + 1, Home: 0, End: rows.length - 1 }[event.key]
  if (index === undefined || !rows[index]) return
  event.preventDefault()
  draft.selected = rows[index].node
  itemAt(index)?.focus()
}
</script>

<template>
  <ul
    ref="list"
    class="scroll"
    role="tree"
    aria-label="Model"
    @keydown="move"
    @keydown.enter.exact.prevent="emit('open')"
  >
    <li
      v-for="({ node, label, summary, icon, colour, paths, isMissing }, index) in rows"
      :key="`${node.kind} ${node.name}`"
      class="row"
      :class="[node.kind, { hovered: isSameNode(pointer.hovered, node) }]"
      role="treeitem"
      :aria-label="label"
      :aria-description="summary"
      :aria-level="node.kind === 'section' ? 1 : 2"
      :aria-selected="index === current"
      :tabindex="index === current ? 0 : -1"
      :title="summary && `${label}: ${summary}`"
      @click="draft.selected = node"
      @pointerenter="pointer.hovered = node.kind === 'section' ? undefined : node"
      @pointerleave="pointer.hovered = undefined"
    >
      <component :is="icon" v-if="icon" :size="15" :stroke-width="1.75" aria-hidden="true" />
      <span v-else class="swatch" :style="{ background: colour }" />
      <span class="ellipsis label">{{ label }}</span>
      <span class="grow ellipsis muted small num summary">{{ isMissing ? 'Not in the mesh' : summary }}</span>
      <OctagonAlert
        v-if="isMissing || paths.some((path) => faultAt(draft, path))"
        class="fault"
        :size="14"
        role="img"
        aria-label="Has a fault"
      />
    </li>
  </ul>
</template>

<style scoped>
ul {
  padding: 6px;
}
li {
  gap: 8px;
  height: 27px;
  padding: 0 8px;
  border-radius: var(--radius);
  cursor: pointer;
}
li > svg {
  color: var(--text-2);
}
.section > .label {
  font-weight: 500;
}
li:not(.section) {
  height: 25px;
  padding-left: 31px;
}
li:hover,
.hovered {
  background: var(--hover);
}
li[aria-selected='true'] {
  background: var(--accent-soft);
}
.summary {
  text-align: right;
}
li > .fault {
  color: var(--bad);
}
</style>
