import { scaleLinear, scaleLog } from 'd3-scale'
import { logLabels, logRange, logTicks } from '../../solver/report/log-axis.ts'
import { firstCutOn, MARKS, type Series } from '../../solver/report/series.ts'
import { formatNumber } from '../../solver/text/format.ts'
import { markup, type Html } from './markup.ts'
import { PAGE_WIDTH } from './style.ts'

export interface Plot {
  title: string
  series: Series[]
  xLabel: string
  logX?: boolean
  logY?: boolean
}

const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [220, 58, PAGE_WIDTH - 18, 8, 182]

const canDraw = (value: number, isLog?: boolean): boolean => Number.isFinite(value) && (!isLog || value > 0)

function axisOf(values: number[], range: number[], tickCount: number, isLog?: boolean) {
  const [min, max] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)))
  if (isLog) {
    const domain = logRange(min, max)
    const ticks = logTicks(...domain)
    return { place: scaleLog(domain, range), ticks, labels: logLabels(ticks) }
  }
  // A constant is drawn as one, and not as its own rounding magnified.
  const margin = Math.max(0.03 * (max - min), 1e-3 * Math.abs(max)) || 1
  const place = scaleLinear([min - margin, max + margin], range)
  const ticks = place.ticks(tickCount)
  return { place, ticks, labels: ticks.map((tick) => formatNumber(tick, 6)) }
}

/** As SVG, since the window's uPlot needs a canvas and a report has no scripts. Nothing, if there is no point to draw. */
export function linePlot({ title, series, xLabel, logX, logY }: Plot): Html | false {
  const values = series.flatMap(({ y }) => Array.from(y).filter((value) => canDraw(value, logY)))
  if (values.length === 0) return false
  const xs = series.flatMap((curve) => Array.from(curve.x))
  const [x, y] = [axisOf(xs, [LEFT, RIGHT], 8, logX), axisOf(values, [BOTTOM, TOP], 5, logY)]
  const inkOf = (index: number): string => `var(--series-${index % 8})`

  const curves = series.map((curve, which) => {
    const places = Array.from(curve.y, (value, index) =>
      canDraw(value, logY) ? `${x.place(curve.x[index]).toFixed(1)} ${y.place(value).toFixed(1)}` : '',
    )
    const path = (draw: (place: string, index: number) => string | false | undefined): string =>
      places.map((place, index) => (place && draw(place, index)) || '').join('')
    const line = path((place, index) => `${places[index - 1] ? 'L' : 'M'}${place}`)
    const dots = path((place, index) => (curve.points || !(places[index - 1] || places[index + 1])) && `M${place}h0`)
    const crosses = path((place, index) => curve.doubtful?.[index] && `M${place}m-4-4l8 8m0-8l-8 8`)
    return markup`<g stroke="${inkOf(which)}"><path d="${line}" stroke-dasharray="${curve.dashed ? '5 4' : 'none'}"/>
      <path d="${dots}" stroke-width="5"/><path d="${crosses}" stroke="var(--poor)"/></g>`
  })

  const cutOn = firstCutOn(series)
  const shadeFrom = cutOn && Math.max(LEFT, x.place(cutOn)).toFixed(1)
  const keys = [
    !(series.length === 1 && title.startsWith(series[0].label)) &&
      series.map(({ label, note, dashed }, index) => {
        const style = `border-top-color: ${inkOf(index)}; border-top-style: ${dashed ? 'dotted' : 'solid'}`
        return markup`<span><span class="key" style="${style}"></span>${label} <span class="muted">${note}</span></span>`
      }),
    series.some(({ doubtful }) => doubtful?.includes(true)) && markup`<b class="poor">× ${MARKS.doubtful}</b>`,
    shadeFrom &&
      markup`<b class="fair"><span class="swatch" style="background: #f7e3b5"></span>${MARKS.crossModes}</b>`,
  ].flat()
  const grid = [
    ...x.ticks.map((tick) => `M${x.place(tick).toFixed(1)} ${TOP}V${BOTTOM}`),
    ...y.ticks.map((tick) => `M${LEFT} ${y.place(tick).toFixed(1)}H${RIGHT}`),
  ]
  return markup`<figure><figcaption>${title}</figcaption><div class="keys">${keys}</div>
    <svg role="img" aria-label="${title}" width="${PAGE_WIDTH}" viewBox="0 0 ${PAGE_WIDTH} ${HEIGHT}">
    ${shadeFrom && markup`<path d="M${shadeFrom} ${TOP}H${RIGHT}V${BOTTOM}H${shadeFrom}z" fill="#fdf4df"/>`}
    <path d="${grid.join('')}M${LEFT} ${TOP}H${RIGHT}V${BOTTOM}H${LEFT}z" fill="none" stroke="var(--border)"/>
    <g fill="var(--text-3)" font-size="11" text-anchor="middle">
    ${x.ticks.map((tick, index) => markup`<text x="${x.place(tick).toFixed(1)}" y="${BOTTOM + 15}">${x.labels[index]}</text>`)}
    ${y.ticks.map((tick, index) => markup`<text x="${LEFT - 6}" y="${(y.place(tick) + 4).toFixed(1)}" text-anchor="end">${y.labels[index]}</text>`)}
    <text x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 5}">${xLabel}</text></g>
    <g fill="none" stroke-width="1.6" stroke-linecap="round" stroke-linejoin="round">${curves}</g></svg></figure>\n`
}
