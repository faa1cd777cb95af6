<script setup lang="ts">
import { Rotate3d, ImageDown, Keyboard, LoaderCircle, MonitorX, Scan } from '@lucide/vue'
import { useResizeObserver } from '@vueuse/core'
import { computed, onMounted, useTemplateRef } from 'vue'
import type { Vector } from '../../solver/mesh/vector.ts'
import { STANDARD_VIEWS, type Place } from '../../solver/post/camera.ts'
import { fileNameOf } from '../../solver/text/file-name.ts'
import DropMenu from '../controls/DropMenu.vue'
import EmptyState from '../controls/EmptyState.vue'
import IconButton from '../controls/IconButton.vue'
import NoticeBox from '../controls/NoticeBox.vue'
import PopoverPanel from '../controls/PopoverPanel.vue'
import { saveBlob } from '../files.ts'
import type { Work } from './use-geometry.ts'
import { useNavigation } from './use-navigation.ts'
import type { Stage } from './use-stage.ts'

const props = defineProps<{
  stage: Stage
  work: Work
  /** What the picture shows, for those who cannot see it. */
  label: string
  /** Of the PNG file. */
  name: string
  cursor?: string
  /** Keys that the owner handles, and what they do. */
  keys: Record<string, string>
  pointAt(place: Place): Vector | undefined
}>()
const emit = defineEmits<{ pick: [place: Place]; hover: [place: Place | undefined]; key: [event: KeyboardEvent] }>()

const { stage, work } = props
const host = useTemplateRef('host')
onMounted(() => host.value?.append(...stage.canvases))
useResizeObserver(host, ([{ contentRect }]) => {
  const { width, height } = contentRect
  if (width >= 1 && height >= 1) stage.size.value = { width, height }
})
useNavigation(host, stage, {
  pointAt: (place) => props.pointAt(place),
  onPick: (place) => emit('pick', place),
  onHover: (place) => emit('hover', place),
})

const standardViews = STANDARD_VIEWS.map(({ label, key, bearing }) => ({
  label,
  hint: key === key.toLowerCase() ? key.toUpperCase() : `Shift+${key}`,
  run: () => (stage.camera().bearing = bearing),
}))
const help = computed(() => ({
  ...(stage.isFlat() ? { 'Drag, arrows': 'Move' } : { 'Drag, arrows': 'Turn', 'Right-drag, or with Shift': 'Move' }),
  'Wheel, + and −': 'Zoom',
  F: 'Fit the model',
  ...props.keys,
}))

async function savePicture(): Promise<void> {
  saveBlob(`${fileNameOf(props.name)}.png`, await stage.capture())
}
</script>

<template>
  <div class="view-port">
    <EmptyState v-if="stage.fault.value === 'missing'" :icon="MonitorX" title="Pictures need WebGL 2">
      It is turned off or missing here. Turn on graphics acceleration, update the graphics driver, or open the workbench
      in another browser. Solving, tables and export to ParaView work without it.
    </EmptyState>
    <EmptyState v-else-if="stage.fault.value" :icon="MonitorX" title="The graphics card dropped this picture">
      It may have run out of memory. Your work is safe: reload the window to draw it again.
    </EmptyState>
    <template v-else>
      <div
        ref="host"
        class="picture"
        role="application"
        tabindex="0"
        :aria-label="label"
        :aria-busy="work.isBusy.value || stage.isPending.value"
        :style="{ cursor }"
        @keydown="emit('key', $event)"
      />
      <slot />
      <div class="row tools" role="toolbar" aria-label="Camera">
        <LoaderCircle v-if="work.isBusy.value" :size="15" class="muted waiting" aria-hidden="true" />
        <slot name="tools" />
        <DropMenu v-if="!stage.isFlat()" :items="standardViews" align="end">
          <template #trigger><IconButton :icon="Rotate3d" label="Standard views" /></template>
        </DropMenu>
        <IconButton :icon="Scan" label="Fit the model" shortcut="F" @click="stage.camera().frame = undefined" />
        <IconButton :icon="ImageDown" label="Save as PNG" @click="savePicture" />
        <PopoverPanel align="end">
          <template #trigger><IconButton :icon="Keyboard" label="Mouse and keys" /></template>
          <dl class="help">
            <template v-for="(action, input) in help" :key="input">
              <dt class="muted">{{ input }}</dt>
              <dd>{{ action }}</dd>
            </template>
          </dl>
        </PopoverPanel>
      </div>
      <NoticeBox v-if="work.fault.value" tone="bad" class="fault"
        >This cannot be drawn. {{ work.fault.value }}</NoticeBox
      >
    </template>
  </div>
</template>

<style scoped>
.view-port {
  position: relative;
  display: grid;
  min-width: 0;
  min-height: 0;
  overflow: hidden;
  background: var(--canvas);
}
.picture,
.picture > :deep(canvas) {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  outline: none;
  touch-action: none;
  user-select: none;
}
.picture:focus-visible::after {
  content: '';
  position: absolute;
  inset: 0;
  border: 1px solid var(--accent);
}
.tools {
  position: absolute;
  top: 6px;
  right: 6px;
  gap: 2px;
  padding: 2px;
  border-radius: 7px;
  background: color-mix(in srgb, var(--canvas) 90%, transparent);
}
/* It shows only once the wait is long enough to notice. */
.waiting {
  position: absolute;
  left: -22px;
  animation:
    spin 1s linear infinite,
    appear 0.2s 0.3s backwards;
}
@keyframes appear {
  from {
    opacity: 0;
  }
}
.help {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 5px 14px;
}
.fault {
  position: absolute;
  top: 48px;
  left: 50%;
  max-width: 80%;
  translate: -50%;
}
</style>
