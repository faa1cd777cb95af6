<script setup lang="ts">
import { formatCount, rounded } from '../../solver/text/format.ts'
import NoticeBox from '../controls/NoticeBox.vue'
import { useOpening } from '../stores/opening.ts'
import { useDraftMesh } from './draft-mesh.ts'

const [opening, loaded] = [useOpening(), useDraftMesh()]
const { remeshing } = loaded
</script>

<template>
  <NoticeBox v-if="remeshing.isBusy">Meshing {{ loaded.record?.name }} again, to suit the case…</NoticeBox>
  <NoticeBox v-else-if="remeshing.error" tone="bad">The mesh does not suit the case. {{ remeshing.error }}</NoticeBox>
  <NoticeBox v-else-if="remeshing.waiting && loaded.record" tone="warn">
    The mesh does not suit the case.
    <template v-if="remeshing.waiting.obstacle === 'size'">
      One that does would have about {{ formatCount(rounded(remeshing.waiting.cells, 1)) }} cells: check the unit.
    </template>
    <button class="link" @click="opening.remesh(loaded.record)">Mesh again</button>
  </NoticeBox>
</template>
