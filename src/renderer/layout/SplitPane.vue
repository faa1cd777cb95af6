<script setup lang="ts">
import { clamp, useElementSize } from '@vueuse/core'
import { computed, ref, useTemplateRef } from 'vue'
import { useSettings } from '../stores/settings.ts'

/** A panel at the left or the bottom that keeps its size in pixels, under `name`, and content that takes the rest. */
const props = defineProps<{ name: string; side: 'left' | 'bottom'; initial: number; least: number }>()

const LEAST_CONTENT = 220
const KEY_STEPS: Record<string, number> = { ArrowLeft: -16, ArrowRight: 16, ArrowDown: -16, ArrowUp: 16 }

const { panelSizes } = useSettings()
const root = useTemplateRef('root')
const { width, height } = useElementSize(root, { width: innerWidth, height: innerHeight })
const dragged = ref<number>()

const most = computed(() => Math.max(props.least, (props.side === 'left' ? width : height).value - LEAST_CONTENT))
const size = computed(() =>
  Math.round(clamp(dragged.value ?? panelSizes[props.name] ?? props.initial, props.least, most.value)),
)

const [first, second] = props.side === 'left' ? ['panel', 'default'] : ['default', 'panel']

function drag({ currentTarget, pointerId, clientX, clientY }: PointerEvent): void {
  if (!(currentTarget as Element).hasPointerCapture(pointerId)) return
  const { left, bottom } = root.value!.getBoundingClientRect()
  dragged.value = props.side === 'left' ? clientX - left : bottom - clientY
}

function keep(pixels: number): void {
  panelSizes[props.name] = pixels
  dragged.value = undefined
}
</script>

<template>
  <div ref="root" class="split" :class="side" :style="{ '--size': `${size}px` }">
    <!-- In the order of the screen, which is then that of the Tab key. -->
    <div :class="first"><slot :name="first" /></div>
    <div
      class="handle"
      role="separator"
      tabindex="0"
      :aria-label="`Resize the ${name} panel`"
      :aria-orientation="side === 'left' ? 'vertical' : 'horizontal'"
      :aria-valuenow="size"
      :aria-valuemin="least"
      :aria-valuemax="most"
      @pointerdown.prevent="($event.currentTarget as Element).setPointerCapture($event.pointerId)"
      @pointermove="drag"
      @lostpointercapture="keep(size)"
      @dblclick="keep(initial)"
      @keydown="$event.key in KEY_STEPS && keep(size + KEY_STEPS[$event.key])"
    />
    <div :class="second"><slot :name="second" /></div>
  </div>
</template>

<style scoped>
.split {
  display: flex;
  height: 100%;
}
.bottom {
  flex-direction: column;
}
.panel,
.default {
  flex: 1;
  min-width: 0;
  min-height: 0;
  overflow: hidden;
}
.panel {
  flex: 0 0 var(--size);
}
.handle {
  position: relative;
  z-index: 5;
  flex: 0 0 1px;
  outline: none;
  background: var(--border);
  cursor: col-resize;
  touch-action: none;
}
.bottom > .handle {
  cursor: row-resize;
}
.handle::after {
  position: absolute;
  inset: -3px;
  content: '';
}
.handle:is(:hover, :focus-visible) {
  background: var(--accent);
  box-shadow: 0 0 0 1px var(--accent);
}
</style>
