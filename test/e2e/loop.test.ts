import { expect, test } from 'vitest'
import { duct, ONE_PASCAL_DB } from './duct.ts'
import { eventually, useWorkbench } from './harness.ts'
import { isColourful, pixelsOf } from './pixels.ts'
import { numberIn, userOf } from './user.ts'

const app = useWorkbench()
const user = userOf(app)

/** The paper's singular corner. With these limits it goes on until it is stopped. */
const CORNER = {
  name: 'Corner',
  mesh: { shape: 'lshape', cells: 4 },
  wavenumber: 1,
  order: 1,
  exact: 'besselj(2/3, k*r) * cos(2*theta/3)',
  boundaries: { '*': { type: 'absorbing' } },
  adapt: { steps: 500 },
}

const verdict = () => app.page.getByRole('group', { name: 'Expected error' }).innerText()
const markedCount = async () =>
  Number(/marks (\d+)/.exec(await (await user.drawn(/marks/)).getAttribute('aria-label'))[1])
const isMark = ([red, green, blue]) => red > 200 && blue > green + 40 && red > blue + 20

async function open(problem) {
  await user.drop(app.write('case.json', problem))
  await eventually(() => user.row('Case').innerText()).toContain(problem.name)
}

async function stepsOnceThereAre(count) {
  await eventually(async () => (await user.table('Steps')).length).toBe(count)
  return user.table('Steps')
}

test('while paused, the picture shows the cells that λ would mark', async () => {
  await app.open()
  await open(CORNER)
  await user.press('First step')
  await user.status('Paused')
  const few = { count: await markedCount(), drawn: (await user.pixels()).share(isMark) }
  expect(few.drawn).toBeGreaterThan(0)

  await app.page.getByRole('slider', { name: 'Fraction λ' }).press('End')
  await eventually(markedCount).toBe(96)
  expect((await user.pixels()).share(isMark) / few.drawn).toBeGreaterThan(0.5 * (96 / few.count))
})

test('one step takes the new λ, and pauses again', async () => {
  await user.press('One step')
  await user.tab('Steps')
  const steps = await stepsOnceThereAre(2)
  // With λ = 1 every triangle is bisected.
  expect(steps.map(({ Cells }) => Cells)).toEqual(['96', '192'])
  await user.status('Paused')
})

test('a second run waits in the queue until the first is cancelled', async () => {
  const corner = user.runId()
  await open(duct())
  await user.press('Add to queue')
  await user.status('Waiting')
  await user.sees('The first is paused: continue or cancel it.')
  const queued = user.runId()

  await user.press('Queue')
  await app.page.getByRole('list', { name: 'Queue' }).getByRole('link', { name: 'Corner' }).click()
  await user.status('Paused')
  await user.field('Fraction λ').fill('0.1')
  await user.press('Continue')
  await user.press('Pause')
  await user.status('Paused')
  await user.tab('Steps')
  await eventually(async () => (await user.table('Steps')).length).toBeGreaterThan(2)
  await user.press('Cancel')
  await user.status('Cancelled')
  expect(user.runId()).toBe(corner)

  await user.press('Open')
  expect(user.runId()).toBe(queued)
  await user.status('Done')
})

test('a good answer says so, and takes a probe without being solved again', async () => {
  expect(await app.page.getByRole('group', { name: 'Expected error' }).getAttribute('class')).toContain('tone-good')
  await user.field('New probe x').fill('0.25')
  await user.field('New probe y').fill('0.1')
  await user.press('Add probe')
  await eventually(async () => (await user.table('Probes')).length).toBe(2)
  const [end, quarter] = await user.table('Probes')
  expect(numberIn(end['SPL (dB)'])).toBeCloseTo(ONE_PASCAL_DB, 1)
  expect(numberIn(quarter['Phase (°)'])).toBeCloseTo(-90, 1)
})

test('a cancelled run goes on from its last step, and its slopes are the optimal ones', async () => {
  await user.go('Runs')
  await app.page.getByRole('link', { name: 'Corner' }).click()
  await user.tab('Steps')
  const before = await user.table('Steps')
  await user.field('Fraction λ').fill('0.45')
  await user.field('Most unknowns').fill('30000')
  await app.page.keyboard.press('F8')
  await user.sees('Stopped at the limit on unknowns')
  const after = await user.table('Steps')
  expect(after.slice(0, before.length)).toEqual(before)

  await user.press('One step')
  const steps = await stepsOnceThereAre(after.length + 1)
  expect(numberIn(steps.at(-1).Unknowns)).toBeGreaterThan(30000)
  await user.status('Done')

  await user.tab('Convergence')
  const plot = app.page.getByRole('figure')
  const slope = numberIn(/L² error of p\s+slope (\S+)/.exec(await plot.innerText())[1])
  expect(slope).toBeLessThan(-0.45)
  expect((await pixelsOf(plot.locator('canvas'))).share(isColourful)).toBeGreaterThan(0.01)
  const [, ...rows] = await user.csvOf(plot)
  expect(rows.map(([unknowns]) => Number(unknowns))).toEqual(steps.map(({ Unknowns }) => numberIn(Unknowns)))
})

test('a sweep never hides its doubtful frequency behind a good one', async () => {
  await open(duct({ name: 'Sweep', order: 3, frequency: [2500, 100] }))
  await user.sees('likely to be too coarse')
  await app.page.keyboard.press('ControlOrMeta+Enter')
  await user.status('Done')
  expect(numberIn((await verdict()).match(/\S+%/)[0])).toBeLessThan(0.1)

  await user.press('2500 Hz')
  await user.sees('under-resolved')
  expect(await verdict()).toContain('100%')
  const [red, green] = (await pixelsOf(app.page.getByRole('group', { name: 'Expected error' }))).at(0.5, 0.03)
  expect(red).toBeGreaterThan(green + 15)

  const response = app.page.getByRole('figure', { name: 'Sweep response' })
  expect(await response.innerText()).toContain('Not reliable')
  await response.locator('.u-over').click({ position: { x: 5, y: 20 } })
  await eventually(() => user.fact('Frequency')).toMatch(/^100 Hz/)
  await user.go('Runs')
  expect((await user.table('Runs'))[0]['Expected error']).toBe('100%')
})

test('a failed run says why, and leads back to its case', async () => {
  await open(duct({ name: 'Overflow', source: 'exp(2000*x)' }))
  await user.press('Run')
  await user.status('Failed')
  expect(await app.page.getByRole('complementary').getByRole('alert').innerText()).toMatch(/^source/)
  await user.press('Edit the case')
  await user.row('Sources').click()
  expect(await user.field('Source f').inputValue()).toBe('exp(2000*x)')
})
