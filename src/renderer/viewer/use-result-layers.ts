import { computed, type ComputedRef, type Ref } from 'vue'
import { looseLayer } from '../../solver/post/layer.ts'
import { QUANTITIES, unitOf } from '../../solver/post/quantities.ts'
import type { Picture } from '../../solver/post/result-scene.ts'
import { ticksOf } from '../../solver/post/scales.ts'
import { isDark } from '../theme/theme.ts'
import type { Legend } from './annotations.ts'
import { COLOUR_MAPS, USUAL_MAP } from './colour-maps.ts'
import { useLayer, type Palette } from './use-layer.ts'
import type { Shown } from './use-picture.ts'
import type { Stage } from './use-stage.ts'
import { colourKey, type ViewState } from './view-state.ts'

/** A colour that no colour map has. */
export const MARKED = '#ff2e9e'

/** Shapes of no size. Drawing them has the shaders compiled while the first real picture is on its way. */
const PRIMER: Picture = {
  surface: { ...looseLayer(3, new Float64Array(9)), values: new Float32Array(6), borders: new Float32Array(9) },
  outline: looseLayer(2, new Float64Array(6)),
}

/** The quantity of a picture with its unit, such as "Re u (Pa)". */
export function titleOf({ subject, drawing }: Shown): string {
  const quantity = QUANTITIES[drawing.quantity]
  const symbol = subject.subtract ? quantity.differenceSymbol : quantity.symbol
  const unit = unitOf(quantity, subject.step.mesh.dim)
  const name = 'cells' in quantity ? `${quantity.label} ${symbol}`.trim() : symbol!
  return unit ? `${name} (${unit})` : name
}

/** Puts a picture on the stage, and gives its legend. */
export function useResultLayers(
  stage: Stage,
  shown: Readonly<Ref<Shown | undefined>>,
  state: () => ViewState,
): ComputedRef<Legend | undefined> {
  const picture = computed(() => shown.value?.picture ?? PRIMER)
  const palette = computed((): Palette | undefined => {
    if (!shown.value) return undefined
    const { subject, drawing, scale } = shown.value
    const { part } = QUANTITIES[drawing.quantity]
    const map = state().colourings[colourKey(drawing.quantity, subject.subtract !== undefined)]?.map ?? USUAL_MAP[part]
    return { part, time: drawing.time, scale, map }
  })
  const isMapDark = computed(() => palette.value && COLOUR_MAPS[palette.value.map].isDark)
  const ink = computed(() => (isMapDark.value ? '#ffffff' : '#161b22'))
  const edgeInk = computed(() => {
    if (shown.value && 'cells' in QUANTITIES[shown.value.drawing.quantity]) return 'either'
    return isMapDark.value ? 'light' : 'dark'
  })
  const isSolid = computed(() => !stage.isFlat() && shown.value?.drawing.cut?.kind !== 'slice')

  useLayer(
    stage,
    () => picture.value.surface,
    () => ({ palette: palette.value, isLit: isSolid.value, edges: state().edges ? 0.4 : 0, edgeInk: edgeInk.value }),
  )
  useLayer(
    stage,
    () => picture.value.isosurfaces,
    () => ({ palette: palette.value && { ...palette.value, part: 'value' }, isLit: true }),
  )
  useLayer(
    stage,
    () => picture.value.outline,
    () => ({ colour: isDark.value ? '#8b96a6' : '#4d5868', opacity: 0.75, lift: 2 }),
  )
  useLayer(
    stage,
    () => picture.value.isolines,
    () => ({ colour: ink.value, opacity: 0.85, lift: 2 }),
  )
  useLayer(
    stage,
    () => picture.value.arrows,
    () => ({ colour: ink.value, lift: 14 }),
  )
  const marked = computed(() => picture.value.marked)
  useLayer(
    stage,
    () => marked.value && { ...marked.value, values: undefined },
    () => ({ colour: MARKED, edges: 0.6, isLit: !stage.isFlat(), opacity: stage.isFlat() ? 0.7 : 1 }),
    true,
  )

  return computed(() => {
    if (!shown.value) return undefined
    const { scale, drawing } = shown.value
    const ticks = ticksOf(QUANTITIES[drawing.quantity], scale)
    return { title: titleOf(shown.value) + (scale.log ? ', log scale' : ''), scale, ticks, map: palette.value!.map }
  })
}
