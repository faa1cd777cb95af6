// The plots of the manual: panels with one legend, as an SVG file that needs no style sheet.
import { scaleLinear, scaleLog } from 'd3-scale'

export interface Curve {
  readonly label: string
  readonly points: [number, number][]
  /** Left out, it has both. */
  readonly only?: 'line' | 'dots'
  /** Shares the colour of the curve in this place. */
  readonly colourOf?: number
  /** Drawn as rings, in the curve's colour. */
  readonly paperPoints?: [number, number][]
}

export interface Panel {
  readonly title: string
  readonly xLabel: string
  /** Otherwise both axes are logarithmic. */
  readonly isLinear?: boolean
  readonly curves: Curve[]
}

/** Of one panel, in pixels. */
type Size = readonly [width: number, height: number]

const PANELS_PER_ROW = 3
const MARGIN = { left: 48, right: 14, top: 26, bottom: 42 }
const LEGEND = { padding: 5, row: 18, leastColumn: 110, key: 24, letter: 6.5 }
const COLOURS = '#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #7a4fbf #8c564b #6b8e23 #111111 #999999'.split(' ')
const MOST_TICKS = 7

const at = (position: number): string => position.toFixed(1)
const text = (x: number, y: number, words: string, anchor = 'middle'): string =>
  `<text x="${at(x)}" y="${at(y)}" text-anchor="${anchor}">${words}</text>`
const line = (points: number[][], colour: string, width = 1): string =>
  `<polyline points="${points.map((point) => point.map(at).join(',')).join(' ')}" fill="none" stroke="${colour}" stroke-width="${width}"/>`
const dot = ([x, y]: number[], colour: string, radius: number): string =>
  `<circle cx="${at(x)}" cy="${at(y)}" r="${radius}" fill="${colour}"/>`
const ring = ([x, y]: number[], colour: string): string =>
  `<circle cx="${at(x)}" cy="${at(y)}" r="4.5" fill="none" stroke="${colour}"/>`

/** The values themselves if they are a few whole numbers; else powers of ten, or 1, 2 and 5 times those. */
function ticksOf(values: number[], low: number, high: number): [number, string][] {
  const distinct = [...new Set(values)]
  if (distinct.length <= MOST_TICKS && distinct.every((value) => Number.isInteger(value) && value < 100))
    return distinct.map((value) => [value, String(value)])
  const [first, last] = [Math.floor(Math.log10(low)), Math.floor(Math.log10(high))]
  const stride = Math.ceil(Math.max(1, last - first) / MOST_TICKS)
  const ticks: [number, string][] = []
  for (let power = last; power >= first; power -= stride)
    for (const digit of high / low < 100 ? [1, 2, 5] : [1]) ticks.push([digit * 10 ** power, `${digit}e${power}`])
  return ticks.filter(([tick]) => tick >= low && tick <= high)
}

function axis(values: number[], range: [number, number], isLinear = false) {
  const [least, most] = [Math.min(...values), Math.max(...values)]
  if (isLinear) {
    const scale = scaleLinear([least, most], range).nice()
    return { scale, ticks: scale.ticks(MOST_TICKS).map((tick): [number, string] => [tick, String(tick)]) }
  }
  // At least a decade, so that a flat curve looks flat.
  const margin = Math.max((most / least) ** 0.05, Math.sqrt((10 * least) / most))
  const [low, high] = [least / margin, most * margin]
  return { scale: scaleLog([low, high], range), ticks: ticksOf(values, low, high) }
}

function drawPanel({ title, xLabel, isLinear, curves }: Panel, [width, height]: Size): string[] {
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom]
  const all = curves.flatMap(({ points, paperPoints = [] }) => [...points, ...paperPoints])
  const along = (index: number): number[] => all.map((point) => point[index])
  const [x, y] = [axis(along(0), [left, right], isLinear), axis(along(1), [bottom, top], isLinear)]
  const placed = (points: number[][]): number[][] => points.map((point) => [x.scale(point[0]), y.scale(point[1])])
  const grid = (path: string): string => `<path d="${path}" stroke="#e4e4e4"/>`
  return [
    ...x.ticks.flatMap(([tick, words]) => [
      grid(`M${at(x.scale(tick))} ${top}V${bottom}`),
      text(x.scale(tick), bottom + 15, words),
    ]),
    ...y.ticks.flatMap(([tick, words]) => [
      grid(`M${left} ${at(y.scale(tick))}H${right}`),
      text(left - 5, y.scale(tick) + 4, words, 'end'),
    ]),
    `<path d="M${left} ${top}H${right}V${bottom}H${left}Z" fill="none" stroke="#888"/>`,
    text((left + right) / 2, top - 9, title),
    text((left + right) / 2, bottom + 32, xLabel),
    ...curves.flatMap(({ points, paperPoints = [], only, colourOf }, index) => {
      const colour = COLOURS[colourOf ?? index]
      return [
        ...(only === 'dots' ? [] : [line(placed(points), colour, 1.5)]),
        ...(only === 'line' ? [] : placed(points).map((point) => dot(point, colour, only ? 3 : 2))),
        ...placed(paperPoints).map((point) => ring(point, colour)),
      ]
    }),
  ]
}

function drawLegend(panels: Panel[], width: number): { entries: string[]; height: number } {
  const [{ curves }] = panels
  const { padding, row, leastColumn, key, letter } = LEGEND
  const column = Math.max(leastColumn, ...curves.map(({ label }) => key + letter * label.length))
  const perRow = Math.floor((width - MARGIN.left) / column)
  const entry = (index: number, words: string, mark: (x: number, y: number) => string): string => {
    const [x, y] = [MARGIN.left + column * (index % perRow), padding + row * (Math.floor(index / perRow) + 0.5)]
    return mark(x, y) + text(x + key, y + 4, words, 'start')
  }
  const entries = curves.map(({ label, only, colourOf }, index) => {
    const colour = COLOURS[colourOf ?? index]
    return entry(index, label, (x, y) =>
      only === 'dots' ? dot([x + 12, y], colour, 3) : `<path d="M${x} ${y}h18" stroke="${colour}" stroke-width="2"/>`,
    )
  })
  if (panels.some((panel) => panel.curves.some(({ paperPoints }) => paperPoints?.length)))
    entries.push(entry(curves.length, 'the paper', (x, y) => ring([x + 12, y], '#222')))
  return { entries, height: 2 * padding + row * Math.ceil(entries.length / perRow) }
}

/** The panels share the first one's legend. */
export function drawFigure(panels: Panel[], size: Size = [300, 250]): string {
  const width = size[0] * Math.min(panels.length, PANELS_PER_ROW)
  const legend = drawLegend(panels, width)
  const height = legend.height + size[1] * Math.ceil(panels.length / PANELS_PER_ROW)
  const corner = (index: number): string =>
    `${size[0] * (index % PANELS_PER_ROW)} ${legend.height + size[1] * Math.floor(index / PANELS_PER_ROW)}`
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#222">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...legend.entries,
    ...panels.map(
      (panel, index) => `<g transform="translate(${corner(index)})">${drawPanel(panel, size).join('')}</g>`,
    ),
    '</svg>\n',
  ].join('\n')
}
