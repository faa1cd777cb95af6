<script setup lang="ts">
import { ArrowDown, ArrowUp, Columns2, DatabaseZap, Search, SearchX, Trash2 } from '@lucide/vue'
import { computed, reactive, ref, shallowRef } from 'vue'
import type { RunSummary } from '../../main/protocol/records.ts'
import { formatPlural } from '../../solver/text/format.ts'
import CheckBox from '../controls/CheckBox.vue'
import EmptyState from '../controls/EmptyState.vue'
import PushButton from '../controls/PushButton.vue'
import TextInput from '../controls/TextInput.vue'
import { useRuns } from '../stores/runs.ts'
import NoRuns from './NoRuns.vue'
import RenameDialog from '../run/RenameDialog.vue'
import { useRunActions } from '../run/run-actions.ts'
import { searchRuns, SORT_KEYS, sortRuns, type Order } from './run-order.ts'
import RunRow from './RunRow.vue'

const runs = useRuns()
const { compare, remove } = useRunActions()
const search = ref('')
const order = ref<Order>({ by: 'Created', descending: true })
const chosenIds = reactive(new Set<string>())
const renamed = shallowRef<RunSummary>()

const shown = computed(() => sortRuns(searchRuns(runs.list ?? [], search.value), order.value))
/** In the order of choosing. What the search hides is never acted on. */
const chosen = computed(() => [...chosenIds].flatMap((id) => shown.value.filter(({ run }) => run === id)))

const choose = (id: string, isChosen: boolean): unknown => (isChosen ? chosenIds.add(id) : chosenIds.delete(id))
const allChosen = computed({
  get: () => chosen.value.length === shown.value.length,
  set: (isChosen) => shown.value.forEach(({ run }) => choose(run, isChosen)),
})

function sortBy(by: Order['by']): void {
  order.value = { by, descending: order.value.by === by ? !order.value.descending : by === 'Created' }
}
</script>

<template>
  <EmptyState v-if="runs.error" :icon="DatabaseZap" title="The runs cannot be listed">{{ runs.error }}</EmptyState>
  <NoRuns v-else-if="runs.list?.length === 0" />
  <div v-else-if="runs.list" class="column">
    <div class="toolbar">
      <TextInput v-model="search" class="search" label="Search" placeholder="Search names and notes" :icon="Search" />
      <span class="grow muted">
        {{ formatPlural(shown.length, 'run') }}{{ chosen.length > 0 ? `, ${chosen.length} selected` : '' }}
      </span>
      <PushButton :icon="Columns2" :disabled="chosen.length === 0" @click="compare(chosen.map(({ run }) => run))">
        Compare
      </PushButton>
      <PushButton :icon="Trash2" :disabled="chosen.length === 0" @click="remove(chosen)">Delete</PushButton>
    </div>
    <div class="grow scroll">
      <table v-if="shown.length > 0" class="table" aria-label="Runs">
        <thead>
          <tr>
            <th class="narrow"><CheckBox v-model="allChosen" label="Select all" hide-label /></th>
            <th
              v-for="(_, key) in SORT_KEYS"
              :key="key"
              :class="{ text: key === 'Name' || key === 'Status' }"
              :aria-sort="order.by === key ? (order.descending ? 'descending' : 'ascending') : undefined"
            >
              <button @click="sortBy(key)">
                {{ key }}
                <component :is="order.descending ? ArrowDown : ArrowUp" v-if="order.by === key" :size="12" />
              </button>
            </th>
            <th class="narrow" aria-label="Actions" />
          </tr>
        </thead>
        <tbody>
          <RunRow
            v-for="run in shown"
            :key="run.run"
            :run="run"
            :model-value="chosenIds.has(run.run)"
            @update:model-value="choose(run.run, $event)"
            @rename="renamed = run"
          />
        </tbody>
      </table>
      <EmptyState v-else :icon="SearchX" title="No run matches">
        No name or note holds “{{ search }}”.
        <template #actions><PushButton @click="search = ''">Clear the search</PushButton></template>
      </EmptyState>
    </div>
    <RenameDialog v-if="renamed" :run="renamed" @close="renamed = undefined" />
  </div>
</template>

<style scoped>
.toolbar {
  gap: 8px;
  padding: 0 10px;
}
.search {
  width: 280px;
}
.narrow {
  width: 1px;
}
th > button {
  display: inline-flex;
  align-items: center;
  gap: 3px;
}
th[aria-sort] > button,
th > button:hover {
  color: var(--text);
}
</style>
