<script setup lang="ts">
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui'

const { align = 'start' } = defineProps<{ align?: 'start' | 'center' | 'end' }>()
const open = defineModel<boolean>('open')
</script>

<template>
  <PopoverRoot v-model:open="open">
    <PopoverTrigger as-child><slot name="trigger" /></PopoverTrigger>
    <PopoverPortal>
      <PopoverContent class="floating stack popover" :align="align" :side-offset="6" :collision-padding="8">
        <slot />
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>

<style>
.popover {
  width: 320px;
  max-height: var(--reka-popover-content-available-height);
  padding: 12px;
  overflow: auto;
}
</style>
