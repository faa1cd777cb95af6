import { readFileSync } from 'node:fs'
import { PNG } from 'pngjs'
import { expect, onTestFinished, test } from 'vitest'
import { shapeMesh } from '../../../src/main/cases/load.ts'
import { reportOf } from '../../../src/main/report/report.ts'
import { createRun } from '../../../src/main/runs/create-run.ts'
import { exportRun } from '../../../src/main/runs/export-run.ts'
import { Store } from '../../../src/main/store/store.ts'
import { prepareMesh } from '../../../src/solver/problem/prepare-mesh.ts'
import { runStudy } from '../../../src/solver/study/run-study.ts'
import { scratch } from '../support.ts'

/** u = exp(−ikx). At 171.6 Hz the duct is half a wavelength long; its first cross mode is at 686 Hz. */
const DUCT = {
  name: 'Duct',
  mesh: { shape: 'box', min: [0, 0], max: [1, 0.25], cells: [4, 1] },
  frequency: [171.6, 2000],
  order: 4,
  boundaries: { xmin: { type: 'port', incident: 1 }, xmax: { type: 'port' } },
  probes: { mic: [0.4, 0.1] },
}

async function solved(problem, status = 'done') {
  const at = scratch()
  const store = new Store(at('runs.db'))
  onTestFinished(() => store.close())
  const [source, lease] = [shapeMesh(problem.mesh), store.owners.acquire()]
  const run = createRun(store, { problem, mesh: store.meshes.put(source).id }, lease.token)
  for await (const event of runStudy(problem, prepareMesh(source.mesh, problem.mesh), { threads: 1, blas: 'off' }))
    store.record(run, lease.token, event)
  store.runs.finish(lease.token, status)
  lease.release()
  return { at, store, run }
}

const textOf = (page: string) => page.replace(/<[^>]*>/g, ' ').replace(/\s+/g, ' ')

/** The colours of a picture, by shares of its width and height. */
function pictureIn(page: string, label: string) {
  const base64 = /base64,([^"]*)/.exec(page.slice(page.indexOf(`aria-label="${label}`)))![1]
  const { data, width, height } = PNG.sync.read(Buffer.from(base64, 'base64'))
  return (across: number, down: number) => {
    const first = 4 * (Math.floor(down * height) * width + Math.floor(across * width))
    return [...data.subarray(first, first + 3)]
  }
}

test('a report gives the figures, the conditions where they lie, the field, and the doubts', async () => {
  const { store, run } = await solved(DUCT)
  const page = reportOf(store, { run, result: 0 })
  const text = textOf(page)
  expect(text).toContain('Not reliable , judged by the worst frequency')
  expect(text).toContain('Field at 171.6 Hz Accurate.')
  expect(text).toContain('xmin Port Incident wave = 1 Pa 0.25 xmax Port 0.25 All other faces Hard wall 2 ')
  expect(text).toContain(`Power entering ${((1e4 * 0.25) / (2 * 1.204 * 343.2)).toFixed(2)}e−4 W`)
  expect(text).toMatch(/171\.6 0\.00 90\.97 4 360 \S+% 2000 .* not reliable, cross modes/)
  expect(text).toContain('× Not reliable Cross modes in a port')

  // The duct spans the picture but for its margins.
  const along = (x: number) => (64 + 552 * x) / 680
  const conditions = pictureIn(page, 'The applied conditions')
  expect(conditions(along(0), 0.5)).toEqual([0x1f, 0x6f, 0xd6])
  expect(conditions(along(1), 0.5)).toEqual([0xe0, 0x76, 0x12])
  const wave = pictureIn(page, 'Real part')
  const warmth = [0.05, 0.5, 0.95]
    .map((x) => wave(along(x), 0.5))
    .map(([red, , blue]) => Math.round((red - blue) / 140))
  expect(warmth.map((share) => share + 0)).toEqual([1, 0, -1])
})

test('a 3D model is cut open through its middle', async () => {
  const mesh = { shape: 'box', min: [-1, -1, -1], max: [1, 1, 1], cells: [1, 1, 1] }
  // Zero on the cut, and at the ends of the scale on the faces before and behind it.
  const problem = { name: 'Cube', mesh, wavenumber: 1, order: 2, exact: 'y', boundaries: { '*': { type: 'pressure' } } }
  const { store, run } = await solved(problem)
  const page = reportOf(store, { run })
  const [red, , blue] = pictureIn(page, 'Real part')(0.5, 0.5)
  expect(red).toBeLessThan(230)
  expect(Math.abs(red - blue)).toBeLessThan(4)
  expect(textOf(page)).toContain('All other faces Pressure Pressure g₀ from the exact solution 24 ')
})

test('names stay text, and the page names no other file', async () => {
  const name = '<i>"A" & \'B\'</i>'
  const problem = { ...DUCT, name, description: name, probes: { [name]: [0.4, 0.1] } }
  const { store, run } = await solved({ ...problem, monopoles: { [name]: { at: [0.6, 0.1], volumeVelocity: 0.001 } } })
  store.runs.update(run, { notes: name })
  const page = reportOf(store, { run })
  expect(page).toContain('<h1>&lt;i&gt;&quot;A&quot; &amp; &#39;B&#39;&lt;/i&gt;</h1>')
  expect(page).not.toMatch(/<i>|<script|&amp;lt;|undefined|NaN[ ,<]/)
  const addresses = [...page.matchAll(/(?:src="|href="|url\()(data:|#|.)/g)].map(([, start]) => start)
  expect(new Set(addresses)).toEqual(new Set(['data:', '#']))
})

test('a report says that its run is unfinished, and which field it has where only curves were kept', async () => {
  const { store, run } = await solved({ ...DUCT, keep: 'curves' }, 'cancelled')
  const text = textOf(reportOf(store, { run, result: 0 }))
  expect(text).toContain('Not finished')
  expect(text).toContain('Field at 2000 Hz This run kept only its curves')
})

test('the CSV file of a sweep has its curves, and one of a far field is refused without it', async () => {
  const { at, store, run } = await solved(DUCT)
  exportRun(store, { run }, 'csv', at('duct.csv'))
  const [headings, first] = readFileSync(at('duct.csv'), 'utf8').split('\r\n')
  expect(headings).toMatch(/^\uFEFFFrequency \(Hz\),Transmission loss \(dB\),SPL at mic \(dB\),/)
  expect(Number(first.split(',')[2])).toBeCloseTo(20 * Math.log10(Math.SQRT1_2 / 20e-6), 2)
  expect(() => exportRun(store, { run }, 'polar.csv', at('duct.polar.csv'))).toThrow('has no far field')
})
