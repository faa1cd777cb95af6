// Log-log panels as one SVG picture.
import { scaleLog } from 'd3-scale'

export interface Curve {
  readonly label: string
  readonly points: [number, number][]
  /** Drawn as rings, in the curve's colour. */
  readonly paperPoints?: [number, number][]
}

export interface Panel {
  readonly title: string
  readonly xLabel: string
  readonly curves: Curve[]
}

const [WIDTH, HEIGHT, LEGEND_HEIGHT, PANELS_PER_ROW] = [300, 250, 28, 3]
const FRAME = { left: 48, right: WIDTH - 14, top: 26, bottom: HEIGHT - 42 }
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7']
const MOST_TICKS = 7

const at = (position: number): string => position.toFixed(1)
const text = (x: number, y: number, words: string, anchor = 'middle'): string =>
  `<text x="${at(x)}" y="${at(y)}" text-anchor="${anchor}">${words}</text>`
const line = (points: number[][], colour: string, width = 1): string =>
  `<polyline points="${points.map((point) => point.map(at).join(',')).join(' ')}" fill="none" stroke="${colour}" stroke-width="${width}"/>`
const dot = ([x, y]: number[], colour: string): string => `<circle cx="${at(x)}" cy="${at(y)}" r="2" fill="${colour}"/>`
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

function axis(values: number[], range: [number, number]) {
  const [least, most] = [Math.min(...values), Math.max(...values)]
  // At least a decade, so that a flat curve looks flat.
  const margin = Math.max((most / least) ** 0.05, Math.sqrt((10 * least) / most))
  const [low, high] = [least / margin, most * margin]
  return { scale: scaleLog([low, high], range), ticks: ticksOf(values, low, high) }
}

function drawPanel({ title, xLabel, curves }: Panel): string[] {
  const { left, right, top, bottom } = FRAME
  const all = curves.flatMap(({ points, paperPoints = [] }) => [...points, ...paperPoints])
  const along = (index: number): number[] => all.map((point) => point[index])
  const [x, y] = [axis(along(0), [left, right]), axis(along(1), [bottom, top])]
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
    ...curves.flatMap(({ points, paperPoints = [] }, index) => [
      line(placed(points), COLOURS[index], 1.5),
      ...placed(points).map((point) => dot(point, COLOURS[index])),
      ...placed(paperPoints).map((point) => ring(point, COLOURS[index])),
    ]),
  ]
}

function drawLegend(panels: Panel[]): string[] {
  const [{ curves }] = panels
  const y = LEGEND_HEIGHT / 2
  const x = (index: number): number => FRAME.left + 110 * index
  const entry = (index: number, mark: string, words: string): string =>
    mark + text(x(index) + 24, y + 4, words, 'start')
  const stroke = (index: number): string =>
    `<path d="M${x(index)} ${y}h18" stroke="${COLOURS[index]}" stroke-width="2"/>`
  const entries = curves.map(({ label }, index) => entry(index, stroke(index), label))
  if (panels.some((panel) => panel.curves.some(({ paperPoints }) => paperPoints?.length)))
    entries.push(entry(curves.length, ring([x(curves.length) + 12, y], '#222'), 'the paper'))
  return entries
}

/** The panels share the first one's legend. */
export function drawFigure(panels: Panel[]): string {
  const width = WIDTH * Math.min(panels.length, PANELS_PER_ROW)
  const height = LEGEND_HEIGHT + HEIGHT * Math.ceil(panels.length / PANELS_PER_ROW)
  const corner = (index: number): string =>
    `${WIDTH * (index % PANELS_PER_ROW)} ${LEGEND_HEIGHT + HEIGHT * Math.floor(index / PANELS_PER_ROW)}`
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12" fill="#222">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...drawLegend(panels),
    ...panels.map((panel, index) => `<g transform="translate(${corner(index)})">${drawPanel(panel).join('')}</g>`),
    '</svg>\n',
  ].join('\n')
}
