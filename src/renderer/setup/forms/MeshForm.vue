<script setup lang="ts">
import { FileUp } from '@lucide/vue'
import { computed } from 'vue'
import { unheededSize } from '../../../main/protocol/meshing.ts'
import { SHARP_ANGLE } from '../../../solver/mesh/skin.ts'
import { METRES_PER_UNIT } from '../../../solver/problem/case.ts'
import { api } from '../../api/client.ts'
import CheckBox from '../../controls/CheckBox.vue'
import FormRow from '../../controls/FormRow.vue'
import IconButton from '../../controls/IconButton.vue'
import NoticeBox from '../../controls/NoticeBox.vue'
import NumberInput from '../../controls/NumberInput.vue'
import PanelSection from '../../controls/PanelSection.vue'
import PushButton from '../../controls/PushButton.vue'
import SelectBox from '../../controls/SelectBox.vue'
import CaseChoice from '../../form/CaseChoice.vue'
import CaseField from '../../form/CaseField.vue'
import { withValue } from '../../form/paths.ts'
import { useDraft } from '../../stores/draft.ts'
import { useOpening } from '../../stores/opening.ts'
import { useDraftMesh } from '../draft-mesh.ts'
import { shapeNameOf, SHAPES, type ShapeName } from '../../case/new-cases.ts'
import { withNewPatches } from '../patch-names.ts'
import MeshFacts from './MeshFacts.vue'
import ShapeFields from './ShapeFields.vue'

const UNITS = Object.keys(METRES_PER_UNIT).map((unit) => ({ value: unit, label: unit }))

const [draft, opening, loaded] = [useDraft(), useOpening(), useDraftMesh()]
const mesh = computed(() => draft.data.mesh)
const file = computed(() => ('file' in mesh.value ? mesh.value : undefined))

const sources = computed(() => [
  ...(file.value ? [{ value: undefined, label: file.value.file }] : []),
  ...(Object.keys(SHAPES) as ShapeName[]).map((name) => ({ value: name, label: name })),
])
const shape = computed({
  get: () => ('shape' in mesh.value ? shapeNameOf(mesh.value) : undefined),
  set: (name) => draft.change({ case: { ...draft.data, mesh: SHAPES[name!] }, mesh: undefined }),
})
const chooseFile = (): Promise<void> => opening.choose('mesh', { replacesMesh: true })

/** Whether the cells are curved when the case does not say. */
const comesCurved = computed(() => {
  const { info, meshing } = loaded.record ?? {}
  return Boolean(info?.curvedCells || meshing?.options.isStraight)
})
const isCurved = computed({
  get: () => mesh.value.curved ?? comesCurved.value,
  set: (curved) => draft.set(['mesh', 'curved'], curved === comesCurved.value ? undefined : curved),
})
const curvedHint = computed(() =>
  comesCurved.value ? undefined : 'Rebuilds smooth walls from their facets, and keeps the sharp edges.',
)

async function setMerging(mergeNodes: boolean): Promise<void> {
  const { id } = await api.rereadMesh(draft.state.mesh!, { mergeNodes })
  const problem = withNewPatches(draft.data, mesh.value.patches && { angle: mesh.value.patches.angle })
  draft.change({ case: withValue(problem, ['mesh', 'mergeNodes'], mergeNodes || undefined), mesh: id })
}

const setPatches = (patches?: { angle?: number }): void =>
  draft.change({ case: withNewPatches(draft.data, patches) }, 'patches')
</script>

<template>
  <PanelSection>
    <FormRow label="Source">
      <SelectBox v-model="shape" label="Source of the mesh" :options="sources" />
      <IconButton :icon="FileUp" label="Use a mesh file, and keep the settings" @click="chooseFile" />
    </FormRow>
    <NoticeBox v-if="draft.lacksMesh" tone="bad">
      {{ draft.state.meshFault ?? 'This case has no mesh.' }}
      <template #actions><PushButton @click="chooseFile">Choose the mesh…</PushButton></template>
    </NoticeBox>
    <ShapeFields v-if="'shape' in mesh" :shape="mesh" />
    <CaseChoice :path="['mesh', 'unit']" label="Unit" :options="UNITS" />
    <CaseField
      v-if="loaded.record?.isGeometry || file?.size !== undefined"
      :path="['mesh', 'size']"
      label="Largest cell"
      :unit="mesh.unit ?? 'm'"
      placeholder="by the wavelength"
    />
    <NoticeBox v-if="file?.size !== undefined && loaded.record && !loaded.record.isGeometry" tone="warn">
      {{ unheededSize(loaded.record.name) }}
    </NoticeBox>
    <FormRow v-if="loaded.record" label="Round walls" :hint="curvedHint">
      <CheckBox v-model="isCurved" label="Curved cells" />
    </FormRow>
    <MeshFacts
      v-if="loaded.info"
      :info="loaded.info"
      :unit="mesh.unit ?? 'm'"
      :format="loaded.record?.isGeometry ? 'a geometry, meshed by Gmsh' : file && loaded.record?.format"
    />
    <NoticeBox v-for="warning in loaded.record?.warnings" :key="warning" tone="warn">{{ warning }}</NoticeBox>
    <div v-if="loaded.record?.isGeometry && !loaded.record.meshing">
      <PushButton :disabled="!draft.model" @click="opening.remesh(loaded.record)">Mesh again for this case</PushButton>
    </div>
    <div v-if="loaded.record?.mergeableNodes && !file?.mergeNodes">
      <PushButton variant="primary" @click="setMerging(true)">Merge the coincident nodes</PushButton>
    </div>
  </PanelSection>

  <PanelSection title="Before solving">
    <CaseField
      :path="['mesh', 'refine']"
      label="Refine"
      kind="count"
      unit="times"
      placeholder="0"
      hint="Each time halves every edge."
    />
    <CheckBox
      v-if="file"
      label="Merge nodes that coincide"
      :model-value="file.mergeNodes ?? false"
      :disabled="draft.lacksMesh"
      @update:model-value="setMerging"
    />
    <template v-if="mesh.patches || loaded.record?.info.unnamedFacets">
      <CheckBox
        label="Split unnamed faces into patches"
        :model-value="mesh.patches !== undefined"
        @update:model-value="setPatches($event ? {} : undefined)"
      />
      <FormRow v-if="mesh.patches" label="Sharp edge" hint="A new angle clears the patches' names and conditions.">
        <NumberInput
          label="Sharp edge"
          unit="degrees"
          :min="0"
          :max="180"
          :model-value="mesh.patches.angle ?? SHARP_ANGLE"
          @update:model-value="setPatches({ angle: $event })"
        />
      </FormRow>
    </template>
  </PanelSection>
</template>
