<script setup lang="ts">
import { RouterView } from 'vue-router'
import { nextThumbnail } from '../runs/missing-thumbnails.ts'
import ThumbnailMaker from '../runs/ThumbnailMaker.vue'
import ConnectionBanner from '../shell/ConnectionBanner.vue'
import DropZone from '../shell/DropZone.vue'
import OpeningDialogs from '../shell/OpeningDialogs.vue'
import ToastList from '../shell/ToastList.vue'
import TopBar from '../shell/TopBar.vue'
import { useCommandKeys } from '../stores/commands.ts'
import { useServerEvents } from '../shell/server-events.ts'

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
    <ThumbnailMaker v-if="nextThumbnail" :id="nextThumbnail" :key="nextThumbnail" />
  </div>
</template>

<style scoped>
main {
  background: var(--surface);
}
</style>
