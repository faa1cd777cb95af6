<script setup lang="ts">
import { computed, ref, watchEffect } from 'vue'
import { EVERY_OTHER } from '../../../solver/problem/conditions.ts'
import { CONDITIONS } from '../../../solver/report/condition-kinds.ts'
import { formatCount, formatNumber } from '../../../solver/text/format.ts'
import FactList from '../../controls/FactList.vue'
import FormRow from '../../controls/FormRow.vue'
import PanelSection from '../../controls/PanelSection.vue'
import TextInput from '../../controls/TextInput.vue'
import CaseField from '../../form/CaseField.vue'
import ComplexHint from '../../form/ComplexHint.vue'
import { useDraft } from '../../stores/draft.ts'
import { appliedCondition, ownCondition } from '../conditions.ts'
import { useDraftMesh } from '../draft-mesh.ts'
import { patchesOf, withPatchRenamed } from '../patch-names.ts'
import ConditionSelect from './ConditionSelect.vue'
import ImpedanceTable from './ImpedanceTable.vue'

const { name } = defineProps<{ name: string }>()
const [draft, loaded] = [useDraft(), useDraftMesh()]

const kind = computed(() => CONDITIONS[appliedCondition(draft.data, name).type])
const own = computed(() => ownCondition(draft.data, name))
const inputs = computed(() => (own.value && !('table' in own.value) ? kind.value.inputs : []))

const facts = computed(() => {
  const group = loaded.info?.boundaries.find((boundary) => boundary.name === name)
  if (!group) return undefined
  const isSolid = loaded.info!.dim === 3
  const inside = group.interiorFacets > 0 ? `, ${formatCount(group.interiorFacets)} of them interior` : ''
  return {
    [isSolid ? 'Faces' : 'Edges']: `${formatCount(group.facets)}${inside}`,
    [isSolid ? 'Area' : 'Length']:
      `${formatNumber(group.measure, 4)} ${draft.data.mesh.unit ?? 'm'}${isSolid ? '²' : ''}`,
  }
})

const typedName = ref('')
watchEffect(() => (typedName.value = name))

function rename(): void {
  const to = typedName.value.trim()
  if (to === '' || to === EVERY_OTHER || to === name) return void (typedName.value = name)
  draft.change({ case: withPatchRenamed(draft.data, name, to) })
  draft.selected = { kind: 'boundary', name: to }
}
</script>

<template>
  <PanelSection>
    <FormRow v-if="patchesOf(draft.data, name).length > 0" label="Name" hint="Patches of one name act as one.">
      <TextInput v-model="typedName" label="Name of the patch" @change="rename" />
    </FormRow>
    <FormRow label="Condition"><ConditionSelect :boundary="name" label="Condition" /></FormRow>
    <CaseField
      v-for="{ key, label, unit, isLength, otherwise } in inputs"
      :key="label"
      :path="['boundaries', name, key]"
      :label="label"
      :unit="isLength ? (draft.data.mesh.unit ?? 'm') : unit"
      :placeholder="otherwise ?? (draft.data.exact === undefined ? '0' : 'from the exact u')"
    />
    <ImpedanceTable v-if="own?.type === 'impedance'" :boundary="name" />
    <p class="small">{{ kind.meaning }}</p>
    <p v-if="name === EVERY_OTHER" class="muted small">
      This holds on every outer face without a condition of its own.
    </p>
    <ComplexHint v-if="own && own.type !== 'hard'" />
  </PanelSection>
  <PanelSection v-if="facts"><FactList :facts="facts" /></PanelSection>
</template>
