<script setup lang="ts">
import { LoaderCircle } from '@lucide/vue'
import ModalDialog from '../controls/ModalDialog.vue'
import NoticeBox from '../controls/NoticeBox.vue'
import PushButton from '../controls/PushButton.vue'
import { useOpening } from '../stores/opening.ts'

const opening = useOpening()

/** The title names the file already. */
const withoutName = ({ name, reason }: { name: string; reason: string }): string =>
  reason.startsWith(`${name}: `) ? reason.slice(name.length + 2) : reason
</script>

<template>
  <div v-if="opening.state?.is === 'reading'" class="floating row reading" role="status">
    <LoaderCircle :size="16" class="spin muted" aria-hidden="true" />
    <span class="ellipsis">Reading {{ opening.state.name }}…</span>
    <PushButton @click="opening.dismiss">Cancel</PushButton>
  </div>

  <ModalDialog v-else-if="opening.state?.is === 'asking'" title="Run this Gmsh script?" @close="opening.dismiss">
    <p>To mesh “{{ opening.state.name }}”, Gmsh has to run it.</p>
    <NoticeBox tone="warn">
      A script can run any command on this computer. Go on only if you wrote it or trust its author.
    </NoticeBox>
    <template #actions>
      <PushButton @click="opening.dismiss">Cancel</PushButton>
      <PushButton variant="primary" @click="opening.state.agree">Run and mesh</PushButton>
    </template>
  </ModalDialog>

  <ModalDialog
    v-else-if="opening.state?.is === 'failed'"
    :title="`Cannot open ${opening.state.name}`"
    @close="opening.dismiss"
  >
    <p class="reason">{{ withoutName(opening.state) }}</p>
    <p class="muted">Nothing was changed.</p>
    <template #actions><PushButton variant="primary" @click="opening.dismiss">Close</PushButton></template>
  </ModalDialog>
</template>

<style scoped>
.reading {
  position: fixed;
  top: 52px;
  left: 50%;
  gap: 10px;
  max-width: 80vw;
  padding: 6px 6px 6px 12px;
  translate: -50%;
  /* Most files are read before anyone needs telling. */
  animation: appear 0.3s steps(1);
}
@keyframes appear {
  from {
    opacity: 0;
  }
}
.reason {
  white-space: pre-line;
}
</style>
