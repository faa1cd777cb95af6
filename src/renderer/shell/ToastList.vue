<script setup lang="ts">
import { X } from '@lucide/vue'
import { ToastProvider, ToastRoot, ToastViewport } from 'reka-ui'
import IconButton from '../controls/IconButton.vue'
import PushButton from '../controls/PushButton.vue'
import { TONE_ICONS } from '../controls/tone-icons.ts'
import { dismissToast, toasts, type Toast } from '../stores/toasts.ts'

/** A failure stays until it is dismissed. */
const millisecondsOf = ({ tone, action }: Toast): number => (tone === 'bad' ? Infinity : action ? 20_000 : 5000)

function act({ id, action }: Toast): unknown {
  dismissToast(id)
  return action?.run()
}
</script>

<template>
  <ToastProvider>
    <ToastRoot
      v-for="toast in toasts"
      :key="toast.id"
      :duration="millisecondsOf(toast)"
      class="floating row toast"
      :class="`tone-${toast.tone}`"
      @update:open="dismissToast(toast.id)"
    >
      <component :is="TONE_ICONS[toast.tone]" :size="16" aria-hidden="true" />
      <p class="grow">{{ toast.text }}</p>
      <PushButton v-if="toast.action" @click="act(toast)">{{ toast.action.label }}</PushButton>
      <IconButton :icon="X" label="Dismiss" @click="dismissToast(toast.id)" />
    </ToastRoot>
    <ToastViewport class="stack toasts" :hotkey="['F4']" label="Messages" />
  </ToastProvider>
</template>

<style>
.toasts {
  position: fixed;
  z-index: 40;
  bottom: 72px;
  left: 50%;
  align-items: center;
  width: max-content;
  max-width: min(560px, 90vw);
  outline: none;
  translate: -50%;
}
.toast {
  gap: 8px;
  padding: 6px 6px 6px 12px;
  border-color: var(--border-strong);
  overflow-wrap: anywhere;
}
.toast > svg {
  color: var(--tone);
}
</style>
