<script setup lang="ts">
import { useElementSize } from '@vueuse/core'
import { computed, useTemplateRef } from 'vue'
import { ANGLE_LABEL, FAR_LEVEL_LABEL, polarSvg } from '../../solver/report/directivity.ts'
import type { Series } from '../../solver/report/series.ts'
import LinePlot from './LinePlot.vue'

const LEAST_SIZE = 120

/** The same levels round a circle, for their shape, and along an axis, for their values. */
const { series } = defineProps<{ series: Series[]; name: string }>()

const { width, height } = useElementSize(useTemplateRef('host'))
const polar = computed(() =>
  polarSvg(series, Math.max(LEAST_SIZE, Math.floor(Math.min(height.value, width.value / 2)))),
)
</script>

<template>
  <div ref="host" class="plots">
    <div class="polar" v-html="polar" />
    <LinePlot class="grow" :series="series" :x-label="ANGLE_LABEL" :y-label="FAR_LEVEL_LABEL" :name="name" />
  </div>
</template>

<style scoped>
.plots {
  display: flex;
  height: 100%;
  overflow: hidden;
}
.polar {
  display: flex;
  flex: none;
  align-items: center;
  padding: 0 20px;
  border-right: 1px solid var(--border);
}
</style>
