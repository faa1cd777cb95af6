<script setup lang="ts">
import { Redo2, Save, Undo2 } from '@lucide/vue'
import { computed, useTemplateRef } from 'vue'
import IconButton from '../controls/IconButton.vue'
import { provideCaseForm } from '../form/case-form.ts'
import { shortcutOf } from '../stores/commands.ts'
import SplitPane from '../layout/SplitPane.vue'
import { useDraft } from '../stores/draft.ts'

import DraftPicture from './DraftPicture.vue'
import { provideDraftMesh } from './draft-mesh.ts'
import ForecastBar from './ForecastBar.vue'
import ModelTree from './ModelTree.vue'
import NodeForm from './NodeForm.vue'
import { providePointer } from './pointer.ts'
import { isSameNode } from '../case/tree-node.ts'
import { treeRows } from './tree.ts'

const draft = useDraft()
provideCaseForm(draft)
const loaded = provideDraftMesh()

providePointer()
const form = useTemplateRef('form')
const rows = computed(() => treeRows(draft.data, loaded.info))

/** A group that is gone gives way to its section. */
const current = computed(() => {
  const index = rows.value.findIndex(({ node }) => isSameNode(draft.selected, node))
  const section = draft.selected.kind === 'region' ? 'media' : 'boundaries'
  return index >= 0 ? index : rows.value.findIndex(({ node }) => isSameNode(node, { kind: 'section', name: section }))
})
</script>

<template>
  <SplitPane name="model" side="left" :initial="264" :least="180">
    <template #panel>
      <div class="column">
        <div class="toolbar">
          <h2 class="grow">Model</h2>
          <IconButton
            :icon="Undo2"
            label="Undo"
            :shortcut="shortcutOf('undo')"
            :disabled="!draft.canUndo"
            @click="draft.undo"
          />
          <IconButton
            :icon="Redo2"
            label="Redo"
            :shortcut="shortcutOf('redo')"
            :disabled="!draft.canRedo"
            @click="draft.redo"
          />
          <IconButton :icon="Save" label="Save the case" :shortcut="shortcutOf('save-case')" @click="draft.save()" />
        </div>
        <ModelTree class="grow" :rows="rows" :current="current" @open="form?.focus()" />
      </div>
    </template>
    <SplitPane name="settings" side="left" :initial="324" :least="290">
      <template #panel><NodeForm ref="form" :row="rows[current]" /></template>
      <div class="column">
        <div class="grow"><DraftPicture /></div>
        <ForecastBar :rows="rows" />
      </div>
    </SplitPane>
  </SplitPane>
</template>

<style scoped>
h2 {
  padding-left: 6px;
}
</style>
