// The solver's speed targets, as ratios within one run:  npm run bench -- [--peer COMMAND] [NAME...]
import { availableParallelism, cpus, totalmem } from 'node:os'
import { parseArgs } from 'node:util'
import {
  measureOurs,
  measurePeer,
  median,
  medianOf,
  runScript,
  type FrontRates,
  type Measurement,
  type Trial,
} from './measure.ts'

const { values, positionals } = parseArgs({ options: { peer: { type: 'string' } }, allowPositionals: true })
const { peer } = values
const ERROR_GOAL = 1e-3

const digits = (value: number): string => `${Number(value.toPrecision(3))}`
const summary = ({ seconds, peakMiB, l2u, method, iterations }: Measurement): string =>
  `${digits(seconds)} s, ${peakMiB} MiB, L² error ${l2u.toExponential(2)}` +
  (method ? `, ${method}${iterations ? ` (${iterations} iterations)` : ''}` : '')
const line = (label: string, text: string): void => console.log(`  ${label.padEnd(34)}${text}`)
const verdict = (label: string, ratio: number, isMet: boolean, target: string): void =>
  line(label, `${digits(ratio)}  (target ${target}: ${isMet ? 'met' : 'MISSED'})`)

function ours(label: string, trial: Trial, runs = 5): Measurement {
  const measurement = medianOf(runs, () => measureOurs(trial))
  line(label, summary(measurement) + (trial.blas ? `, ${measurement.kernels}` : ''))
  return measurement
}

function sameDiscretisation(trial: Trial, memoryTarget?: number): void {
  const own = ours('ours', trial)
  ours('ours, a second time', { ...trial, isWarm: true }, 3)
  ours('ours, system BLAS allowed', { ...trial, blas: 'auto' }, 3)
  if (!peer) return
  const theirs = measurePeer(peer, 'dls', trial)
  line('peer', summary(theirs))
  const mismatch = Math.abs(measureOurs({ ...trial, isRegular: true }).l2u / theirs.l2u - 1)
  line('errors on the same mesh differ by', mismatch.toExponential(0))
  verdict('times faster', theirs.seconds / own.seconds, theirs.seconds >= 30 * own.seconds, '30')
  if (memoryTarget)
    verdict(
      'times less memory',
      theirs.peakMiB / own.peakMiB,
      theirs.peakMiB >= memoryTarget * own.peakMiB,
      `${memoryTarget}`,
    )
}

/** For each order, the coarsest mesh that meets the goal, sought from a guess; then the quickest of those. */
function quickest(
  name: string,
  base: Omit<Trial, 'cells' | 'order'>,
  guesses: Record<number, number>,
  measure: (trial: Trial) => Measurement,
) {
  const candidates = Object.entries(guesses).map(([order, guess]) => {
    const at = (cells: number): Trial => ({ ...base, order: Number(order), cells })
    const tried: Measurement[] = []
    const meets = (cells: number): boolean => cells > 0 && (tried[cells] = measure(at(cells))).l2u < ERROR_GOAL
    let cells = guess
    while (!meets(cells)) cells++
    if (cells === guess) while (meets(cells - 1)) cells--
    const measurement = medianOf(3, () => measure(at(cells)), tried[cells])
    line(`${name}, order ${order}, ${cells} a side`, summary(measurement))
    return { trial: at(cells), seconds: measurement.seconds }
  })
  return candidates.toSorted((a, b) => a.seconds - b.seconds)[0]
}

function sameAccuracy(
  base: Omit<Trial, 'cells' | 'order'>,
  ourGuesses: Record<number, number>,
  peerGuesses: Record<number, number>,
): void {
  const own = quickest('ours', base, ourGuesses, measureOurs)
  ours('that, a second time', { ...own.trial, isWarm: true }, 3)
  ours('that, system BLAS allowed', { ...own.trial, blas: 'auto' }, 3)
  if (!peer) return
  const theirs = quickest('peer', base, peerGuesses, (trial) => measurePeer(peer, 'galerkin', trial))
  verdict('our time over the peer’s', own.seconds / theirs.seconds, own.seconds <= 2 * theirs.seconds, 'at most 2')
}

function threads(): void {
  for (const trial of [
    { dim: 2, cells: 128, order: 4, k: 80, solver: 'direct' },
    { dim: 3, cells: 16, order: 3, k: 8, solver: 'iterative' },
  ] as const) {
    // In turns, so that a slow spell of the machine falls on both.
    const pairs = Array.from({ length: 3 }, () => [1, 2].map((count) => measureOurs({ ...trial, threads: count })))
    const [one, two] = [0, 1].map((at) => median(pairs.map((pair) => pair[at])))
    line(`${trial.dim}D on one thread`, summary(one))
    line(`${trial.dim}D on two`, summary(two))
    verdict('two threads against one', one.seconds / two.seconds, one.seconds >= 1.7 * two.seconds, '1.7')
  }
}

function curved(): void {
  for (const trial of [
    { dim: 2, cells: 80, order: 3, k: 40 },
    { dim: 2, cells: 40, order: 7, k: 100 },
    { dim: 3, cells: 10, order: 2, k: 4 },
    { dim: 3, cells: 10, order: 4, k: 8 },
  ] as const) {
    const pairs = Array.from({ length: 5 }, () =>
      (['straight', 'curved'] as const).map((bend) => measureOurs({ ...trial, bend })),
    )
    const [straight, bent] = [0, 1].map((at) => median(pairs.map((pair) => pair[at])))
    line(`${trial.dim}D, m = ${trial.order}, straight`, summary(straight))
    line(`${digits(100 * bent.curvedShare!)}% of the cells curved`, summary(bent))
    verdict(
      'curved against straight',
      bent.seconds / straight.seconds,
      bent.seconds <= 1.5 * straight.seconds,
      'at most 1.5',
    )
  }
}

function scaling(): void {
  const sides = [8, 17]
  const [small, large] = sides.map((cells) =>
    ours(`${6 * cells ** 3} cells`, { dim: 3, cells, order: 3, k: 4, solver: 'iterative' }, 3),
  )
  const perTenfold = (ratio: number): number => ratio ** (1 / Math.log10((sides[1] / sides[0]) ** 3))
  const [time, memory] = [perTenfold(large.seconds / small.seconds), perTenfold(large.peakMiB / small.peakMiB)]
  verdict('time for ten times the cells', time, time <= 13, 'at most 13')
  verdict('memory for ten times the cells', memory, memory <= 11, 'at most 11')
}

function fronts(): void {
  const { peak, first, again, blas } = runScript<{
    peak: number
    first: FrontRates
    again: FrontRates
    blas?: FrontRates
  }>('fronts.ts')
  const rates = ({ large, whole }: FrontRates): string =>
    `${digits(large)} GFLOP/s a core, and ${digits(whole)} over the whole factorisation`
  line('kernel peak', `${digits(peak)} GFLOP/s`)
  line('large fronts', rates(first))
  line('in memory already held', rates(again))
  if (blas) line('and with the system’s BLAS', rates(blas))
  verdict('share of the peak', first.large / peak, first.large >= 0.7 * peak, '0.7')
}

const benchmarks: Record<string, [title: string, run: () => void]> = {
  'same-2d': ['2D, 64 a side, m = 3, k = 40', () => sameDiscretisation({ dim: 2, cells: 64, order: 3, k: 40 }, 10)],
  'same-3d': ['3D, 6 a side, m = 2, k = 4', () => sameDiscretisation({ dim: 3, cells: 6, order: 2, k: 4 })],
  'accuracy-2d': [
    '2D, k = 100, L² error under 1e-3',
    () => sameAccuracy({ dim: 2, k: 100 }, { 6: 42, 7: 31, 8: 24 }, { 5: 37, 6: 27, 7: 21, 8: 17 }),
  ],
  'accuracy-3d': [
    '3D, k = 20, L² error under 1e-3',
    () => sameAccuracy({ dim: 3, k: 20 }, { 6: 8, 7: 6, 8: 5 }, { 5: 8, 6: 6 }),
  ],
  curved: ['A fifth of the cells curved, at order 4', curved],
  threads: ['Two threads against one', threads],
  scaling: ['Ten times the cells: 3D, m = 3, iterative', scaling],
  fronts: ['Large fronts: 3D, 7 a side, m = 3, direct', fronts],
}

const unknown = positionals.find((name) => !(name in benchmarks))
if (unknown) throw new Error(`There is no benchmark "${unknown}". There are: ${Object.keys(benchmarks).join(', ')}.`)
console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, ${digits(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`,
)
if (!peer) console.log('No --peer was given, so only our own side is timed.')
for (const [name, [title, run]] of Object.entries(benchmarks)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue
  console.log(`\n${title}`)
  run()
}
