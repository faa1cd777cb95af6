<script setup lang="ts">
import { whenever } from '@vueuse/core'
import { computed, useTemplateRef } from 'vue'
import { api } from '../api/client.ts'
import { addressIn } from '../run/addresses.ts'
import { firstViewOf } from '../run/first-view.ts'
import StepPicture from '../run/StepPicture.vue'
import { saveThumbnail } from '../run/thumbnail.ts'
import { useLoaded } from '../stores/loaded.ts'
import { useStep } from '../stores/runs.ts'
import { triedThumbnails } from './missing-thumbnails.ts'

/** Draws, out of sight, a run that was never opened, such as one of the command line. */
const { id } = defineProps<{ id: string }>()

const { data: run, error } = useLoaded(() => id, api.run)
const { data: loaded, error: stepError } = useStep(() => run.value && addressIn(run.value, {}))
const state = computed(() => run.value && firstViewOf(run.value.case))
const picture = useTemplateRef('picture')

const finish = (): unknown => triedThumbnails.add(id)
whenever(() => error.value ?? stepError.value ?? picture.value?.view?.fault, finish)
const save = (): unknown => picture.value?.view && saveThumbnail(id, picture.value.view).then(finish)
</script>

<template>
  <div v-if="run && state" class="offstage" inert aria-hidden="true">
    <StepPicture ref="picture" :run="run" :loaded="loaded" :state="state" :controls="false" @drawn="save" />
  </div>
</template>

<style scoped>
.offstage {
  position: fixed;
  right: 100%;
  bottom: 100%;
  width: 400px;
  height: 280px;
}
</style>
