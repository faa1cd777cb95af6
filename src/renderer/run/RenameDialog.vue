<script setup lang="ts">
import { ref } from 'vue'
import type { RunSummary } from '../../main/protocol/records.ts'
import { api } from '../api/client.ts'
import FormRow from '../controls/FormRow.vue'
import ModalDialog from '../controls/ModalDialog.vue'
import PushButton from '../controls/PushButton.vue'
import TextArea from '../controls/TextArea.vue'
import TextInput from '../controls/TextInput.vue'

const { run } = defineProps<{ run: RunSummary }>()
const emit = defineEmits<{ close: [] }>()
const name = ref(run.name)
const notes = ref(run.notes)

async function save(): Promise<void> {
  await api.editRun(run.run, { name: name.value.trim(), notes: notes.value.trim() })
  emit('close')
}
</script>

<template>
  <ModalDialog title="Name and notes" @close="emit('close')">
    <form id="rename" class="stack" style="--label-width: 48px" @submit.prevent="save">
      <FormRow label="Name"><TextInput v-model="name" label="Name" :invalid="!name.trim()" /></FormRow>
      <FormRow label="Notes"><TextArea v-model="notes" label="Notes" /></FormRow>
    </form>
    <template #actions>
      <PushButton @click="emit('close')">Cancel</PushButton>
      <PushButton type="submit" form="rename" variant="primary" :disabled="!name.trim()">Save</PushButton>
    </template>
  </ModalDialog>
</template>
