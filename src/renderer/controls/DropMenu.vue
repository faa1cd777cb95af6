<script setup lang="ts">
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuSeparator,
  DropdownMenuTrigger,
} from 'reka-ui'
import { computed } from 'vue'
import type { MenuItem } from './options.ts'

const { items, align = 'start' } = defineProps<{ items: readonly MenuItem[]; align?: 'start' | 'end' }>()
const hasIcons = computed(() => items.some((item) => item !== 'separator' && item.icon))
const open = defineModel<boolean>('open')
</script>

<template>
  <DropdownMenuRoot v-model:open="open" :modal="false">
    <DropdownMenuTrigger as-child><slot name="trigger" /></DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent class="floating menu" :align="align" :side-offset="4" :collision-padding="8">
        <template v-for="(item, index) in items" :key="index">
          <DropdownMenuSeparator v-if="item === 'separator'" class="menu-separator" />
          <DropdownMenuItem v-else class="row menu-item" :disabled="item.disabled" @select="item.run()">
            <component :is="item.icon ?? 'span'" v-if="hasIcons" class="menu-icon" aria-hidden="true" />
            <span class="grow ellipsis">{{ item.label }}</span>
            <span v-if="item.hint" class="muted small menu-hint">{{ item.hint }}</span>
          </DropdownMenuItem>
        </template>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>

<style>
.menu {
  min-width: 170px;
  max-width: 420px;
  max-height: var(--reka-dropdown-menu-content-available-height);
  padding: 4px;
  overflow: auto;
}
.menu-item {
  gap: 8px;
  height: var(--control);
  padding: 0 8px;
  border-radius: var(--radius);
  outline: none;
  cursor: pointer;
}
.menu-item[data-highlighted] {
  background: var(--hover);
}
.menu-item[data-disabled] {
  opacity: 0.45;
  cursor: default;
}
.menu-icon {
  flex: none;
  width: 14px;
  height: 14px;
  color: var(--text-2);
}
.menu-hint {
  padding-left: 16px;
}
.menu-separator {
  height: 1px;
  margin: 4px -4px;
  background: var(--border);
}
</style>
