// The examples with re-entrant corners, refined uniformly and adaptively.
import type { Adapt } from '../../../solver/problem/case.ts'
import { formatCount } from '../../../solver/text/format.ts'
import { levelOf, totalSeconds, type Study } from '../recorder.ts'
import { halvingSeries, lastRate, slopeOf } from '../rates.ts'
import { NORMS } from '../report.ts'
import { relative } from '../tables.ts'
import { halvings } from './settings.ts'

export const uniformL: Study = {
  name: 'example-4',
  title: 'Example 4: the L-shape, refined uniformly',
  async run(recorder, full) {
    for (const m of [1, 2, 3]) {
      const changes = { wavenumber: 1, order: m, adapt: halvings(full ? 3 : 2) }
      const steps = await recorder.solve({ label: `k = 1, m = ${m}`, example: 'paper-4-l-shape', changes })
      const series = halvingSeries(4, 1, m, 4, steps)
      recorder.series.push(series)
      // The rate of u tends to twice that of p, from above.
      const [u, p] = [lastRate(series, 'l2u'), lastRate(series, 'l2p')]
      const holds = Math.abs(p - 2 / 3) < 0.03 && u > 1.3 && u < 1.6
      const claim = `${series.label}: the rate of p is 2/3, and that of u from 1.3 to 1.6`
      recorder.check(claim, holds, `${p.toFixed(2)}, ${u.toFixed(2)}`)
    }
  },
}

/** The first steps refine only at the corner, and gain more than the lasting rate. */
const EARLY_STEPS = 7

export const adaptiveL: Study = {
  name: 'example-6',
  title: 'Example 6: the L-shape, refined adaptively',
  async run(recorder, full) {
    const example = 'paper-6-adaptive-l-shape'
    const setting = { wavenumber: 1, order: 1 }
    await recorder.record({ label: 'uniform', example, changes: { ...setting, adapt: halvings(full ? 4 : 2) } })
    const adapt = { fraction: 0.45, steps: full ? 21 : 14 }
    const levels = await recorder.record({ label: 'adaptive', example, changes: { ...setting, adapt } })
    const expectSlope = (name: string, norm: 'l2u' | 'l2p', wanted: number): void => {
      const slope = slopeOf(levels.slice(EARLY_STEPS), ({ errors }) => errors![norm])
      recorder.check(
        `the error of ${name} falls as N^${wanted}`,
        Math.abs(slope - wanted) < 0.1,
        `N^${slope.toFixed(2)}`,
      )
    }
    expectSlope('u', 'l2u', -1)
    expectSlope('p', 'l2p', -0.5)
  },
}

export const lPrism: Study = {
  name: 'l-prism',
  title: 'The L-prism: adaptive against uniform refinement in 3D',
  async run(recorder, full) {
    const finestOf = async (label: string, adapt: Adapt) => {
      const changes = { wavenumber: 2, order: 2, adapt }
      return (await recorder.record({ label, example: 're-entrant-edge', changes })).at(-1)
    }
    const uniform = await finestOf('uniform', halvings(full ? 2 : 1))
    const adaptive = uniform && (await finestOf('adaptive', { maxUnknowns: uniform.unknowns }))
    if (!adaptive) return
    const ratios = NORMS.map((norm) => adaptive.errors![norm] / uniform.errors![norm])
    recorder.check(
      `within ${formatCount(uniform.unknowns)} unknowns, adaptivity has the smaller error in energy, u and p`,
      ratios.every((ratio) => ratio < 1),
      `${ratios.map((ratio) => ratio.toFixed(2)).join(', ')} times`,
    )
  },
}

export const fichera: Study = {
  name: 'fichera',
  title: 'The Fichera corner, refined adaptively',
  needsFull: true,
  async run(recorder) {
    const [label, pastCells] = ['adaptive', 200_000]
    const setting = { wavenumber: 1, order: 1 }
    const changes = { ...setting, adapt: { steps: 40 } }
    const steps = await recorder.solve({ label, example: 're-entrant-vertex', changes, pastCells, isLarge: true })
    recorder.series.push({ label, ...setting, levels: steps.map(levelOf) })
    if (steps.length === 0) return
    const { cells } = steps.at(-1)!
    recorder.target(`it passes ${formatCount(pastCells)} tetrahedra`, cells > pastCells, formatCount(cells))
    // Uniform refinement would tend to N^(−2/9).
    const slope = slopeOf(steps.slice(steps.length / 2), ({ estimate }) => estimate)
    const claim = 'η falls as N^-1/3, the rate of a smooth solution'
    recorder.check(claim, Math.abs(slope + 1 / 3) < 0.06, `N^${slope.toFixed(2)}`)
    const share = 1 - totalSeconds(steps, 'solve') / totalSeconds(steps, 'total')
    recorder.target('estimating, marking and refining take under a fifth of the time', share < 0.2, relative(share))
  },
}
