<script setup lang="ts">
import { Box, Triangle } from '@lucide/vue'
import type { RunSummary } from '../../main/protocol/records.ts'
import { api } from '../api/client.ts'

defineProps<{ run: RunSummary }>()
</script>

<template>
  <span class="thumbnail">
    <img v-if="run.hasThumbnail" :src="api.thumbnailUrl(run)" alt="" loading="lazy" />
    <component
      :is="run.dim === 3 ? Box : Triangle"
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
