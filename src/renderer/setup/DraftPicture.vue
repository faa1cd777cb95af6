<script setup lang="ts">
import { FileQuestion, LoaderCircle } from '@lucide/vue'
import { computed } from 'vue'
import { EVERY_OTHER } from '../../solver/problem/conditions.ts'
import EmptyState from '../controls/EmptyState.vue'

import { useSteady } from '../steady.ts'
import { useDraft } from '../stores/draft.ts'

import { CONDITIONS } from '../../solver/report/condition-kinds.ts'
import MeshView from '../viewer/MeshView.vue'
import { appliedCondition } from './conditions.ts'
import { useDraftMesh } from './draft-mesh.ts'
import { regionColour } from './media.ts'
import { usePointer } from './pointer.ts'

const pointer = usePointer()
const [draft, loaded] = [useDraft(), useDraftMesh()]

const colourOf = (boundary: string): string => CONDITIONS[appliedCondition(draft.data, boundary).type].colour

const coloursOf = (groups: object | undefined, colour: (name: string) => string): Record<string, string> =>
  Object.fromEntries(Object.keys(groups ?? {}).map((name) => [name, colour(name)]))
const boundaryColours = useSteady(() => coloursOf(draft.data.boundaries, colourOf))
const regionColours = useSteady(() => coloursOf(draft.data.regions, (name) => regionColour(draft.data, name)))
const points = useSteady(() => {
  const { probes = {}, monopoles = {} } = draft.data
  const all = [...Object.entries(probes), ...Object.entries(monopoles).map(([name, { at }]) => [name, at] as const)]
  return Object.fromEntries(all.filter(([, point]) => point.every(Number.isFinite)))
})

const mode = computed(() => {
  const { kind, name } = pointer.hovered ?? draft.selected
  return kind === 'region' || (kind === 'section' && name === 'media') ? 'region' : 'boundary'
})
const selected = computed({
  get: () => (draft.selected.kind === 'section' ? undefined : draft.selected),
  set: (group) =>
    (draft.selected = group ?? { kind: 'section', name: mode.value === 'region' ? 'media' : 'boundaries' }),
})
</script>

<template>
  <MeshView
    v-if="loaded.mesh"
    v-model:hovered="pointer.hovered"
    v-model:selected="selected"
    :mesh="loaded.mesh"
    :unit="draft.data.mesh.unit ?? 'm'"
    :mode="mode"
    :boundary-colours="boundaryColours"
    :region-colours="regionColours"
    :default-colour="mode === 'region' ? CONDITIONS.hard.colour : colourOf(EVERY_OTHER)"
    :probes="points"
    :placing="pointer.place !== undefined"
    @place="pointer.place?.($event)"
  />
  <EmptyState v-else-if="loaded.isLoading" :icon="LoaderCircle" title="Loading the mesh" busy />
  <EmptyState v-else :icon="FileQuestion" title="No mesh to show">
    {{ loaded.error ?? 'Choose one under Mesh, or drop its file on this window.' }}
  </EmptyState>
</template>
