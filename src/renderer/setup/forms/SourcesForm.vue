<script setup lang="ts">
import CheckBox from '../../controls/CheckBox.vue'
import FormRow from '../../controls/FormRow.vue'
import PanelSection from '../../controls/PanelSection.vue'
import { faultAt } from '../../form/case-form.ts'
import CaseField from '../../form/CaseField.vue'
import CasePoint from '../../form/CasePoint.vue'
import ComplexHint from '../../form/ComplexHint.vue'
import { useDraft } from '../../stores/draft.ts'
import { useDraftMesh } from '../draft-mesh.ts'
import NamedPoints from './NamedPoints.vue'

const [draft, loaded] = [useDraft(), useDraftMesh()]
const setIncident = (isOn: boolean): void =>
  draft.set(['incident'], isOn ? { direction: [1, 0, 0].slice(0, loaded.info?.dim) } : undefined)
</script>

<template>
  <div style="--label-width: 68px">
    <PanelSection><ComplexHint /></PanelSection>
    <PanelSection title="Point sources">
      <NamedPoints
        v-slot="{ entry }"
        group="monopoles"
        noun="source"
        :point-path="['at']"
        :create="(at) => ({ at, volumeVelocity: 0.001 })"
      >
        <CaseField
          :path="['monopoles', entry, 'volumeVelocity']"
          label="Flow"
          :unit="loaded.info?.dim === 2 ? 'm²/s' : 'm³/s'"
          hint="The peak volume velocity."
        />
      </NamedPoints>
    </PanelSection>
    <PanelSection title="Incident wave">
      <CheckBox
        label="Scatter a plane wave"
        :model-value="Boolean(draft.data.incident)"
        @update:model-value="setIncident"
      />
      <template v-if="draft.data.incident">
        <FormRow label="Direction" :fault="faultAt(draft, ['incident', 'direction'])">
          <CasePoint :path="['incident', 'direction']" label="Direction" :dim="loaded.info?.dim" />
        </FormRow>
        <CaseField :path="['incident', 'amplitude']" label="Amplitude" unit="Pa" placeholder="1" />
      </template>
    </PanelSection>
    <PanelSection title="As expressions">
      <CaseField
        :path="['source']"
        label="Source f"
        unit="Pa/m²"
        :placeholder="draft.data.exact === undefined ? '0' : 'from the exact u'"
        hint="The right-hand side of −Δu − k²u = f."
      />
      <CaseField
        :path="['exact']"
        label="Exact u"
        unit="Pa"
        placeholder="not known"
        hint="Gives the source and boundary values that are left empty, and the true errors."
      />
    </PanelSection>
  </div>
</template>
