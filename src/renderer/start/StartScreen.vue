<script setup lang="ts">
import { FilePlus, FileUp, FolderOpen, PencilLine } from '@lucide/vue'
import { computed } from 'vue'
import { RouterLink } from 'vue-router'
import type { Example } from '../../main/protocol/records.ts'
import { formatDate } from '../../solver/text/format.ts'
import { api } from '../api/client.ts'
import NoticeBox from '../controls/NoticeBox.vue'
import PushButton from '../controls/PushButton.vue'
import ErrorBadge from '../run/ErrorBadge.vue'
import StatusBadge from '../run/StatusBadge.vue'
import RunThumbnail from '../runs/RunThumbnail.vue'
import { runCommand } from '../stores/commands.ts'
import { useDraft } from '../stores/draft.ts'
import { useLoaded } from '../stores/loaded.ts'
import { useRuns } from '../stores/runs.ts'
import ExampleCard from './ExampleCard.vue'

const RECENT_RUNS = 6
const FIRST_EXAMPLES = ['muffler', 'room', 'cylinder-scattering', 're-entrant-edge']

const [draft, runs] = [useDraft(), useRuns()]
const { data: examples, error } = useLoaded(() => 'once', api.examples)

const shelves = computed(() => {
  const rank = ({ id }: Example): number =>
    FIRST_EXAMPLES.includes(id) ? FIRST_EXAMPLES.indexOf(id) : FIRST_EXAMPLES.length
  const ordered = examples.value?.toSorted((a, b) => rank(a) - rank(b)) ?? []
  return Object.groupBy(ordered, ({ id }): string =>
    id.startsWith('paper-') ? 'Examples from the method’s paper' : 'Examples',
  )
})
</script>

<template>
  <div class="start">
    <div class="stack scroll side">
      <h1>Your own model</h1>
      <button class="stack import" @click="runCommand('import-mesh')">
        <FileUp :size="22" :stroke-width="1.6" aria-hidden="true" />
        <strong>Import a mesh</strong>
        <span class="muted small">
          or drop it on this window. STEP, STL, Gmsh, VTK, Abaqus, Nastran, COMSOL and more, in 2D or 3D.
        </span>
      </button>
      <div class="row">
        <PushButton :icon="FolderOpen" @click="runCommand('open-case')">Open a case</PushButton>
        <PushButton :icon="FilePlus" @click="runCommand('new-case')">Built-in shape</PushButton>
      </div>
      <PushButton v-if="draft.exists" :icon="PencilLine" @click="runCommand('show-setup')">
        <span class="ellipsis">Go on with “{{ draft.data.name ?? 'Untitled' }}”</span>
      </PushButton>

      <div class="row recent">
        <h1 class="grow">Recent runs</h1>
        <RouterLink v-if="runs.list?.length" to="/runs" class="small">Show all</RouterLink>
      </div>
      <ul v-if="runs.list?.length" aria-label="Recent runs">
        <li v-for="run in runs.list.slice(0, RECENT_RUNS)" :key="run.run">
          <RouterLink :to="`/runs/${run.run}`" class="row">
            <RunThumbnail :run="run" />
            <div class="grow">
              <p class="ellipsis name">{{ run.name }}</p>
              <p class="muted small ellipsis">{{ formatDate(run.created) }}</p>
            </div>
            <ErrorBadge v-if="run.status === 'done'" :of="run" />
            <StatusBadge v-else :run="run" />
          </RouterLink>
        </li>
      </ul>
      <p v-else-if="runs.list" class="muted">None yet. Open an example and choose Run.</p>
    </div>

    <div class="stack scroll gallery">
      <NoticeBox v-if="error" tone="bad">{{ error }}</NoticeBox>
      <template v-for="(members, title) in shelves" :key="title">
        <h1>{{ title }}</h1>
        <ul :aria-label="title">
          <li v-for="example in members" :key="example.id"><ExampleCard :example="example" /></li>
        </ul>
      </template>
    </div>
  </div>
</template>

<style scoped>
.start {
  display: grid;
  grid-template: 100% / 352px minmax(0, 1fr);
  height: 100%;
}
.side,
.gallery {
  gap: 10px;
  padding: 20px 24px;
}
.side {
  border-right: 1px solid var(--border);
  --control: 30px;
}
.side > .row > button {
  flex: 1;
}
.import {
  flex: none;
  align-items: center;
  gap: 4px;
  padding: 16px;
  border: 1px dashed var(--accent);
  border-radius: 8px;
  color: var(--accent);
  text-align: center;
}
.import:hover {
  background: var(--accent-soft);
}
strong {
  font-weight: 600;
}
.recent {
  margin-top: 12px;
}
li > a.row {
  gap: 10px;
  margin: 0 -6px;
  padding: 5px 6px;
  border-radius: 7px;
  color: inherit;
}
li > a:hover {
  background: var(--hover);
}
.name {
  font-weight: 500;
}
.gallery {
  background: var(--canvas);
}
.gallery > ul {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(204px, 1fr));
  gap: 14px;
  margin-bottom: 14px;
}
</style>
