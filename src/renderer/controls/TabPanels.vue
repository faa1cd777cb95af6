<script setup lang="ts">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui'
import { computed } from 'vue'

/** Each tab's content goes in the slot of its name. */
const props = defineProps<{ tabs: string[] }>()
const wanted = defineModel<string>()
const current = computed(() => props.tabs.find((tab) => tab === wanted.value) ?? props.tabs[0])
</script>

<template>
  <TabsRoot :model-value="current" class="column" @update:model-value="wanted = $event">
    <div class="toolbar">
      <TabsList class="tab-list">
        <TabsTrigger v-for="tab in tabs" :key="tab" :value="tab">{{ tab }}</TabsTrigger>
      </TabsList>
      <slot name="tools" />
    </div>
    <TabsContent v-for="tab in tabs" :key="tab" :value="tab" class="grow scroll"><slot :name="tab" /></TabsContent>
  </TabsRoot>
</template>

<style>
.tab-list {
  display: flex;
  flex: none;
  align-self: stretch;
  margin: 0 auto -1px 0;
}
.tab-list > button {
  padding: 2px 10px 0;
  border-bottom: 2px solid transparent;
  color: var(--text-2);
  font-weight: 500;
}
.tab-list > :is(:hover, [data-state='active']) {
  color: var(--text);
}
.tab-list > [data-state='active'] {
  border-color: var(--accent);
}
</style>
