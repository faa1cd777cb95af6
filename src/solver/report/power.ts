import type { BoundaryFigures, PowerBalance } from '../acoustics/results.ts'
import { formatComplex, formatFixed, formatNumber, formatPercent, formatScientific } from '../text/format.ts'
import { POWER_TERMS } from './response.ts'

export const BOUNDARY_COLUMNS: Record<string, (figures: BoundaryFigures) => string> = {
  'Area (m²)': ({ area }) => formatNumber(area, 4),
  'Mean pressure (Pa)': ({ meanPressure }) => formatComplex(meanPressure, 3),
  'Its level (dB)': ({ meanPressure }) => formatFixed(meanPressure.spl, 1),
  'Power out (W)': ({ power }) => (power === 0 ? '0' : formatScientific(power)),
}

/** The terms that are not zero, and what is missing between them. */
export function balanceFacts(power: PowerBalance): Record<string, string> {
  const terms = (Object.keys(POWER_TERMS) as (keyof typeof POWER_TERMS)[]).filter((term) => power[term] !== 0)
  return {
    ...Object.fromEntries(terms.map((term) => [POWER_TERMS[term], `${formatScientific(power[term])} W`])),
    Imbalance: formatPercent(power.imbalance),
  }
}

export const powerNote = (dim: number): string =>
  `The imbalance is numerical error.${dim === 2 ? ' All is for a depth of 1 m.' : ''}`
