<script setup lang="ts">
import { Share } from '@lucide/vue'
import { computed, ref } from 'vue'
import type { Run, StepAddress } from '../../main/protocol/records.ts'
import { EXPORT_FORMATS, type ExportFormat } from '../../main/protocol/requests.ts'
import { fileNameOf } from '../../solver/text/file-name.ts'
import { api } from '../api/client.ts'
import { desktop } from '../api/desktop.ts'
import DropMenu from '../controls/DropMenu.vue'
import IconButton from '../controls/IconButton.vue'
import { saveBlob } from '../files.ts'
import { shortcutOf, useCommand } from '../stores/commands.ts'
import { reportFailure, showToast } from '../stores/toasts.ts'
import { captureForReport } from './report-view.ts'

const { run, address } = defineProps<{ run: Run; address?: Required<StepAddress> }>()
const isOpen = ref(false)
useCommand(
  'export',
  () => (isOpen.value = true),
  () => address !== undefined,
)

async function exportAs(format: ExportFormat): Promise<void> {
  const view = format === 'html' ? await captureForReport() : undefined
  if (!desktop) {
    const file = await api.exportFile(address!, format, view)
    return saveBlob(file.name, file)
  }
  const path = await desktop.chooseDestination(`${fileNameOf(run.name)}.${format}`)
  if (!path) return
  await api.exportTo(address!, format, path, view)
  showToast(`Exported to ${path}`, { tone: 'good' })
}

/** At one frequency, the curves are the figures of every step. */
const applies = (format: string): boolean =>
  format === 'polar.csv' ? run.last?.farField !== undefined : format !== 'steps.csv' || run.frequencyCount > 1

const items = computed(() =>
  Object.entries(EXPORT_FORMATS)
    .filter(([format]) => applies(format))
    .map(([format, label]) => ({
      label,
      hint: `.${format}`,
      run: () => exportAs(format as ExportFormat).catch(reportFailure),
    })),
)
</script>

<template>
  <DropMenu v-model:open="isOpen" :items="items">
    <template #trigger>
      <IconButton :icon="Share" label="Export" :shortcut="shortcutOf('export')" :disabled="!address" />
    </template>
  </DropMenu>
</template>
