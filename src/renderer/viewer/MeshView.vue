<script setup lang="ts">
import { Grid3x3, PackageOpen } from '@lucide/vue'
import { useThrottleFn } from '@vueuse/core'
import { computed, reactive, ref, shallowRef, toRaw, type Ref } from 'vue'
import type { Mesh } from '../../solver/mesh/mesh.ts'
import { boxOf } from '../../solver/mesh/bounds.ts'
import { diagonalOf, distance, type Box } from '../../solver/mesh/vector.ts'
import type { Camera, Place } from '../../solver/post/camera.ts'
import { membersOf, type Grouped, type MeshPicture } from '../../solver/post/mesh-scene.ts'
import { pickSegment, pickTriangle, pointHit, type Hit } from '../../solver/post/pick.ts'
import { formatNumber } from '../../solver/text/format.ts'
import IconButton from '../controls/IconButton.vue'
import { isDark } from '../theme/theme.ts'
import { Annotator } from './annotations.ts'
import { rgbOf } from './colour-maps.ts'
import type { Group } from '../case/group.ts'
import { useGeometry } from './use-geometry.ts'
import { useLayer, type TintedLayer } from './use-layer.ts'
import { probeMarkers, useMarkers } from './use-markers.ts'
import { useStage, type Stage } from './use-stage.ts'
import ViewPort from './ViewPort.vue'

const {
  mesh,
  unit = 'm',
  mode = 'boundary',
  boundaryColours = {},
  regionColours = {},
  defaultColour,
  probes,
  placing,
} = defineProps<{
  mesh: Mesh
  /** Of the mesh's coordinates. */
  unit?: string
  /** What is coloured and picked. */
  mode?: Group['kind']
  /** CSS colours by name. A face or cell in several groups takes that of the smallest one listed. */
  boundaryColours?: Record<string, string>
  regionColours?: Record<string, string>
  /** For outer faces in no listed group. */
  defaultColour?: string
  probes?: Record<string, readonly number[]>
  /** Whether a click gives a point instead of a group. */
  placing?: boolean
}>()
const hovered = defineModel<Group | undefined>('hovered')
const selected = defineModel<Group | undefined>('selected')
const emit = defineEmits<{ place: [point: number[]] }>()

/** How near, in pixels, the pointer must come to a boundary in 2D. */
const REACH = 8

const camera = reactive<Camera>({})
const showsEdges = ref(true)
const isOpened = ref(false)
const shown = shallowRef<MeshPicture & { mesh: Mesh; box: Box }>()
const isFlat = computed(() => (shown.value?.mesh ?? mesh).dim === 2)
const plainColour = computed(() => (isDark.value ? '#566070' : '#dde2ea'))

const work = useGeometry([() => mesh], async (worker) => {
  const drawn = toRaw(mesh)
  const picture = await worker.drawMesh(drawn)
  const [box, before] = [boxOf(drawn), shown.value?.box]
  // The same model with other groups or cells keeps its camera.
  if (before && distance(box.min, before.min) + distance(box.max, before.max) > 1e-3 * diagonalOf(box))
    camera.frame = undefined
  shown.value = { ...picture, mesh: drawn, box }
})

const stage: Stage = useStage({
  camera: () => camera,
  box: () => shown.value?.box ?? boxOf(mesh),
  isFlat: () => isFlat.value,
  annotate(context, projection) {
    const annotator = new Annotator(context, projection)
    for (const marker of markers.value) annotator.marker(marker)
    annotator.caption(undefined, hovered.value ? [hovered.value.name] : [])
    annotator.bearings(mesh.dim, (length) => `${formatNumber(length)} ${unit}`)
  },
})

const groupedBy = (kind: Group['kind']): Grouped | undefined =>
  shown.value?.[kind === 'boundary' ? 'boundaries' : 'regions']

function tinted(
  kind: Group['kind'],
  colours: Record<string, string>,
  outerColour = plainColour.value,
): TintedLayer | undefined {
  const grouped = groupedBy(kind)
  if (!grouped) return undefined
  const { layer, kinds, memberships, isOuter } = grouped
  const listed = memberships.map((names) => names.find((name) => Object.hasOwn(colours, name)))
  const own = listed.map((name) => (name === undefined ? undefined : rgbOf(colours[name])))
  const fallbacks = [kind === 'boundary' ? 'var(--text-3)' : plainColour.value, outerColour].map(rgbOf)
  const tints = new Float32Array(layer.positions.length)
  layer.indices.forEach((vertex, slot) => {
    const index = Math.floor(slot / layer.corners)
    tints.set(own[kinds[index]] ?? fallbacks[isOuter[index]], 3 * vertex)
  })
  return { ...layer, tints }
}

const edges = computed(() => (showsEdges.value ? 0.3 : 0))
const backOnly = computed(() => isOpened.value && !isFlat.value)
const markers = useMarkers(
  stage,
  () => probeMarkers(probes),
  () => (isFlat.value ? [] : [groupedBy(mode)?.layer]),
  () => backOnly.value,
)
useLayer(
  stage,
  () => {
    if (mode === 'region') return tinted('region', regionColours)
    return isFlat.value ? tinted('region', {}) : tinted('boundary', boundaryColours, defaultColour)
  },
  () => ({ isLit: !isFlat.value, edges: edges.value, backOnly: backOnly.value }),
)
useLayer(
  stage,
  () => shown.value?.outline,
  () => ({ colour: isDark.value ? '#aeb7c4' : '#3a4350', opacity: 0.8, lift: 2 }),
)
useLayer(
  stage,
  () =>
    isFlat.value && mode === 'boundary'
      ? tinted('boundary', boundaryColours, defaultColour ?? 'var(--text-3)')
      : undefined,
  () => ({ width: 4, lift: 3 }),
)

/** Hatched and not tinted, so that the group's own colour is never in doubt; fainter where the group is hidden. */
function useHighlight(group: Ref<Group | undefined>, strength: number): void {
  const [kind, name] = [computed(() => group.value?.kind), computed(() => group.value?.name)]
  const members = computed(() => {
    const grouped = kind.value && groupedBy(kind.value)
    return grouped && membersOf(grouped, name.value!)
  })
  const hatching = { colour: 'var(--text)', isHatched: true }
  const halo = { colour: 'var(--text)', opacity: 0.45 * strength, width: 11, lift: 1 }
  useLayer(
    stage,
    () => members.value,
    () =>
      members.value?.corners === 2
        ? halo
        : { ...hatching, opacity: (isFlat.value ? 0.5 : 0.25) * strength, lift: 0.5, backOnly: backOnly.value },
  )
  useLayer(
    stage,
    () => (isFlat.value ? undefined : members.value),
    () => ({ ...hatching, opacity: 0.5 * strength }),
    true,
  )
}
useHighlight(selected, 1)
useHighlight(hovered, 0.65)

function hitAt(kind: Group['kind'], place: Place): Hit | undefined {
  const layer = groupedBy(kind)?.layer
  const sight = stage.projection.value.sight(...place)
  if (layer?.corners === 2) return pickSegment(layer, sight, REACH * stage.projection.value.pixel)
  return layer && pickTriangle(layer, sight, stage.depth.value, backOnly.value)
}

/** The groups at a place, smallest first, since a large group can be picked elsewhere. */
function groupsAt(place: Place): Group[] {
  const hit = hitAt(mode, place)
  if (!hit) return []
  const { kinds, memberships } = groupedBy(mode)!
  return memberships[kinds[hit.index]].map((name) => ({ kind: mode, name }))
}

const isSame = (a?: Group, b?: Group): boolean => a?.kind === b?.kind && a?.name === b?.name

const hover = useThrottleFn(
  (place: Place | undefined) => {
    const [group] = place && !placing ? groupsAt(place) : []
    if (!isSame(group, hovered.value)) hovered.value = group
  },
  30,
  true,
)

function pick(place: Place): void {
  if (placing) {
    const hit = hitAt('region', place)
    if (!hit) return
    const point = pointHit(shown.value!.mesh, shown.value!.regions.layer, hit, 3 * stage.projection.value.pixel)
    return emit('place', point.slice(0, mesh.dim))
  }
  // Where groups overlap, each click takes the next.
  const groups = groupsAt(place)
  selected.value = groups[(groups.findIndex((group) => isSame(group, selected.value)) + 1) % groups.length]
}
</script>

<template>
  <ViewPort
    class="mesh-view"
    name="mesh"
    label="The mesh"
    :stage="stage"
    :work="work"
    :cursor="placing ? 'crosshair' : hovered && 'pointer'"
    :keys="{ 'Click, Enter': 'Select; again for a group that overlaps' }"
    :point-at="(place) => hitAt('region', place)?.point"
    @pick="pick"
    @hover="hover"
  >
    <template #tools>
      <IconButton :icon="Grid3x3" label="Mesh edges" :pressed="showsEdges" @click="showsEdges = !showsEdges" />
      <IconButton
        v-if="!isFlat"
        :icon="PackageOpen"
        label="See inside: hide the near walls"
        :pressed="isOpened"
        @click="isOpened = !isOpened"
      />
      <span class="divider" />
    </template>
  </ViewPort>
</template>

<style scoped>
.mesh-view {
  width: 100%;
  height: 100%;
}
</style>
