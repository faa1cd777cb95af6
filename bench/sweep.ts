// What a sweep of the expansion chamber at order 4 costs beside cold solves, and whether its memory grows.
// Each measurement has a process of its own, and leaves out the time that Node takes to start and load the code.
import { execFileSync } from 'node:child_process'
import { runStudy } from '../src/solver/study/run-study.ts'
import { example, meshOf } from '../test/acoustics/support.ts'

interface Sweep {
  seconds: number
  peakMiB: number
}

const MOST_COLD_SOLVES = 60
/** Ten times the frequencies may take this much more memory, since the collector lets its heap grow for a while. */
const MOST_GROWTH = 1.25

async function sweep(count: number): Promise<Sweep> {
  const frequency = Array.from({ length: count }, (_, index) => 1500 - (1450 * index) / count)
  const problem = example('expansion-chamber', { frequency, order: 4, adapt: undefined })
  const mesh = meshOf(problem)
  const start = performance.now()
  let solved = 0
  for await (const event of runStudy(problem, mesh)) if (event.type === 'stop') solved++
  if (solved !== count) throw new Error(`${solved} of ${count} frequencies were solved.`)
  return { seconds: (performance.now() - start) / 1000, peakMiB: process.resourceUsage().maxRSS / 1024 }
}

function measure(count: number, runs: number): Sweep {
  const once = (): Sweep =>
    JSON.parse(execFileSync(process.execPath, [import.meta.filename, `${count}`], { encoding: 'utf8' }))
  return Array.from({ length: runs }, once).toSorted((a, b) => a.seconds - b.seconds)[runs >> 1]
}

if (process.argv[2]) console.log(JSON.stringify(await sweep(Number(process.argv[2]))))
else {
  const [cold, hundred, thousand] = [measure(1, 5), measure(100, 3), measure(1000, 1)]
  const [cost, growth] = [hundred.seconds / cold.seconds, thousand.peakMiB / hundred.peakMiB]
  const row = ({ seconds, peakMiB }: Sweep) => ({
    seconds: Number(seconds.toPrecision(3)),
    'peak MiB': Math.round(peakMiB),
  })
  console.table({ '1 frequency': row(cold), '100 frequencies': row(hundred), '1000 frequencies': row(thousand) })
  console.log(`100 frequencies cost ${cost.toFixed(1)} cold solves; the limit is ${MOST_COLD_SOLVES}.`)
  console.log(`1000 frequencies take ${growth.toFixed(2)} times the memory of 100; the limit is ${MOST_GROWTH}.`)
  if (cost >= MOST_COLD_SOLVES || growth > MOST_GROWTH) process.exitCode = 1
}
