import type { Case } from '../problem/case.ts'
import type { FarField } from '../acoustics/results.ts'
import { formatNumber } from '../text/format.ts'
import type { Series } from './series.ts'

export const ANGLE_LABEL = 'Angle (°)'
export const FAR_LEVEL_LABEL = 'SPL at 1 m (dB)'

const RINGS = 4
/** In decibels. The least that holds the pattern is taken; what is quieter still lies at the centre. */
const RING_STEPS = [1, 2, 5, 10]
/** Room for the angles round the plot, in pixels. */
const MARGIN = 26

export const directivityCurve = ({ angles, pattern }: FarField, label: string): Series => ({
  label,
  unit: 'dB',
  x: angles,
  y: pattern.map(({ spl }) => spl ?? NaN),
})

export function describeDirectivity({ farField, incident }: Case): string {
  const [first, second] = farField?.plane ?? 'xy'
  return `${incident ? 'Scattered far' : 'Far'} field, from +${first} (0°) towards +${second} (90°)`
}

/** The levels of the centre and of each ring. */
export function ringLevels(series: readonly Series[]): number[] {
  const levels = series.flatMap(({ y }) => Array.from(y).filter(Number.isFinite))
  const [low, high] = levels.length > 0 ? [Math.min(...levels), Math.max(...levels)] : [0, 0]
  const rimFor = (step: number): number => step * Math.ceil(high / step)
  // A ring is left spare, so that a shallow dip does not reach the centre and pass for a null.
  const step = RING_STEPS.find((step) => rimFor(step) - (RINGS - 1) * step <= low) ?? RING_STEPS.at(-1)!
  return Array.from({ length: RINGS + 1 }, (_, ring) => rimFor(step) - (RINGS - ring) * step)
}

/** Levels over angles as a square SVG image, in the colours of the page round it. It holds no text of the user's. */
export function polarSvg(series: readonly Series[], size: number): string {
  const levels = ringLevels(series)
  const rim = size / 2 - MARGIN
  const radiusOf = (level: number): number =>
    Math.max(0, (rim * (level - levels[0])) / (levels[RINGS] - levels[0])) || 0
  const place = (degrees: number, radius: number): string[] =>
    [Math.cos, Math.sin].map((of, axis) => ((axis ? -radius : radius) * of((degrees * Math.PI) / 180)).toFixed(1))
  const text = ([x, y]: string[], words: string): string => `<text x="${x}" y="${y}" dy="0.35em">${words}</text>`
  const spokes = Array.from({ length: 12 }, (_, spoke) => 30 * spoke)
  const labelled = levels.filter((_, ring) => ring > 0 && (rim > 100 || ring % 2 === 0))
  return [
    `<svg role="img" aria-label="Polar plot of the directivity" width="${size}" height="${size}" viewBox="${-size / 2} ${-size / 2} ${size} ${size}">`,
    '<g fill="none" stroke="var(--border)">',
    ...levels.slice(1).map((level) => `<circle r="${radiusOf(level).toFixed(1)}"/>`),
    ...spokes.map((angle) => `<path d="M0,0L${place(angle, rim)}"/>`),
    '</g>',
    ...series.map(({ x, y, colour }, index) => {
      const points = Array.from(x, (angle, point) => place(angle, radiusOf(y[point]))).join(' ')
      const ink = colour ?? `var(--series-${index % 8})`
      return `<polygon points="${points}" fill="${ink}" fill-opacity="0.08" stroke="${ink}" stroke-width="1.6" stroke-linejoin="round"/>`
    }),
    '<g fill="var(--text-3)" font-size="11" text-anchor="middle">',
    ...spokes.map((angle) => text(place(angle, rim + 14), `${angle}°`)),
    '<g font-size="10" stroke="var(--surface)" stroke-width="3" stroke-linejoin="round" paint-order="stroke">',
    ...labelled.map((level) =>
      text(place(75, radiusOf(level) - 5), `${formatNumber(level)}${level === levels[RINGS] ? ' dB' : ''}`),
    ),
    '</g></g></svg>',
  ].join('')
}
