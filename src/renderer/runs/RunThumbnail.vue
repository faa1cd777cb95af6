<script setup lang="ts">
import { Box, Square } from '@lucide/vue'
import { useElementVisibility } from '@vueuse/core'
import { computed, useTemplateRef, watchEffect } from 'vue'
import type { RunSummary } from '../../main/protocol/records.ts'
import { api } from '../api/client.ts'
import { missingThumbnails } from './missing-thumbnails.ts'

const { run } = defineProps<{ run: RunSummary }>()

const isInSight = useElementVisibility(useTemplateRef('frame'))
const missing = computed(
  () => isInSight.value && !run.hasThumbnail && run.stepCount > 0 && run.status !== 'running' && run.run,
)
watchEffect((onCleanup) => {
  const id = missing.value
  if (!id) return
  missingThumbnails.add(id)
  onCleanup(() => missingThumbnails.delete(id))
})
</script>

<template>
  <span ref="frame" class="thumbnail">
    <img v-if="run.hasThumbnail" :src="api.thumbnailUrl(run)" alt="" loading="lazy" />
    <component
      :is="run.dim === 3 ? Box : Square"
      v-else
      :size="18"
      :stroke-width="1.4"
      class="muted"
      aria-hidden="true"
    />
  </span>
</template>

<style scoped>
.thumbnail {
  display: grid;
  flex: none;
  place-items: center;
  width: 64px;
  height: 40px;
  overflow: hidden;
  border-radius: var(--radius);
  background: var(--surface-2);
}
img {
  width: 64px;
  height: 40px;
  object-fit: contain;
}
</style>
