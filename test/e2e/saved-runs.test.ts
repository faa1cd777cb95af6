import { expect, test } from 'vitest'
import { duct } from './duct.ts'
import { eventually, useWorkbench } from './harness.ts'
import { isColourful, pixelsOf } from './pixels.ts'
import { numberIn, userOf } from './user.ts'

const app = useWorkbench()
const user = userOf(app)

const names = async () => (await user.table('Runs')).map(({ Name }) => Name.split('\n')[0])
const pictureOf = (side) =>
  app.page
    .getByRole('region', { name: `Picture of ${side}`, exact: true })
    .locator('[role=application][aria-busy=false]')

test('an empty list says what to do, and fills as the command line solves', async () => {
  await app.open('/runs')
  await user.sees('No runs yet')
  await app.solve(duct({ name: 'Quiet' }))
  await app.solve(
    duct({
      name: 'Loud',
      mesh: { ...duct().mesh, cells: [7, 3] },
      order: 6,
      boundaries: { ...duct().boundaries, xmin: { type: 'port', incident: 2 } },
    }),
  )
  await app.solve(duct({ name: 'Adapted', order: 3, adapt: { steps: 2, marking: 'uniform' } }))
  await eventually(names).toEqual(['Adapted', 'Loud', 'Quiet'])
})

test('each gets a thumbnail of its field without being opened', async () => {
  const thumbnails = app.page.getByRole('table', { name: 'Runs' }).locator('img')
  await eventually(() => thumbnails.count()).toBe(3)
  for (const thumbnail of await thumbnails.all())
    await eventually(async () => (await pixelsOf(thumbnail)).share(isColourful)).toBeGreaterThan(0.1)
})

test('runs are sorted, renamed, annotated, searched, deleted and restored', async () => {
  await user.press('Order')
  expect(await names()).toEqual(['Adapted', 'Quiet', 'Loud'])

  await user.press('Actions for Adapted')
  await user.menuItem(/Rename/)
  await user.field('Notes').fill('<b>three</b> meshes')
  await user.field('Name').fill('Refined')
  await user.field('Name').press('Enter')
  await user.field('Search').fill('MESHES')
  await eventually(async () => (await user.table('Runs')).map(({ Name }) => Name)).toEqual([
    'Refined\n\n<b>three</b> meshes',
  ])
  await user.field('Search').fill('muffler')
  await user.press('Clear the search')

  await user.tick('Select Quiet')
  await user.press('Delete')
  await eventually(names).toEqual(['Refined', 'Loud'])
  await user.press('Undo')
  await eventually(names).toEqual(['Refined', 'Quiet', 'Loud'])
})

test('two runs on different meshes are compared by figure and by settings', async () => {
  await user.tick('Select Loud')
  await user.press('Compare')
  // B is twice A, and |A| = 1 over an area of 1/4.
  await eventually(async () => numberIn(await user.fact('‖A − B‖ in L²'))).toBeCloseTo(0.5, 3)
  expect(await user.fact('Relative to A')).toBe('100%')
  const settings = await app.page.getByRole('region', { name: 'Settings that differ' }).innerText()
  expect(settings).toMatch(/order\s+5\s+6/)
  expect(settings).toMatch(/boundaries.xmin.incident\s+1\s+2/)
  expect(settings).not.toContain('frequency')
})

test('their pictures share a colour range and a camera, and their difference is a field', async () => {
  await eventually(() => pictureOf('A').getAttribute('aria-label')).toMatch(/from −2 to 2/)
  const before = await pixelsOf(pictureOf('B'))
  const saturated = (pixels) => pixels.share((pixel, _, y) => y < 0.8 && Math.max(...pixel) - Math.min(...pixel) > 150)
  expect(saturated(before)).toBeGreaterThan(saturated(await pixelsOf(pictureOf('A'))) + 0.01)

  await pictureOf('A').press('+')
  await eventually(async () => (await pixelsOf(pictureOf('B'))).differenceFrom(before)).toBeGreaterThan(0.02)

  await user.option('Difference')
  await eventually(() => pictureOf('A − B').getAttribute('aria-label')).toMatch(/from −1 to 1/)
  expect((await pixelsOf(pictureOf('A − B'))).share(isColourful)).toBeGreaterThan(0.1)
})

test('curves and probes of more runs are overlaid', async () => {
  await user.press('Overlay runs')
  await app.page.getByRole('checkbox', { name: 'Refined' }).click()
  await eventually(() => app.page.getByRole('figure').innerText()).toMatch(/A: Quiet\s+B: Loud\s+Refined\s+slope −/)
  await app.page.keyboard.press('Escape')
  await user.tab('Probes')
  const changes = (await user.table('Probes')).map((row) => numberIn(row['Over A (dB)']))
  expect(changes[1]).toBeCloseTo(20 * Math.log10(2), 2)
  expect(changes[2]).toBeCloseTo(0, 1)
})

test('two steps of one run are compared', async () => {
  await user.choose('Run A', 'Refined')
  await user.choose('Run B', 'Refined')
  await user.sees('Step 0 of 2')
  await user.sees('Step 2 of 2')
  // The last step is all but exact, so the first differs from it by about its own expected error.
  const expected = numberIn(
    /error (\S+)/.exec(await app.page.getByRole('group', { name: 'A', exact: true }).innerText())[1],
  )
  await eventually(async () => Math.abs(Math.log(numberIn(await user.fact('Relative to A')) / expected))).toBeLessThan(
    1.2,
  )
  await app.page.getByRole('slider', { name: 'Step A' }).press('End')
  await eventually(async () => numberIn(await user.fact('Relative to A'))).toBeLessThan(1e-9)
})

test('a run is duplicated as a new case', async () => {
  await app.page.keyboard.press('ControlOrMeta+4')
  await user.press('Actions for Loud')
  await user.menuItem('Duplicate as a new case')
  expect(await user.row('xmin').innerText()).toContain('Port, 2 Pa')
})

test('the desktop menu drives the page, and knows which commands apply', async () => {
  await app.page.addInitScript(() => {
    const desktop = {
      onCommand: (listener) => (desktop.send = listener),
      enableCommands: (commands) => (desktop.enabled = structuredClone(commands)),
      setTheme: (theme) => (desktop.theme = theme),
      chooseDestination: async (name) => void (desktop.suggested = name),
    }
    if (location.hash === '#/runs') window.desktop = desktop
  })
  const desktop = () => app.page.evaluate(() => JSON.parse(JSON.stringify(window.desktop)))
  const send = (command) => app.page.evaluate((command) => window.desktop.send(command), command)
  await app.open('/runs')
  expect((await desktop()).enabled).not.toContain('run')
  await send('show-setup')
  await eventually(async () => (await desktop()).enabled).toContain('run')
  await send('save-case')
  await user.option('Dark theme')
  expect(await desktop()).toMatchObject({ suggested: 'Loud.yaml', theme: 'dark' })
})

test('without WebGL the figures are still there, with what to do about the picture', async () => {
  await app.page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind.startsWith('webgl') ? null : getContext.call(this, kind, ...rest)
    }
  })
  await app.open()
  await user.go('Result')
  await user.sees('Pictures need WebGL 2')
  await user.sees('Turn on graphics acceleration')
  await user.tab('Steps')
  expect((await user.table('Steps')).map(({ Cells }) => Cells)).toEqual(['32', '128', '512'])
})

test('a run that is gone and a lost connection each say what happened', async () => {
  app.tolerate(/status of 404|net::ERR_/)
  await app.open('/runs/gone')
  await user.sees('This run cannot be shown')
  await user.press('Show the saved runs')
  await app.stopServer()
  expect(await app.page.getByRole('alert').filter({ hasText: 'connection' }).innerText()).toContain('start it again')
  await app.page.goto('about:blank')
})
