<script setup lang="ts">
import { ChevronDown, CircleHelp, Monitor, Moon, Sun } from '@lucide/vue'
import { useTitle } from '@vueuse/core'
import { computed, ref } from 'vue'
import { RouterLink, useRoute, useRouter } from 'vue-router'
import icon from '../../../resources/icon.svg'
import DropMenu from '../controls/DropMenu.vue'
import IconButton from '../controls/IconButton.vue'
import type { MenuItem, Option } from '../controls/options.ts'
import PushButton from '../controls/PushButton.vue'
import SegmentedControl from '../controls/SegmentedControl.vue'
import { useDraft } from '../stores/draft.ts'
import { useOpening } from '../stores/opening.ts'
import { useRuns } from '../stores/runs.ts'
import { themeChoice, type ThemeChoice } from '../theme/theme.ts'
import { menuItemOf, shortcutOf, useCommand } from '../stores/commands.ts'
import HelpDialog from './HelpDialog.vue'
import QueuePanel from './QueuePanel.vue'

const SCREENS = { start: 'Start', setup: 'Set up', result: 'Result', runs: 'Runs', compare: 'Compare' } as const
type Screen = keyof typeof SCREENS

const THEMES: Option<ThemeChoice>[] = [
  { value: 'light', label: 'Light theme', icon: Sun },
  { value: 'system', label: 'Theme of the system', icon: Monitor },
  { value: 'dark', label: 'Dark theme', icon: Moon },
]

const [route, router, runs, draft, opening] = [useRoute(), useRouter(), useRuns(), useDraft(), useOpening()]
const showsHelp = ref(false)

const resultRun = computed(() => runs.list?.find(({ run }) => run === runs.lastOpened) ?? runs.list?.[0])
const paths = computed((): Record<Screen, string | undefined> => ({
  start: '/',
  setup: '/setup',
  result: route.name === 'result' ? route.path : resultRun.value && `/runs/${resultRun.value.run}`,
  runs: '/runs',
  compare: runs.lastCompared,
}))

for (const screen of Object.keys(SCREENS) as Screen[])
  useCommand(
    `show-${screen}`,
    () => router.push(paths.value[screen]!),
    () => paths.value[screen] !== undefined,
  )
useCommand('new-case', opening.newCase)
useCommand('open-case', () => opening.choose('case'))
useCommand('import-mesh', () => opening.choose('mesh'))
useCommand(
  'save-case',
  () => draft.save(),
  () => draft.exists,
)
useCommand(
  'save-case-as',
  () => draft.save({ askWhere: true }),
  () => draft.exists,
)

const fileMenu = computed((): MenuItem[] => [
  ...(['new-case', 'open-case', 'import-mesh'] as const).map(menuItemOf),
  'separator',
  ...(['save-case', 'export'] as const).map(menuItemOf),
])

useTitle(() => {
  const subject = route.name === 'result' ? resultRun.value?.name : route.name === 'setup' && draft.data.name
  return subject ? `${subject} – Helmholtz Workbench` : 'Helmholtz Workbench'
})
</script>

<template>
  <header class="toolbar top-bar">
    <div class="row">
      <img :src="icon" alt="" width="22" height="22" />
      <span class="brand">Helmholtz Workbench</span>
      <DropMenu :items="fileMenu">
        <template #trigger>
          <PushButton variant="ghost">File <ChevronDown :size="13" aria-hidden="true" /></PushButton>
        </template>
      </DropMenu>
    </div>
    <nav aria-label="Screens">
      <template v-for="(label, screen) in SCREENS" :key="screen">
        <RouterLink
          v-if="paths[screen]"
          :to="paths[screen]"
          :class="{ current: route.name === screen }"
          :title="shortcutOf(`show-${screen}`)"
        >
          {{ label }}
        </RouterLink>
        <span v-else title="Nothing has been run yet">{{ label }}</span>
      </template>
    </nav>
    <div class="row end">
      <QueuePanel v-if="runs.jobs.length > 0" />
      <SegmentedControl v-model="themeChoice" :options="THEMES" label="Theme" />
      <IconButton :icon="CircleHelp" label="Shortcuts and version" @click="showsHelp = true" />
    </div>
    <HelpDialog v-if="showsHelp" @close="showsHelp = false" />
  </header>
</template>

<style scoped>
.top-bar {
  display: grid;
  grid-template-columns: 1fr auto 1fr;
  height: 40px;
  padding-left: 12px;
  background: var(--bg);
}
.brand {
  margin-right: 6px;
  font-weight: 600;
  white-space: nowrap;
}
nav {
  display: flex;
  align-self: stretch;
}
nav > * {
  display: grid;
  place-items: center;
  margin-bottom: -1px;
  padding: 2px 14px 0;
  border-bottom: 2px solid transparent;
  color: var(--text-2);
  font-weight: 500;
  white-space: nowrap;
}
nav > span {
  opacity: 0.45;
}
nav > a:hover {
  color: var(--text);
}
nav > a.current {
  border-color: var(--accent);
  color: var(--text);
}
.end {
  justify-content: flex-end;
}
</style>
