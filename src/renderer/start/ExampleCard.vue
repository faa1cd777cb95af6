<script setup lang="ts">
import { Waves } from '@lucide/vue'
import type { Example } from '../../main/protocol/records.ts'
import { useOpening } from '../stores/opening.ts'

const PICTURES = import.meta.glob<string>('./*.webp', {
  base: '../../../resources/examples/pictures',
  eager: true,
  import: 'default',
})

const { example } = defineProps<{ example: Example }>()
const picture = PICTURES[`./${example.id}.webp`]
const opening = useOpening()
</script>

<template>
  <button class="column" :title="example.description" @click="opening.openExample(example.id)">
    <span class="picture">
      <img v-if="picture" :src="picture" alt="" />
      <Waves v-else :size="32" :stroke-width="1.2" class="muted" aria-hidden="true" />
    </span>
    <strong>{{ example.name }}</strong>
    <span class="muted small description">{{ example.description }}</span>
  </button>
</template>

<style scoped>
button {
  gap: 2px;
  width: 100%;
  padding: 10px 12px 12px;
  border: 1px solid var(--border);
  border-radius: 8px;
  background: var(--surface);
}
button:hover {
  border-color: var(--accent);
}
.picture {
  display: grid;
  place-items: center;
  width: 100%;
  margin-bottom: 6px;
  aspect-ratio: 8 / 5;
}
img {
  width: 100%;
}
strong {
  font-weight: 600;
}
.description {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 4;
}
</style>
