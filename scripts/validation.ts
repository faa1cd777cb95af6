// Solves the validation cases, and rewrites the tables and the plots of docs/validation.md.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { format } from 'prettier'
import { levelOfAmplitude } from '../src/solver/acoustics/levels.ts'
import { absSquared } from '../src/solver/complex.ts'
import { formatCount, formatPercent } from '../src/solver/text/format.ts'
import { example, solveAll } from '../test/acoustics/support.ts'
import {
  CHAMBER,
  DUCT_POWER,
  ORDER_TRIALS,
  sampleReflection,
  validate,
  VALIDATIONS,
  type Outcome,
  type Validation,
} from '../test/acoustics/validations.ts'
import { drawFigure, type Curve, type Panel } from './svg-plot.ts'

const PAGE = new URL('../docs/validation.md', import.meta.url)
const PLOTS = new URL('../docs/validation/', import.meta.url)

let page = readFileSync(PAGE, 'utf8')
mkdirSync(PLOTS, { recursive: true })

const plot = (name: string, panel: Panel): void =>
  writeFileSync(new URL(`${name}.svg`, PLOTS), drawFigure([panel], [760, 340]))

function table(name: string, head: string[], rows: (string | number)[][]): void {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`)
  page = page.replace(new RegExp(`(<!-- ${name} -->)[^]*?(<!-- end -->)`), `$1\n\n${lines.join('\n')}\n\n$2`)
}

const percent = (share?: number): string => (share === undefined ? '' : formatPercent(share))
const span = (values: number[]): string => [...new Set([Math.min(...values), Math.max(...values)])].join(' to ')
const ratioOf = ({ solved, deviations }: Outcome): number =>
  Number((deviations.field / solved.figures.expectedError).toFixed(2))

const outcomes = new Map<Validation, Outcome[]>()
for (const validation of Object.values(VALIDATIONS)) outcomes.set(validation, await validate(validation))

table(
  'cases',
  ['Case', 'Order', 'Limit', 'Field', 'Probes', 'Far field', 'Power', 'True / expected'],
  [...outcomes].map(([{ title, limit }, all]) => {
    const worst = (kind: string): string => {
      const name = Object.keys(all[0].deviations).find(
        (key) => key === kind || (kind === 'power' && key.endsWith(kind)),
      )
      return percent(name ? Math.max(...all.map(({ deviations }) => deviations[name])) : undefined)
    }
    const orders = span(all.map(({ solved }) => solved.figures.order))
    return [
      title,
      orders,
      percent(limit),
      ...['field', 'probes', 'far field', 'power'].map(worst),
      span(all.map(ratioOf)),
    ]
  }),
)

const tube = outcomes.get(VALIDATIONS.tube)!.map(({ solved }) => solved)
plot('impedance-tube', {
  title: 'Absorption coefficient',
  xLabel: 'Frequency (Hz)',
  isLinear: true,
  curves: [
    {
      label: '1 − |R|²',
      only: 'line',
      points: tube.map((solved) => [solved.frequency, 1 - absSquared(sampleReflection(solved))]),
    },
    {
      label: 'Power into the sample',
      only: 'dots',
      points: tube.map(({ frequency, figures }) => [frequency, figures.boundaries!.xmax.power! / DUCT_POWER]),
    },
  ],
})

plot('far-field', {
  title: 'Level at 1 m (dB)',
  xLabel: 'Angle (°)',
  isLinear: true,
  curves: [VALIDATIONS.cylinder, VALIDATIONS.sphere].flatMap((validation, colourOf): Curve[] => {
    const [{ solved }] = outcomes.get(validation)!
    const { angles, pattern } = solved.figures.farField!
    const level = (angle: number): number =>
      levelOfAmplitude(Math.sqrt(absSquared(validation.pattern(solved)((angle * Math.PI) / 180))))
    return [
      {
        label: `${validation.title}: series`,
        colourOf,
        only: 'line',
        points: Array.from({ length: 361 }, (_, angle) => [angle, level(angle)]),
      },
      {
        label: `${validation.title}: computed`,
        only: 'dots',
        colourOf,
        points: angles.flatMap((angle, at) => (angle % 10 === 0 ? [[angle, pattern[at].spl!]] : [])),
      },
    ]
  }),
})

const chamber = await solveAll(example('expansion-chamber', { frequency: CHAMBER.hertz }))
table(
  'chamber',
  ['Hz', 'Reference (dB)', 'Computed (dB)', 'Difference (dB)', 'Order', 'Steps', 'Unknowns'],
  chamber.map(({ frequency, figures: { transmissionLoss: loss, order, unknowns }, steps }, at) => [
    frequency,
    CHAMBER.loss[at].toFixed(3),
    loss!.toFixed(3),
    (loss! - CHAMBER.loss[at]).toFixed(3),
    order,
    steps.length,
    formatCount(unknowns),
  ]),
)
const curve = await solveAll(example('expansion-chamber', { frequency: { from: 20, to: 1500, step: 20 } }))
plot('chamber', {
  title: 'Transmission loss (dB)',
  xLabel: 'Frequency (Hz)',
  isLinear: true,
  curves: [
    {
      label: 'Computed every 20 Hz',
      only: 'line',
      points: curve.map(({ frequency, figures }) => [frequency, figures.transmissionLoss!]),
    },
    { label: 'Reference', only: 'dots', points: CHAMBER.hertz.map((hertz, at) => [hertz, CHAMBER.loss[at]]) },
  ],
})

for (const { validation, orders, frequency } of ORDER_TRIALS)
  for (const order of orders)
    outcomes
      .get(validation)!
      .push(...(await validate(validation, { order, adapt: undefined, ...(frequency && { frequency }) })))
const ratios = [...outcomes.values()].flat().map(ratioOf)
table('honesty', ['Solves', 'True / expected'], [[ratios.length, span(ratios)]])
plot('expected-error', {
  title: 'True error / expected error',
  xLabel: 'Expected error',
  curves: [
    ...[...outcomes].map(([{ title }, all]): Curve => ({
      label: title,
      only: 'dots',
      points: all.map((outcome) => [outcome.solved.figures.expectedError, ratioOf(outcome)]),
    })),
    ...[0.1, 3].map((ratio): Curve => ({
      label: `Limit: ${ratio}`,
      only: 'line',
      colourOf: 10,
      points: [
        [1e-7, ratio],
        [1, ratio],
      ],
    })),
  ],
})

writeFileSync(PAGE, await format(page, { parser: 'markdown' }))
