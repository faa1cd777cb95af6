<script setup lang="ts">
import { computed } from 'vue'
import NoticeBox from '../controls/NoticeBox.vue'
import type { Tone } from '../theme/theme.ts'

/** The advice that ends a warning about facets. It names a key of the case file, so here buttons take its place. */
const SET_CURVED = /Set mesh\.curved: true.*$/

const { warning, tone = 'warn' } = defineProps<{
  warning: string
  tone?: Tone
  /** The case's `mesh.curved`. */
  curved?: boolean
}>()
defineEmits<{ shape: [curved: boolean] }>()

const text = computed(() => warning.replace(SET_CURVED, ''))
</script>

<template>
  <NoticeBox :tone="tone">
    {{ text }}
    <template v-if="text !== warning">
      <button class="link" @click="$emit('shape', true)">Curve the walls</button>
      <template v-if="curved === undefined">
        or, if they are the true shape, <button class="link" @click="$emit('shape', false)">keep the facets</button>
      </template>
    </template>
  </NoticeBox>
</template>
