<script setup lang="ts">
import { Download, X } from '@lucide/vue'
import { useElementSize } from '@vueuse/core'
import uPlot from 'uplot'
import 'uplot/dist/uPlot.min.css'
import { computed, onScopeDispose, ref, useTemplateRef, watch, watchEffect } from 'vue'
import { curveRows } from '../../solver/report/csv.ts'
import { logLabels, logRange, logTicks } from '../../solver/report/log-axis.ts'
import { firstCutOn, MARKS, type Series } from '../../solver/report/series.ts'
import { formatNumber } from '../../solver/text/format.ts'
import IconButton from '../controls/IconButton.vue'
import { saveCsv } from '../files.ts'
import { useSteady } from '../steady.ts'
import { seriesColour, token } from '../theme/theme.ts'

/** From this width in pixels the legend stands beside the plot, which keeps its height. */
const LEGEND_BESIDE = 800
const LEAST_DECIBELS = 0.1

const props = defineProps<{
  series: readonly Series[]
  xLabel: string
  yLabel?: string
  logX?: boolean
  logY?: boolean
  /** An x to draw a rule at. */
  marker?: number
  /** Names the plot and its CSV file. */
  name: string
}>()
const emit = defineEmits<{ pick: [x: number] }>()

const host = useTemplateRef('host')
const { width, height } = useElementSize(host)
const { width: figureWidth } = useElementSize(useTemplateRef('figure'))
const hovered = ref<number | null>(null)
let plot: uPlot | undefined

const colours = computed(() => props.series.map(({ colour }, index) => colour ?? seriesColour(index)))

/** Apart from the data, so that a live plot is not built anew for each point. */
const strokes = useSteady(() =>
  props.series.map(({ dashed, points, x }, index) => ({
    stroke: colours.value[index],
    width: 1.6,
    // Snapped to pixels, a gentle curve of many points would be a staircase.
    pxAlign: 0,
    dash: dashed ? [5, 4] : undefined,
    points: { show: Boolean(points) || x.length === 1, size: 5, fill: colours.value[index] },
  })),
)

const hasDoubts = computed(() => props.series.some(({ doubtful }) => doubtful?.includes(true)))
const cutOn = computed(() => firstCutOn(props.series))

/** One column of x and one for each curve: undefined where a curve has no point, and null at a gap. */
const columns = computed(() => {
  const drawable = (y: number): number | null => (Number.isFinite(y) && (!props.logY || y > 0) ? y : null)
  const tables = props.series.map(({ x, y }): uPlot.AlignedData => [Array.from(x), Array.from(y, drawable)])
  return tables.length > 0 ? uPlot.join(tables) : ([[]] as uPlot.AlignedData)
})

function scale(log: boolean): uPlot.Scale {
  return log ? { time: false, distr: 3, range: (_, min, max) => logRange(min ?? 1, max ?? 1) } : { time: false }
}

/** A level that does not change is drawn flat, not as its own noise magnified. */
function levelRange(_: uPlot, min: number | null, max: number | null): uPlot.Range.MinMax {
  const middle = ((min ?? 0) + (max ?? 0)) / 2
  return uPlot.rangeNum(
    Math.min(min ?? 0, middle - LEAST_DECIBELS / 2),
    Math.max(max ?? 0, middle + LEAST_DECIBELS / 2),
    0.1,
    true,
  )
}

function axis(label: string | undefined, log: boolean): uPlot.Axis {
  const line = { stroke: token('--border'), width: 1 }
  const font = `11px ${token('--font')}`
  return {
    label,
    font,
    labelFont: font,
    labelSize: 16,
    gap: 3,
    stroke: token('--text-3'),
    grid: line,
    ticks: { ...line, size: 3 },
    values: (_, ticks) => (log ? logLabels(ticks) : ticks.map((tick) => formatNumber(tick, 6))),
    ...(log && { splits: (_, __, min, max) => logTicks(min, max), filter: (_, ticks) => ticks }),
  }
}

function drawMarker(self: uPlot): void {
  if (props.marker === undefined) return
  self.ctx.fillStyle = `${token('--text-3')}99`
  self.ctx.fillRect(Math.round(self.valToPos(props.marker, 'x', true)), self.bbox.top, uPlot.pxRatio, self.bbox.height)
}

function shadeCrossModes(self: uPlot): void {
  if (cutOn.value === undefined) return
  const { left, top, width, height } = self.bbox
  const from = Math.max(left, self.valToPos(cutOn.value, 'x', true))
  self.ctx.save()
  self.ctx.fillStyle = `${token('--warn')}1c`
  self.ctx.fillRect(from, top, left + width - from, height)
  self.ctx.restore()
}

function crossOutDoubts(self: uPlot): void {
  const { ctx } = self
  const arm = 4 * uPlot.pxRatio
  ctx.save()
  ctx.beginPath()
  for (const { x, y, doubtful = [] } of props.series)
    for (const index of doubtful.keys().filter((index) => doubtful[index])) {
      const [across, down] = [self.valToPos(x[index], 'x', true), self.valToPos(y[index], 'y', true)]
      for (const slant of [arm, -arm]) {
        ctx.moveTo(across - arm, down - slant)
        ctx.lineTo(across + arm, down + slant)
      }
    }
  Object.assign(ctx, { strokeStyle: token('--bad'), lineWidth: 1.5 * uPlot.pxRatio }).setLineDash([])
  ctx.stroke()
  ctx.restore()
}

const options = computed((): Omit<uPlot.Options, 'width' | 'height'> => ({
  legend: { show: false },
  padding: [8, 18, 0, 0],
  cursor: { y: false, drag: { x: false, y: false }, points: { size: 7 } },
  scales: {
    x: scale(props.logX),
    y: props.yLabel?.includes('dB') && !props.logY ? { range: levelRange } : scale(props.logY),
  },
  axes: [
    { ...axis(props.xLabel, props.logX), size: 20 },
    { ...axis(props.yLabel, props.logY), size: 52, space: 28 },
  ],
  series: [{}, ...structuredClone(strokes.value)],
  hooks: {
    drawAxes: [shadeCrossModes],
    draw: [drawMarker, crossOutDoubts],
    setCursor: [(self) => (hovered.value = self.cursor.idx ?? null)],
  },
}))

watch(
  [options, host, () => width.value > 0],
  () => {
    plot?.destroy()
    plot = undefined
    if (!host.value || width.value === 0) return
    plot = new uPlot({ ...options.value, width: width.value, height: height.value }, columns.value, host.value)
  },
  { flush: 'post' },
)
watch(columns, () => plot?.series.length === columns.value.length && plot.setData(columns.value), { flush: 'post' })
watchEffect(() => {
  const size = { width: width.value, height: height.value }
  plot?.setSize(size)
})
watch(
  () => props.marker,
  () => plot?.redraw(false),
)
onScopeDispose(() => plot?.destroy())

function pick(): void {
  if (hovered.value !== null) emit('pick', columns.value[0][hovered.value])
}

const exportCsv = (): void => saveCsv(props.name, curveRows(props.xLabel, props.series))
</script>

<template>
  <figure ref="figure" class="line-plot" :class="{ wide: figureWidth > LEGEND_BESIDE }" :aria-label="name">
    <figcaption>
      <slot />
      <ul class="grow small num">
        <li v-for="({ label, note, dashed }, index) in series" :key="index" class="row">
          <span class="key" :class="{ dashed }" :style="{ color: colours[index] }" />
          <span class="ellipsis">{{ label }}</span>
          <span v-if="note" class="muted note">{{ note }}</span>
        </li>
        <li v-if="hasDoubts" class="row doubts"><X :size="14" aria-hidden="true" />{{ MARKS.doubtful }}</li>
        <li v-if="cutOn" class="row cross-modes">{{ MARKS.crossModes }}</li>
      </ul>
      <IconButton :icon="Download" label="Export as CSV" :disabled="series.length === 0" @click="exportCsv" />
    </figcaption>
    <div class="grow frame">
      <div ref="host" class="host" @click="pick" />
      <dl v-if="hovered !== null" class="floating small num readout" :class="{ left: hovered > columns[0].length / 2 }">
        <dt>{{ xLabel }}</dt>
        <dd>{{ formatNumber(columns[0][hovered], 6) }}</dd>
        <template v-for="({ label }, index) in series" :key="index">
          <template v-if="columns[index + 1][hovered] != null">
            <dt class="ellipsis" :style="{ color: colours[index] }">{{ label }}</dt>
            <dd>{{ formatNumber(columns[index + 1][hovered], 4) }}</dd>
          </template>
        </template>
      </dl>
    </div>
  </figure>
</template>

<style scoped>
.line-plot {
  display: flex;
  flex-direction: column;
  min-width: 0;
  height: 100%;
  margin: 0;
  padding: 2px 4px 4px 8px;
}
figcaption {
  display: flex;
}
ul {
  display: flex;
  flex-wrap: wrap;
  gap: 0 14px;
  max-height: 56px;
  padding: 5px 0 0 4px;
  overflow: auto;
}
.wide {
  flex-direction: row-reverse;
  padding-top: 4px;
}
.wide > figcaption {
  max-width: 34%;
}
.wide ul {
  flex-flow: column;
  gap: 4px;
  max-height: 100%;
  padding-right: 8px;
}
.key {
  flex: none;
  width: 14px;
  border-top: 2px solid;
}
.dashed {
  border-top-style: dotted;
}
.doubts {
  color: var(--bad);
}
.cross-modes {
  color: var(--warn);
}
.cross-modes::before {
  width: 12px;
  height: 12px;
  border-radius: 2px;
  background: color-mix(in srgb, var(--warn) 25%, transparent);
  content: '';
}
.note {
  white-space: nowrap;
}
.frame {
  position: relative;
}
.host {
  position: absolute;
  inset: 0;
  overflow: hidden;
}
.host :deep(.u-cursor-x) {
  border-color: var(--border-strong);
}
.readout {
  position: absolute;
  top: 8px;
  right: 20px;
  display: grid;
  grid-template-columns: minmax(0, auto) auto;
  gap: 0 12px;
  max-width: 60%;
  padding: 5px 8px;
  pointer-events: none;
}
.readout.left {
  right: auto;
  left: 72px;
}
dd {
  text-align: right;
}
</style>
