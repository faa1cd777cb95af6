import type { Tone } from '../problem/frequencies.ts'
import type { StepFigures } from '../study/results.ts'
import {
  formatCells,
  formatCount,
  formatDuration,
  formatFixed,
  formatFrequency,
  formatLength,
  formatNumber,
  formatPlural,
  formatRange,
} from '../text/format.ts'

/** What was solved at one step and how, in words. */
export function factsOf(
  { frequency, wavenumber }: Tone,
  figures: StepFigures,
  dim: number,
): Record<string, string | undefined> {
  const { cells, order, unknowns, cellSize, transmissionLoss, solver, seconds } = figures
  const iterations = solver.method === 'iterative' ? `, ${formatPlural(solver.iterations, 'iteration')}` : ''
  return {
    Frequency: `${formatFrequency(frequency)}, k = ${formatNumber(wavenumber, 4)} rad/m`,
    Transmission: transmissionLoss === undefined ? undefined : `${formatFixed(transmissionLoss, 2)} dB loss`,
    Mesh: formatCells(cells, dim),
    'Cell size': formatRange(formatLength(cellSize.min), formatLength(cellSize.max)),
    Unknowns: `${formatCount(unknowns)} at order ${order}`,
    Solver: `${solver.method}${iterations}, ${formatPlural(solver.threads, 'thread')}`,
    Time: formatDuration(seconds.total),
  }
}
