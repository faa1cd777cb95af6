<script setup lang="ts">
import { computed, ref } from 'vue'
import type { Dimension } from '../../solver/mesh/mesh.ts'
import { QUANTITIES, unitOf } from '../../solver/post/quantities.ts'
import { canBeLog, LEVEL_COUNTS, scaleOf } from '../../solver/post/scales.ts'
import { parseNumber } from '../../solver/text/format.ts'
import CheckBox from '../controls/CheckBox.vue'
import FormRow from '../controls/FormRow.vue'
import NumberInput from '../controls/NumberInput.vue'
import PushButton from '../controls/PushButton.vue'
import SelectBox from '../controls/SelectBox.vue'
import SliderBar from '../controls/SliderBar.vue'
import TextInput from '../controls/TextInput.vue'
import { COLOUR_MAPS, USUAL_MAP, type ColourMapName } from './colour-maps.ts'
import { sharedSpread, type Coloured } from './links.ts'
import type { Colouring, ViewState } from './view-state.ts'

const { state, coloured } = defineProps<{ state: ViewState; coloured: Coloured; dim: Dimension }>()

const MOST_LEVELS = 30
const MAPS = Object.entries(COLOUR_MAPS).map(([value, { label }]) => ({ value: value as ColourMapName, label }))

const quantity = computed(() => QUANTITIES[coloured.quantity])
const colouring = computed(() => state.colourings[coloured.key] ?? {})
const scale = computed(() => scaleOf(quantity.value, sharedSpread(state, coloured.key), colouring.value))
const range = computed(() => colouring.value.range ?? { min: scale.value.min, max: scale.value.max })
const rangeFault = computed(() => {
  if (range.value.min >= range.value.max)
    return 'The first must be less than the second. Until then the range is automatic.'
  return scale.value.log && range.value.min <= 0 ? 'A log scale cannot reach zero, so it starts higher.' : undefined
})
const levelCount = computed(
  () => colouring.value.levelCount ?? LEVEL_COUNTS[state.isosurfaces ? 'isosurfaces' : 'isolines'],
)

function change(settings: Colouring): void {
  state.colourings[coloured.key] = { ...colouring.value, ...settings }
}

function fitToView(): void {
  const { min, max, leastPositive } = sharedSpread(state, coloured.key, (member) => member.spreadInView())
  const least = scale.value.log ? leastPositive : min
  if (least < max) change({ range: { min: least, max } })
}

const typedLevels = ref(colouring.value.levels?.join(' ') ?? '')
const levels = computed(() =>
  typedLevels.value
    .split(/[,;]?\s+|;/)
    .filter(Boolean)
    .map(parseNumber),
)
const levelsFault = computed(() => {
  if (levels.value.some((level) => !Number.isFinite(level))) return 'Type numbers with spaces between them.'
  return levels.value.length > MOST_LEVELS ? `There can be ${MOST_LEVELS} at most.` : undefined
})

function typeLevels(text: string): void {
  typedLevels.value = text
  if (!levelsFault.value) change({ levels: levels.value.length > 0 ? levels.value : undefined })
}
</script>

<template>
  <section class="stack colour-settings">
    <h3>{{ quantity.label }}{{ coloured.key === coloured.quantity ? '' : ' of the difference' }}</h3>
    <FormRow label="Colours">
      <SelectBox
        label="Colour map"
        :options="MAPS"
        :model-value="colouring.map ?? USUAL_MAP[quantity.part]"
        @update:model-value="change({ map: $event })"
      />
    </FormRow>
    <FormRow label="Range" :fault="rangeFault">
      <NumberInput
        v-for="(label, end) in { min: 'Least value', max: 'Greatest value' }"
        :key="end"
        :label="label"
        :title="unitOf(quantity, dim)"
        :model-value="range[end]"
        @update:model-value="change({ range: { ...range, [end]: $event } })"
      />
    </FormRow>
    <FormRow label="">
      <CheckBox
        class="grow"
        label="Locked"
        :model-value="colouring.range !== undefined"
        @update:model-value="change({ range: $event ? range : undefined })"
      />
      <PushButton @click="fitToView">Fit to what is in view</PushButton>
    </FormRow>
    <FormRow v-if="canBeLog(quantity)" label="">
      <CheckBox label="Log scale" :model-value="scale.log" @update:model-value="change({ log: $event })" />
    </FormRow>
    <template v-if="'source' in quantity && (state.isolines || state.isosurfaces)">
      <FormRow label="Levels">
        <SliderBar
          class="grow"
          label="Number of levels"
          :min="1"
          :max="MOST_LEVELS"
          :step="1"
          :disabled="colouring.levels !== undefined"
          :model-value="levelCount"
          @update:model-value="change({ levelCount: $event })"
        />
        <span class="num count">{{ colouring.levels?.length ?? levelCount }}</span>
      </FormRow>
      <FormRow label="At values" :fault="levelsFault">
        <TextInput
          label="Values of the levels"
          placeholder="Evenly spread"
          :unit="unitOf(quantity, dim)"
          :invalid="levelsFault !== undefined"
          :model-value="typedLevels"
          @update:model-value="typeLevels"
        />
      </FormRow>
    </template>
  </section>
</template>

<style scoped>
.colour-settings {
  --label-width: 60px;
  gap: 6px;
}
.colour-settings + .colour-settings {
  margin-top: 4px;
  padding-top: 10px;
  border-top: 1px solid var(--border);
}
.count {
  width: 20px;
  text-align: right;
}
</style>
