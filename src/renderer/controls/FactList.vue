<script setup lang="ts">
/** A fact without a value is left out. */
defineProps<{ facts: Record<string, string | undefined> }>()
</script>

<template>
  <dl class="num">
    <template v-for="(value, name) in facts" :key="name">
      <template v-if="value !== undefined">
        <dt>{{ name }}</dt>
        <dd>{{ value }}</dd>
      </template>
    </template>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: var(--label-width, 96px) minmax(0, 1fr);
  gap: 5px 8px;
}
dt {
  color: var(--text-2);
}
dd {
  overflow-wrap: anywhere;
}
</style>
