<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue'
import { firstViewOf } from '../run/first-view.ts'
import StepPicture from '../run/StepPicture.vue'
import { useStep } from '../stores/runs.ts'
import ResultToolbar from '../viewer/ResultToolbar.vue'
import type { Side } from './side.ts'

const { a, b } = defineProps<{ a: Side; b: Side; showsDifference: boolean }>()
const { data: stepA, error: errorA } = useStep(() => a.address)
const { data: stepB, error: errorB } = useStep(() => b.address)

/** Views that share a state share their camera, slice and colour range. A plane and a solid cannot. */
const isLinked = computed(() => a.run.dim === b.run.dim)
const states = shallowRef([firstViewOf(a.run.case), firstViewOf(b.run.case)])
watch(
  () => `${a.run.mesh.id} ${a.run.case.mesh.unit} ${b.run.dim}`,
  () => (states.value = [firstViewOf(a.run.case), firstViewOf(b.run.case)]),
)
</script>

<template>
  <div class="column">
    <ResultToolbar v-if="isLinked && stepA" :state="states[0]" :step="stepA.step" :problem="a.run.case" />
    <div v-if="showsDifference" class="grow pictures">
      <section aria-label="Picture of A − B">
        <StepPicture
          :run="a.run"
          :loaded="stepB && stepA"
          :error="errorA ?? errorB"
          :state="states[0]"
          :subtract="stepB?.step"
          :controls="false"
          title="A − B"
        />
      </section>
    </div>
    <div v-else class="grow pictures">
      <section aria-label="Picture of A">
        <StepPicture
          :run="a.run"
          :loaded="stepA"
          :error="errorA"
          :state="states[0]"
          :controls="!isLinked"
          :letter="a.letter"
        />
      </section>
      <section aria-label="Picture of B">
        <StepPicture
          :run="b.run"
          :loaded="stepB"
          :error="errorB"
          :state="states[isLinked ? 0 : 1]"
          :controls="!isLinked"
          :letter="b.letter"
        />
      </section>
    </div>
  </div>
</template>

<style scoped>
.pictures {
  display: grid;
  /* A canvas that begins between two pixels is blurred. */
  grid-auto-columns: round(down, 50%, 1px);
  grid-auto-flow: column;
  grid-template-rows: 100%;
}
section:only-child {
  grid-column: span 2;
}
section + section {
  border-left: 1px solid var(--border);
}
</style>
