import { expect, test } from 'vitest'
import { duct, ONE_PASCAL_DB } from './duct.ts'
import { eventually, useWorkbench } from './harness.ts'
import { numberIn, userOf } from './user.ts'

const app = useWorkbench()
const user = userOf(app)

const [RHO, C] = [1.204, 343.2]
/** A plane wave of 1 Pa passes through. The first cross mode is at c / 2h = 858 Hz. */
const DUCT = duct({
  mesh: { shape: 'box', min: [0, 0], max: [0.6, 0.2], cells: [6, 2] },
  frequency: [200, 500, 1000],
  probes: { mic: [0.3, 0.1] },
})
const SOURCE = {
  name: 'Source',
  mesh: { shape: 'box', min: [-0.5, -0.5], max: [0.5, 0.5], cells: [8, 8] },
  frequency: 700,
  order: 4,
  monopoles: { source: { at: [0.01, 0.02], volumeVelocity: 0.001 } },
  pml: { thickness: 0.25 },
  farField: { step: 10 },
}

const figure = (name) => app.page.getByRole('figure', { name })
const pickLowest = () =>
  figure('Duct response')
    .locator('.u-over')
    .click({ position: { x: 3, y: 20 } })

let ductRun: string

test('the curves of a sweep grow as it runs, and a click shows the field and powers of a frequency', async () => {
  await app.open()
  ductRun = await app.page.evaluate(
    async (body) => {
      const response = await fetch(`/api/runs${location.search}`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body,
      })
      return (await response.json()).run
    },
    JSON.stringify({ case: DUCT, paused: true, threads: 1 }),
  )
  await app.open(`/runs/${ductRun}`)
  await user.status('Paused')
  expect((await user.csvOf(figure('Duct response'))).map(([hertz]) => hertz)).toEqual(['Frequency (Hz)', '200'])
  await user.press('Continue')
  await user.status('Done')
  await figure('Duct response').getByText('Cross modes in a port').waitFor()
  await user.choose('Plotted quantity', 'SPL at probes')
  const [headings, ...rows] = await user.csvOf(figure('Duct response'))
  expect(headings).toEqual(['Frequency (Hz)', 'SPL at mic (dB)', 'Note'])
  expect(rows.map(([hertz, , note]) => `${hertz} ${note}`)).toEqual(['200 ', '500 ', '1000 cross modes'])
  for (const [, level] of rows) expect(Number(level)).toBeCloseTo(ONE_PASCAL_DB, 1)

  await pickLowest()
  await eventually(() => user.fact('Frequency')).toMatch(/^200 Hz/)
  await user.tab('Power')
  const outlet = (await user.table('Boundaries')).find(({ Boundary }) => Boundary === 'xmax')!
  expect(outlet['Area (m²)']).toBe('0.2')
  for (const watts of [outlet['Power out (W)'], await user.fact('Power entering')])
    expect(numberIn(watts) / (0.2 / (2 * RHO * C))).toBeCloseTo(1, 2)
})

test('the report holds the view, and opens with no other file', async () => {
  await user.drawn()
  await user.press('Export')
  const { name, bytes } = await app.download(() => user.menuItem(/Report/))
  expect(name).toBe('Duct.html')
  await app.page.goto('about:blank')
  await app.page.setContent(bytes.toString())
  await app.page.getByRole('heading', { name: 'Field at 200 Hz' }).waitFor()
  const view = app.page.getByRole('img', { name: 'The view in the window' })
  await eventually(() => view.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBe(1000)
})

test('a run that kept only its curves says so, and its curves lie over those of another', async () => {
  const louder = { ...DUCT.boundaries, xmin: { type: 'port', incident: 10 } }
  const curves = await app.solve({ ...DUCT, frequency: [200, 300], boundaries: louder, keep: 'curves' })
  await app.open(`/runs/${curves}`)
  await pickLowest()
  await user.sees('Only the figures of this step were kept')

  await app.open(`/compare?run=${ductRun}&run=${curves}`)
  await user.choose('Plotted quantity', 'SPL at mic')
  const [, ...rows] = await user.csvOf(figure('SPL at mic'))
  expect(rows.map(([hertz]) => hertz)).toEqual(['200', '300', '500', '1000'])
  expect(rows[0][2] - rows[0][1]).toBeCloseTo(20, 3)
})

test('a line source is as loud in every direction', async () => {
  await app.open(`/runs/${await app.solve(SOURCE)}`)
  await app.page.getByRole('img', { name: 'Polar plot of the directivity' }).waitFor()
  const [, ...rows] = await user.csvOf(figure('Source directivity'))
  const omega = 2 * Math.PI * SOURCE.frequency
  const amplitude = ((omega * RHO * 0.001) / 4) * Math.sqrt((2 * C) / (Math.PI * omega))
  expect(rows).toHaveLength(36)
  for (const row of rows) expect(Number(row.at(-1))).toBeCloseTo(20 * Math.log10(amplitude / Math.SQRT2 / 20e-6), 0)
})
