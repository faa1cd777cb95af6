/** The cases of docs/validation.md: the tests assert them, and scripts/validation.ts prints and plots them. */
import { readFileSync } from 'node:fs'
import { absSquared, complex, exp, plus, scaled, times, type Complex } from '../../src/solver/complex.ts'
import type { Case, TableRows } from '../../src/solver/problem/case.ts'
import * as forms from './closed-forms.ts'
import { deviation, distance, example, relativeError, solveAll, type Solved, type Truth } from './support.ts'

export interface Validation {
  readonly title: string
  readonly problem: Case
  /** For every deviation. */
  readonly limit: number
  truth(solved: Solved): Truth
  /** The far-field pattern at an angle in radians. */
  pattern?(solved: Solved): (angle: number) => Complex
  /** Relative deviations of other figures, by name. */
  others?(solved: Solved): Record<string, number>
}

const off = (value: number | undefined, wanted: number): number => Math.abs(value! / wanted - 1)

function tabulated(rows: TableRows, frequency: number): Complex {
  const upper = Math.max(
    1,
    rows.findIndex(([hertz]) => hertz >= frequency),
  )
  const [[f0, ...z0], [f1, ...z1]] = rows.slice(upper - 1)
  const [re, im] = z0.map((part, at) => (part * (f1 - frequency) + z1[at] * (frequency - f0)) / (f1 - f0))
  return complex(re, im)
}

export const sampleReflection = ({ problem, frequency }: Pick<Solved, 'problem' | 'frequency'>): Complex =>
  forms.reflection(tabulated((problem.boundaries!.xmax as { table: TableRows }).table, frequency))

/** Of a wave of 1 Pa in a duct 50 mm wide. */
export const DUCT_POWER = 0.05 / (2 * forms.RHO_C)

function porousTube({ wavenumber, frequency }: Solved) {
  const { k, z } = forms.miki(wavenumber, frequency, 5000)
  return forms.twoMedia(wavenumber, k, z, 1)
}

const waterTube = ({ wavenumber }: Solved) =>
  forms.twoMedia(wavenumber, complex((wavenumber * 343.2) / 1482), complex(998.2 * 1482), 0)

const SOURCE_AND_IMAGE = [0.3, -0.3].map((y) => [0.1, y])

export const VALIDATIONS = {
  tube: {
    title: 'Impedance tube',
    problem: example('impedance-tube'),
    limit: 0.001,
    truth: (solved) => forms.standing(solved.wavenumber, 0.8, sampleReflection(solved)),
    others: (solved) => ({
      'absorbed power': off(
        solved.figures.boundaries!.xmax.power,
        DUCT_POWER * (1 - absSquared(sampleReflection(solved))),
      ),
    }),
  },
  porous: {
    title: 'Duct with a lossy layer',
    problem: example('porous-layer'),
    limit: 0.001,
    truth: (solved) => porousTube(solved).u,
    others: (solved) => ({
      'dissipated power': off(solved.figures.power!.dissipated, DUCT_POWER * (1 - absSquared(porousTube(solved).r))),
    }),
  },
  water: {
    title: 'Air to water',
    problem: example('air-to-water'),
    limit: 0.001,
    truth: (solved) => waterTube(solved).u,
    others: (solved) => ({
      'transmitted power': off(10 ** (-solved.figures.transmissionLoss! / 10), 1 - absSquared(waterTube(solved).r)),
    }),
  },
  duct: {
    title: 'Duct of ten wavelengths',
    problem: example('long-duct'),
    limit: 0.001,
    truth:
      ({ wavenumber }) =>
      ([x]) =>
        forms.travelling(wavenumber, x),
  },
  box: {
    title: 'Box 1% from a resonance',
    problem: example('driven-box'),
    limit: 0.001,
    truth: ({ wavenumber }) => forms.drivenBox(wavenumber),
  },
  pulsating: {
    title: 'Pulsating sphere',
    problem: example('pulsating-sphere'),
    limit: 0.001,
    truth:
      ({ wavenumber: k }) =>
      (point) =>
        scaled(
          1 / Math.hypot(...point),
          times(forms.pulsating(k, 0.1, 0.001), forms.travelling(k, Math.hypot(...point))),
        ),
    pattern:
      ({ wavenumber }) =>
      () =>
        forms.pulsating(wavenumber, 0.1, 0.001),
    others: ({ wavenumber, figures }) => ({
      'radiated power': off(
        24 * figures.boundaries!.outer.power!,
        (2 * Math.PI * absSquared(forms.pulsating(wavenumber, 0.1, 0.001))) / forms.RHO_C,
      ),
    }),
  },
  cylinder: {
    title: 'Hard cylinder',
    problem: example('cylinder-scattering'),
    limit: 0.001,
    truth: ({ wavenumber }) => forms.hardScatterer(2, wavenumber, 0.1, 0).u,
    pattern:
      ({ wavenumber }) =>
      (angle) =>
        forms.hardScatterer(2, wavenumber, 0.1, 0).pattern(Math.cos(angle)),
  },
  sphere: {
    title: 'Hard sphere',
    problem: example('sphere-scattering'),
    limit: 0.002,
    truth: ({ wavenumber }) => forms.hardScatterer(3, wavenumber, 0.1, 2).u,
    pattern:
      ({ wavenumber }) =>
      (angle) =>
        forms.hardScatterer(3, wavenumber, 0.1, 2).pattern(Math.sin(angle)),
  },
  line: {
    title: 'Line source over ground, in a layer',
    problem: example('line-source'),
    limit: 0.01,
    truth: ({ wavenumber }) => forms.monopoles(wavenumber, 0.001, SOURCE_AND_IMAGE),
    pattern:
      ({ wavenumber: k }) =>
      (angle) =>
        SOURCE_AND_IMAGE.map(([x, y]) => exp(complex(0, Math.PI / 4 + k * (x * Math.cos(angle) + y * Math.sin(angle)))))
          .map((phase) => scaled(forms.RHO_C * 0.001 * Math.sqrt(k / (8 * Math.PI)), phase))
          .reduce(plus),
  },
  point: {
    title: 'Point source in a layer',
    problem: example('point-source'),
    limit: 0.01,
    truth: ({ wavenumber }) => forms.monopoles(wavenumber, 0.024, [[0, 0, 0]]),
    pattern:
      ({ wavenumber }) =>
      () =>
        complex(0, (wavenumber * forms.RHO_C * 0.024) / (4 * Math.PI)),
    others: ({ wavenumber, figures }) => ({
      'source power': off(figures.power!.sources, (forms.RHO_C * (wavenumber * 0.024) ** 2) / (8 * Math.PI) / 24),
    }),
  },
} satisfies Record<string, Validation>

/** Single solves at orders from too low to enough. */
export const ORDER_TRIALS: { validation: Validation; orders: number[]; frequency?: number }[] = [
  { validation: VALIDATIONS.tube, orders: [3, 4, 5, 6], frequency: 1600 },
  { validation: VALIDATIONS.porous, orders: [2, 3, 4, 5, 6], frequency: 2000 },
  { validation: VALIDATIONS.water, orders: [2, 3, 4, 5, 6] },
  { validation: VALIDATIONS.duct, orders: [3, 4, 5, 6, 7] },
  { validation: VALIDATIONS.box, orders: [4, 5, 6, 7] },
  { validation: VALIDATIONS.pulsating, orders: [2, 1] },
  { validation: VALIDATIONS.cylinder, orders: [2, 3, 4] },
  { validation: VALIDATIONS.sphere, orders: [2, 3] },
  { validation: VALIDATIONS.line, orders: [3, 4, 5, 6, 7] },
  { validation: VALIDATIONS.point, orders: [2, 1, 4] },
]

export interface Outcome {
  readonly solved: Solved
  /** Relative, by what deviates. `field` is the L² error. */
  readonly deviations: Record<string, number>
}

export async function validate(validation: Validation, changes: Partial<Case> = {}): Promise<Outcome[]> {
  const problem = { ...validation.problem, ...changes }
  const metres = problem.mesh.unit === 'mm' ? 0.001 : 1
  return (await solveAll(problem)).map((solved) => {
    const truth = validation.truth(solved)
    const probes = Object.entries(problem.probes!).map(([name, point]) =>
      deviation(solved.figures.probes[name], truth(point.map((position) => position * metres))),
    )
    const deviations: Record<string, number> = { field: relativeError(solved, truth), probes: Math.max(...probes) }
    if (validation.pattern) {
      const { angles, pattern } = solved.figures.farField!
      const wanted = angles.map((angle) => validation.pattern!(solved)((angle * Math.PI) / 180))
      const peak = Math.sqrt(Math.max(...wanted.map(absSquared)))
      deviations['far field'] = Math.max(...pattern.map((value, at) => distance(value, wanted[at]))) / peak
    }
    return { solved, deviations: { ...deviations, ...validation.others?.(solved) } }
  })
}

/** Transmission loss by standard quartic elements, from an independent program. */
export const CHAMBER: { hertz: number[]; loss: number[] } = JSON.parse(
  readFileSync(new URL('chamber-loss.json', import.meta.url), 'utf8'),
)
