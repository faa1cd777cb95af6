import type { StepFigures } from '../study/results.ts'
import { formatComplex, formatFixed, formatNumber } from '../text/format.ts'

type Reading = StepFigures['probes'][string]

export const PROBE_COLUMNS: Record<string, (reading: Reading) => string> = {
  'u (Pa, peak)': formatComplex,
  '|u| (Pa)': ({ re, im }) => formatNumber(Math.hypot(re, im), 4),
  'Phase (°)': ({ re, im }) => formatFixed((Math.atan2(im, re) * 180) / Math.PI, 1),
  'SPL (dB)': ({ spl }) => formatFixed(spl, 1),
}

export const describePosition = (point: number[]): string => point.map((x) => formatNumber(x, 5)).join(', ')
