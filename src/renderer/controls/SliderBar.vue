<script setup lang="ts">
import { SliderRange, SliderRoot, SliderThumb, SliderTrack } from 'reka-ui'

const {
  min = 0,
  max = 1,
  step = 0.01,
} = defineProps<{ label: string; min?: number; max?: number; step?: number; disabled?: boolean }>()
const value = defineModel<number>({ required: true })
</script>

<template>
  <SliderRoot
    class="slider"
    :model-value="[value]"
    :min="min"
    :max="max"
    :step="step"
    :disabled="disabled"
    @update:model-value="value = $event![0]"
  >
    <SliderTrack class="slider-track"><SliderRange class="slider-range" /></SliderTrack>
    <SliderThumb class="slider-thumb" :aria-label="label" />
  </SliderRoot>
</template>

<style>
.slider {
  position: relative;
  display: flex;
  flex: 1;
  align-items: center;
  min-width: 60px;
  height: var(--control);
  cursor: pointer;
  touch-action: none;
}
.slider[data-disabled] {
  opacity: 0.45;
  cursor: default;
}
.slider-track {
  position: relative;
  flex: 1;
  height: 4px;
  border-radius: 2px;
  background: var(--border-strong);
}
.slider-range {
  position: absolute;
  height: 100%;
  border-radius: inherit;
  background: var(--accent);
}
.slider-thumb {
  width: 14px;
  height: 14px;
  border: 2px solid var(--accent);
  border-radius: 50%;
  background: var(--surface);
  outline-offset: 1px;
}
</style>
