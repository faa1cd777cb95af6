<script setup lang="ts">
import type { Case } from '../../solver/problem/case.ts'
import { formatCase } from '../../solver/problem/parse-case.ts'

defineProps<{ problem: Case }>()
</script>

<template>
  <pre>{{ formatCase(problem, 'yaml') }}</pre>
</template>

<style scoped>
pre {
  margin: 0;
  padding: 10px 18px;
  font: 12px/1.6 var(--mono);
  white-space: pre-wrap;
}
</style>
