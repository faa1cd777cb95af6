import { logSlope } from '../../solver/report/convergence.ts'
import type { StepFigures } from '../../solver/study/results.ts'
import { UNDER_RESOLVED } from '../../solver/study/verdict.ts'
import { levelOf, type Recorder } from './recorder.ts'
import { paperErrors } from './paper-tables.ts'
import { NORMS, type Errors, type Level, type Norm, type Series } from './report.ts'
import { relative } from './tables.ts'

/** How far a rate between two meshes may be from its limit. The nearest wrong rate is a whole power away. */
const SLACK = 0.2

function ratesBetween(coarse: Partial<Errors> = {}, fine: Partial<Errors> = {}): Partial<Errors> {
  const known = NORMS.filter((norm) => coarse[norm] !== undefined && fine[norm] !== undefined)
  return Object.fromEntries(known.map((norm) => [norm, Math.log2(coarse[norm]! / fine[norm]!)]))
}

/** Steps that halve h from 1 / `coarsest`, with their rates, beside the table of one of the paper's examples. */
export function halvingSeries(example: number, k: number, m: number, coarsest: number, steps: StepFigures[]): Series {
  const levels = steps.map((step, index): Level => {
    const oneOverH = coarsest * 2 ** index
    const [before, errors] = [oneOverH / 2, oneOverH].map((each) => paperErrors(example, k, m, each))
    const rates = ratesBetween(steps[index - 1]?.errors, step.errors)
    return { oneOverH, ...levelOf(step), rates, paper: { errors, rates: ratesBetween(before, errors) } }
  })
  return { label: `k = ${k}, m = ${m}`, wavenumber: k, order: m, levels }
}

/** The rate between the two finest meshes. */
export const lastRate = ({ levels }: Series, norm: Norm): number => levels.at(-1)?.rates?.[norm] ?? NaN

/**
 * A smooth solution converges as h^m in energy, h^(m+1) in u and h^m in p. Damping falls as h^(2m), so while it is a
 * large part of the error a rate may be as high as that.
 */
export function checkSmoothRates(recorder: Recorder, series: Series, { isDamped = false } = {}): void {
  const m = series.order
  const limits: Errors = { energy: m, l2u: m + 1, l2p: m }
  const holds = NORMS.every((norm) => {
    const rate = lastRate(series, norm)
    return rate > limits[norm] - SLACK && rate < (isDamped ? 2 * m : limits[norm]) + SLACK
  })
  const wanted = Object.values(limits).join(', ') + (isDamped ? `, or up to ${2 * m}` : '')
  const found = NORMS.map((norm) => lastRate(series, norm).toFixed(2)).join(', ')
  recorder.check(`${series.label}: the rates in energy, u and p are ${wanted}`, holds, found)
}

/** Where no mesh resolves the wave there is no rate to expect. What must hold is that the solver says so. */
export function checkUnderResolved(recorder: Recorder, { label, levels }: Series): void {
  const holds = levels.every(
    ({ expectedError, errors }, index) =>
      expectedError > UNDER_RESOLVED && errors!.l2u < (levels[index - 1]?.errors!.l2u ?? Infinity),
  )
  const found = `expected errors of ${levels.map(({ expectedError }) => relative(expectedError)).join(', ')}`
  recorder.check(`${label}: under-resolved, so no rate; the error falls and every level warns`, holds, found)
}

/** The slope of log error against log unknowns, by least squares. */
export const slopeOf = (levels: Level[], errorOf: (level: Level) => number): number =>
  logSlope(levels.map((level) => [level.unknowns, errorOf(level)])) ?? NaN
