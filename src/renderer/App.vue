<script setup lang="ts">
import { RouterView } from 'vue-router'
import ConnectionBanner from './shell/ConnectionBanner.vue'
import DropZone from './shell/DropZone.vue'
import OpeningDialogs from './shell/OpeningDialogs.vue'
import ToastList from './shell/ToastList.vue'
import TopBar from './shell/TopBar.vue'
import { useCommandKeys } from './shell/commands.ts'
import { useServerEvents } from './shell/server-events.ts'

useCommandKeys()
useServerEvents()
</script>

<template>
  <div class="column">
    <TopBar />
    <ConnectionBanner />
    <main class="grow">
      <RouterView v-slot="{ Component, route }"><component :is="Component" :key="route.path" /></RouterView>
    </main>
    <DropZone />
    <OpeningDialogs />
    <ToastList />
  </div>
</template>

<style scoped>
main {
  background: var(--surface);
}
</style>
