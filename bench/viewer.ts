// How quickly a large result is shown: 196,608 tetrahedra at m = 2. The geometry is timed here in Node, and the
// first picture of a saved run in Chromium. The field is a projected plane wave, since solving is not what is timed.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Store } from '../src/main/store/store.ts'
import { unknownCount } from '../src/solver/least-squares/unknowns.ts'
import { cellCount } from '../src/solver/mesh/mesh.ts'
import { buildShape } from '../src/solver/problem/shapes.ts'
import { ResultScene, type Drawing } from '../src/solver/post/result-scene.ts'
import { dot, unit } from '../src/solver/mesh/vector.ts'
import { launchBrowser } from '../test/e2e/browser.ts'
import { ROOT, runCli, startServer } from '../test/e2e/server.ts'
import { project, subjectOf } from '../test/solver/post/support.ts'
import { jittered } from './jitter.ts'

const [SIDE, ORDER, K] = [32, 2, 10]
const REPEATS = 5
const direction = unit([3, 2, 1])
const box = (n: number) => ({ shape: 'box' as const, min: [0, 0, 0], max: [1, 1, 1], cells: [n, n, n] })

const mesh = jittered(buildShape(box(SIDE)), SIDE)
const subject = subjectOf(
  project(mesh, ORDER, (x, y, z) => {
    const angle = K * dot(direction, [x, y, z])
    return [
      Math.cos(angle),
      -Math.sin(angle),
      ...direction.flatMap((d) => [-d * Math.sin(angle), -d * Math.cos(angle)]),
    ]
  }),
)

async function report(
  what: string,
  measure: (turn: number) => number | Promise<number>,
  target?: number,
): Promise<void> {
  const times: number[] = []
  for (let turn = 0; turn < REPEATS; turn++) times.push(await measure(turn))
  const [median, slowest] = [REPEATS >> 1, REPEATS - 1].map((rank) => Math.round(times.toSorted((a, b) => a - b)[rank]))
  const verdict = target === undefined ? '' : `, target ${target} ms ${median <= target ? 'met' : 'MISSED'}`
  console.log(`${what.padEnd(44)} ${String(median).padStart(5)} ms (slowest ${slowest})${verdict}`)
}

function timeOf(work: () => unknown): number {
  const start = performance.now()
  work()
  return performance.now() - start
}

async function timeGeometry(): Promise<void> {
  const whole: Drawing = { quantity: 'real', time: 0, focus: { centre: [0.5, 0.5, 0.5], radius: 1.6 } }
  let scene: ResultScene
  await report('Topology, colour range and outer surface', () =>
    timeOf(() => {
      scene = new ResultScene(subject)
      scene.spread('real')
      scene.draw(whole)
    }),
  )
  for (const [kind, name] of [
    ['slice', 'slice'],
    ['clip', 'capped clip'],
    ['cells', 'clip of whole cells'],
  ] as const) {
    const moved = (turn: number): Drawing => ({ ...whole, cut: { kind, normal: direction, offset: 0.7 + 0.03 * turn } })
    await report(`A moved ${name}`, (turn) => timeOf(() => scene.draw(moved(turn))), kind === 'slice' ? 200 : undefined)
  }
  await report('Two isosurfaces', (turn) =>
    timeOf(() => scene.draw({ ...whole, isosurfaces: [-0.5, 0.5 + 0.01 * turn] })),
  )
}

/** Adds the large field to a small saved run, as its last step. */
async function saveRun(folder: string, database: string): Promise<string> {
  const file = join(folder, 'case.json')
  writeFileSync(file, JSON.stringify({ mesh: box(1), wavenumber: K, order: ORDER, source: 1 }))
  const { run, results } = JSON.parse(await runCli(database, ['solve', file, '--json']))
  const { frequency, wavenumber, steps } = results[0]
  const figures = { ...steps[0], cells: cellCount(mesh), unknowns: unknownCount(3, cellCount(mesh), ORDER) }
  const step = { figures, field: subject.field, indicators: subject.indicators }
  const store = new Store(database)
  store.transaction(() =>
    store.steps.record(run, { type: 'step', result: 0, index: 1, frequency, wavenumber, step }, true),
  )
  // Without one, the list of runs would draw the field before the clock starts.
  store.runs.saveThumbnail(run, readFileSync(join(ROOT, 'resources/icon.png')))
  store.close()
  return run
}

async function timeFirstPicture(folder: string): Promise<void> {
  const database = join(folder, 'runs.db')
  const run = await saveRun(folder, database)
  const server = await startServer(database)
  const browser = await launchBrowser()
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, reducedMotion: 'reduce' })
    await report(
      'A saved run, from opening it to its picture',
      async () => {
        await page.goto('about:blank')
        await page.goto(`${server.address}#/runs`, { waitUntil: 'load' })
        await page.getByRole('main').waitFor()
        return page.evaluate(async (id) => {
          const start = performance.now()
          location.hash = `/runs/${id}`
          while (!document.querySelector('[aria-label^="Result:"][aria-busy="false"]'))
            await new Promise((resolve) => setTimeout(resolve, 10))
          // Reading a pixel waits until the frame has really been drawn.
          const gl = document.querySelector<HTMLCanvasElement>('[aria-label^="Result:"] canvas')!.getContext('webgl2')!
          gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4))
          return performance.now() - start
        }, run)
      },
      2000,
    )
  } finally {
    await browser.close()
    await server.stop()
  }
}

console.log(`${cellCount(mesh)} tetrahedra at m = ${ORDER}; medians of ${REPEATS}; WebGL in software`)
await timeGeometry()
const folder = mkdtempSync(join(tmpdir(), 'helmholtz-bench-'))
await timeFirstPicture(folder).finally(() => rmSync(folder, { recursive: true }))
