import { isShapeWarning } from '../../solver/study/shape/words.ts'
import { rounded } from '../../solver/text/format.ts'
import type { MeshRecord, Run, RunSummary, SavedResult } from '../protocol/records.ts'
import { runVerdict } from '../protocol/verdicts.ts'
import type { RunHeader } from './runs.ts'

export function describeRun(header: RunHeader, mesh: MeshRecord, results: SavedResult[]): Run {
  const warnings = [...mesh.warnings, ...warningsOf(results)]
  const lasts = results.map(({ frequency, wavenumber, steps }) => ({ ...steps.at(-1)!, frequency, wavenumber }))
  // An expected error that was not a number is saved as null, and counts as the worst.
  const worstExpectedError = lasts.length > 0 ? Math.max(...lasts.map((step) => step.expectedError ?? 1)) : undefined
  const shapeErrors = lasts.flatMap(({ shapeError }) => shapeError ?? [])
  const worstShapeError = shapeErrors.length > 0 ? Math.max(...shapeErrors) : undefined
  return {
    ...header,
    mesh,
    dim: mesh.info.dim,
    stepCount: results.reduce((sum, { steps }) => sum + steps.length, 0),
    last: lasts.at(-1),
    worstExpectedError,
    worstShapeError,
    warningCount: warnings.length,
    verdict: runVerdict({ ...header, results, worstExpectedError, worstShapeError, warnings }).name,
    warnings,
    results,
  }
}

export const summarise = ({
  case: _case,
  mesh: _mesh,
  warnings: _warnings,
  results: _results,
  ...rest
}: Run): RunSummary => rest

/**
 * The reasons to doubt each frequency's last step. In a sweep, one that holds at some frequencies only says where, and
 * the one on the shape of the walls is given once.
 */
function warningsOf(results: SavedResult[]): string[] {
  const places = new Map<string, number[]>()
  const shapeErrorOf = ({ steps }: SavedResult): number => steps.at(-1)?.shapeError ?? 0
  const worstShape = results.toSorted((a, b) => shapeErrorOf(b) - shapeErrorOf(a))[0]
  for (const result of results) {
    for (const warning of new Set([...(result.steps.at(-1)?.warnings ?? []), ...result.warnings]))
      if (result === worstShape || !isShapeWarning(warning))
        places.set(warning, [...(places.get(warning) ?? []), rounded(result.frequency, 6)])
  }
  return Array.from(places, ([warning, frequencies]) =>
    frequencies.length === results.length
      ? warning
      : `At ${listed(frequencies)}${isShapeWarning(warning) ? ', where it is worst' : ''}: ${warning}`,
  )
}

const listed = (frequencies: number[]): string =>
  frequencies.length <= 3
    ? `${frequencies.join(', ')} Hz`
    : `${frequencies.length} frequencies from ${Math.min(...frequencies)} to ${Math.max(...frequencies)} Hz`
