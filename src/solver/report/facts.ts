import type { MeshDescription } from '../mesh/describe.ts'
import type { Case } from '../problem/case.ts'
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

/** The shape of the cells that were solved on. `info` is of the mesh as it was read. */
export function describeWalls({ mesh: { curved } }: Case, { shapeOrder }: MeshDescription): string {
  if (curved !== false && shapeOrder) return `curved cells of order ${shapeOrder}`
  return curved ? 'walls rebuilt from facets' : 'straight cells'
}

/** What was solved at one step and how, in words. */
export function factsOf(
  { frequency, wavenumber }: Tone,
  figures: StepFigures,
  problem: Case,
  info: MeshDescription,
): Record<string, string | undefined> {
  const { cells, order, unknowns, cellSize, transmissionLoss, solver, seconds } = figures
  const iterations = solver.method === 'iterative' ? `, ${formatPlural(solver.iterations, 'iteration')}` : ''
  return {
    Frequency: `${formatFrequency(frequency)}, k = ${formatNumber(wavenumber, 4)} rad/m`,
    Transmission: transmissionLoss === undefined ? undefined : `${formatFixed(transmissionLoss, 2)} dB loss`,
    Mesh: formatCells(cells, info.dim),
    Shape: describeWalls(problem, info),
    'Cell size': formatRange(formatLength(cellSize.min), formatLength(cellSize.max)),
    Unknowns: `${formatCount(unknowns)} at order ${order}`,
    Solver: `${solver.method}${iterations}, ${formatPlural(solver.threads, 'thread')}`,
    Time: formatDuration(seconds.total),
  }
}
