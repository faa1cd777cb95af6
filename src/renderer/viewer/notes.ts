import { variesInTime } from '../../solver/post/parts.ts'
import { QUANTITIES } from '../../solver/post/quantities.ts'
import type { Drawing, Threshold } from '../../solver/post/result-scene.ts'
import { formatCount, formatNumber } from '../../solver/text/format.ts'
import type { Shown } from './use-picture.ts'

const MOST_LISTED = 5

function thresholdNote({ quantity, from, to }: Threshold): string | undefined {
  const { symbol, label } = QUANTITIES[quantity]
  const limits = [from !== undefined && `≥ ${formatNumber(from)}`, to !== undefined && `≤ ${formatNumber(to)}`]
  const stated = limits.filter(Boolean).join(' and ')
  return stated ? `Only cells with ${symbol || label.toLowerCase()} ${stated}` : undefined
}

function levelsNote(levels: readonly number[]): string {
  const listed = levels.map((level) => formatNumber(level))
  if (levels.length > MOST_LISTED) return `${levels.length} isosurfaces from ${listed[0]} to ${listed.at(-1)}`
  return `${levels.length === 1 ? 'Isosurface' : 'Isosurfaces'} at ${listed.join(', ')}`
}

function emptyNote({ isosurfaces, threshold }: Drawing): string {
  if (isosurfaces) return 'Nothing to show: the field does not cross these values here'
  return threshold
    ? 'Nothing to show: no cell here passes the threshold'
    : 'Nothing to show: move the plane into the model'
}

/** What one must know to read a picture rightly, a line each. */
export function notesOn({ drawing, picture, subject }: Shown): string[] {
  const { time, arrows, quantity, isosurfaces, threshold, markFraction } = drawing
  const { marked, surface } = picture
  const notes = [
    time !== 0 && (arrows || variesInTime(QUANTITIES[quantity].part)) && `ωt = ${Math.round(time)}°`,
    marked &&
      `λ = ${formatNumber(markFraction)} marks ${formatCount(marked.balls.length / 4)} of ${formatCount(subject.step.indicators.length)} cells`,
    isosurfaces && levelsNote(isosurfaces),
    threshold && thresholdNote(threshold),
    subject.subtract && surface?.values?.some(Number.isNaN) && 'Dark grey: outside the other mesh',
    !surface?.indices.length && !picture.isosurfaces?.indices.length && emptyNote(drawing),
  ]
  return notes.filter((note) => typeof note === 'string')
}
