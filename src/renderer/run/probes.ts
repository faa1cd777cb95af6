import type { Case } from '../../solver/problem/case.ts'
import type { StepFigures } from '../../solver/study/results.ts'
import { formatComplex, formatFixed, formatNumber } from '../format.ts'

type Reading = StepFigures['probes'][string]

export const PROBE_COLUMNS: Record<string, (reading: Reading) => string> = {
  'u (Pa, peak)': formatComplex,
  '|u| (Pa)': ({ re, im }) => formatNumber(Math.hypot(re, im), 4),
  'Phase (°)': ({ re, im }) => formatFixed((Math.atan2(im, re) * 180) / Math.PI, 1),
  'SPL (dB)': ({ spl }) => formatFixed(spl, 1),
}

export const describePosition = (point: number[]): string => point.map((x) => formatNumber(x, 5)).join(', ')

/** Such as P3 beside two others. */
export function freshName(letter: string, taken: object = {}): string {
  let number = Object.keys(taken).length + 1
  while (`${letter}${number}` in taken) number++
  return `${letter}${number}`
}

export const nextProbeName = ({ probes }: Case): string => freshName('P', probes)
