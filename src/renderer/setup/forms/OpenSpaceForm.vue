<script setup lang="ts">
import { computed } from 'vue'
import { BOX_SIDES } from '../../../solver/problem/case.ts'
import { rounded } from '../../../solver/text/format.ts'
import CheckBox from '../../controls/CheckBox.vue'
import FormRow from '../../controls/FormRow.vue'
import PanelSection from '../../controls/PanelSection.vue'
import SelectBox from '../../controls/SelectBox.vue'
import CaseChoice from '../../form/CaseChoice.vue'
import CaseField from '../../form/CaseField.vue'
import { useDraft } from '../../stores/draft.ts'
import { useDraftMesh } from '../draft-mesh.ts'

/** Values of the choice of layer; any text is the name of a region. */
const [NO_LAYER, IN_BOX] = [0, 1]
const PLANES = ['xy', 'xz', 'yz'].map((plane) => ({ value: plane, label: plane }))

const [draft, loaded] = [useDraft(), useDraftMesh()]
const pml = computed(() => draft.data.pml)

const layer = computed({
  get: () => (!pml.value ? NO_LAYER : 'region' in pml.value ? pml.value.region : IN_BOX),
  set(layer) {
    if (layer !== IN_BOX) return draft.set(['pml'], layer === NO_LAYER ? undefined : { region: layer })
    const { min, max } = loaded.info?.bounds ?? { min: [0], max: [1] }
    const narrowest = Math.min(...max.map((high, axis) => high - min[axis]))
    draft.set(['pml'], { thickness: rounded(narrowest / 8, 2) })
  },
})
const layers = computed(() => {
  const names = [...(loaded.info?.regions.map(({ name }) => name) ?? []), layer.value]
  const regions = [...new Set(names)].filter((name) => typeof name === 'string')
  return [
    { value: NO_LAYER, label: 'None' },
    { value: IN_BOX, label: 'Inside the bounding box' },
    ...regions.map((name) => ({ value: name, label: `The region “${name}”` })),
  ]
})

const allSides = computed(() => BOX_SIDES.slice(0, 2 * (loaded.info?.dim ?? 3)))
const sides = computed(() => (pml.value && 'sides' in pml.value && pml.value.sides) || allSides.value)

function setSide(side: string, hasLayer: boolean): void {
  const next = allSides.value.filter((other) => (other === side ? hasLayer : sides.value.includes(other)))
  draft.set(['pml', 'sides'], next.length === allSides.value.length ? undefined : next)
}
</script>

<template>
  <PanelSection title="Perfectly matched layer">
    <p class="muted small">A layer at the edge of the mesh that takes up outgoing waves, as open space would.</p>
    <FormRow label="Layer"><SelectBox v-model="layer" label="Layer" :options="layers" /></FormRow>
    <template v-if="layer === IN_BOX">
      <CaseField :path="['pml', 'thickness']" label="Thickness" :unit="draft.data.mesh.unit ?? 'm'" />
      <FormRow label="Sides">
        <div class="grow sides">
          <CheckBox
            v-for="side in allSides"
            :key="side"
            :label="side"
            :model-value="sides.includes(side)"
            :disabled="sides.length === 1 && sides[0] === side"
            @update:model-value="setSide(side, $event)"
          />
        </div>
      </FormRow>
    </template>
  </PanelSection>
  <PanelSection title="Far field">
    <CheckBox
      label="Report the directivity"
      :model-value="Boolean(draft.data.farField)"
      @update:model-value="draft.set(['farField'], $event ? {} : undefined)"
    />
    <template v-if="draft.data.farField">
      <CaseChoice
        v-if="loaded.info?.dim !== 2 || draft.data.farField.plane"
        :path="['farField', 'plane']"
        label="Plane"
        :options="PLANES"
      />
      <CaseField :path="['farField', 'step']" label="Every" unit="degrees" placeholder="2" />
    </template>
  </PanelSection>
</template>

<style scoped>
.sides {
  display: grid;
  grid-template-columns: 1fr 1fr;
}
</style>
