<script setup lang="ts">
defineProps<{ title?: string }>()
</script>

<template>
  <section class="stack panel-section" :aria-label="title">
    <div v-if="title" class="row heading">
      <h3 class="grow ellipsis">{{ title }}</h3>
      <slot name="tools" />
    </div>
    <slot />
  </section>
</template>

<style scoped>
.panel-section {
  padding: 12px;
}
.panel-section + .panel-section {
  border-top: 1px solid var(--border);
}
.heading {
  height: 20px;
}
</style>
