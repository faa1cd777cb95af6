import { scaleLinear, scaleLog } from 'd3-scale'

export interface Series {
  readonly label: string
  readonly points: readonly (readonly [number, number])[]
  /** Marks are computed values, and lines what they should be. */
  readonly isLine?: boolean
  readonly colour?: number
}

export interface Plot {
  readonly x: string
  readonly y: string
  readonly logX?: boolean
  readonly logY?: boolean
  readonly series: readonly Series[]
}

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [760, 360, 64, 510, 14, 314]
const COLOURS = '#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #7a4fbf #8c564b #6b8e23 #111111 #999999'.split(' ')

function axisOf(values: number[], range: number[], isLog = false) {
  const domain = [Math.min(...values), Math.max(...values)]
  if (!isLog) {
    const scale = scaleLinear(domain, range).nice()
    return { scale, ticks: scale.ticks(7).map((at) => ({ at, text: `${at}` })) }
  }
  const scale = scaleLog(domain, range).nice()
  const decades = scale.ticks().filter((at) => at.toExponential().startsWith('1e'))
  return { scale, ticks: decades.map((at) => ({ at, text: at < 0.01 ? at.toExponential() : `${at}` })) }
}

export function svgPlot({ x: xLabel, y: yLabel, logX, logY, series }: Plot): string {
  const all = series.flatMap(({ points }) => points)
  const x = axisOf(
    all.map((point) => point[0]),
    [LEFT, RIGHT],
    logX,
  )
  const y = axisOf(
    all.map((point) => point[1]),
    [BOTTOM, TOP],
    logY,
  )
  const grid = (path: string): string => `<path d="${path}" stroke="#e2e2e2"/>`
  const text = (left: number, top: number, anchor: string, words: string): string =>
    `<text x="${left.toFixed(1)}" y="${top.toFixed(1)}" text-anchor="${anchor}">${words}</text>`
  const draw = (points: number[][], colour: string, isLine?: boolean): string => {
    const places = points.map((point) => point.map((part) => part.toFixed(1)).join(' '))
    const path = isLine ? `M${places.join('L')}` : places.map((place) => `M${place}h0`).join('')
    return `<path d="${path}" fill="none" stroke="${colour}" stroke-width="${isLine ? 1.3 : 6}" stroke-linecap="round"/>`
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="sans-serif" font-size="12">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    ...x.ticks.map(
      (tick) =>
        grid(`M${x.scale(tick.at).toFixed(1)} ${TOP}V${BOTTOM}`) +
        text(x.scale(tick.at), BOTTOM + 17, 'middle', tick.text),
    ),
    ...y.ticks.map(
      (tick) =>
        grid(`M${LEFT} ${y.scale(tick.at).toFixed(1)}H${RIGHT}`) +
        text(LEFT - 7, y.scale(tick.at) + 4, 'end', tick.text),
    ),
    text((LEFT + RIGHT) / 2, HEIGHT - 8, 'middle', xLabel),
    `<g transform="rotate(-90)">${text(-(TOP + BOTTOM) / 2, 16, 'middle', yLabel)}</g>`,
    ...series.flatMap(({ label, points, isLine, colour }, index) => {
      const [ink, row] = [COLOURS[colour ?? index], TOP + 8 + 19 * index]
      const key = (isLine ? [14, 30] : [22]).map((offset) => [RIGHT + offset, row])
      return [
        draw(
          points.map(([a, b]) => [x.scale(a), y.scale(b)]),
          ink,
          isLine,
        ),
        draw(key, ink, isLine) + text(RIGHT + 37, row + 4, 'start', label),
      ]
    }),
    '</svg>\n',
  ].join('\n')
}
