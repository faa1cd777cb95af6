<script setup lang="ts">
import { Unplug } from '@lucide/vue'
import { desktop } from '../api/desktop.ts'
import { isConnected } from '../stores/connection.ts'
</script>

<template>
  <div v-if="!isConnected" class="row banner" role="alert">
    <Unplug :size="16" aria-hidden="true" />
    <p>
      <strong>The connection to the workbench is lost.</strong>
      Finished steps are saved, and this page keeps trying.
      <template v-if="desktop">If it does not return, restart the application.</template>
      <template v-else>
        If <code>helmholtz serve</code> has stopped, start it again and open the address that it prints.
      </template>
    </p>
  </div>
</template>

<style scoped>
.banner {
  gap: 8px;
  padding: 7px 12px;
  border-bottom: 1px solid var(--border);
  background: var(--bad-soft);
}
svg {
  color: var(--bad);
}
strong {
  font-weight: 600;
}
</style>
