import { beforeAll, expect, test } from 'vitest'
import { Store } from '../../src/main/store/store.ts'
import { FROM_ABOVE, OBLIQUE, Projection } from '../../src/solver/post/camera.ts'
import { eventually, useWorkbench } from './harness.ts'
import { gap, isColourful, Pixels, pixelsOf } from './pixels.ts'
import { numberIn, userOf } from './user.ts'

const app = useWorkbench()
const { button, choose, csvOf, field, pickFiles, row } = userOf(app)
const runs: Record<string, string> = {}

// The method reproduces a linear u exactly, so each pixel has a known value.
const linear = (name, exact, cells) => ({
  name,
  mesh: { shape: 'box', min: cells.map(() => -1), max: cells.map(() => 1), cells },
  wavenumber: 1,
  order: 1,
  exact,
  boundaries: { '*': { type: 'absorbing' } },
})
const CASES = {
  square: linear('Square', 'x + i*y', [3, 3]),
  doubled: linear('Doubled', '2*x + i*y', [2, 4]),
  cube: { ...linear('Cube', 'x + i*y', [2, 2, 2]), probes: { inner: [-0.5, 0.2, -0.5] } },
  corner: {
    mesh: { shape: 'lshape', cells: 1 },
    wavenumber: 10,
    order: 4,
    exact: 'r^(2/3)*cos(2/3*theta)',
    boundaries: { '*': { type: 'absorbing' } },
    adapt: { steps: 36, fraction: 0.4 },
  },
}

// The published ends and middles of the two colour maps.
const [COOL, NEUTRAL, WARM] = [[59, 76, 192], [221, 221, 221], [180, 4, 38]] // prettier-ignore
const MID_VIRIDIS = [33, 145, 140]

const picture = (index = 0) => app.page.getByRole('application').nth(index)
const labelOf = (index) => picture(index).getAttribute('aria-label')
const label = () => labelOf(0)

async function drawn(index = 0) {
  await picture(index).and(app.page.locator('[aria-busy=false]')).waitFor()
  return pixelsOf(picture(index))
}

async function open(route) {
  await app.open(route)
  await eventually(label).toMatch(/^Result: /)
}

/** Where a point is in a view fitted to (−1, 1)², or to the cube if the point has a z. */
async function positionOf([x, y, z]: number[], index = 0) {
  const size = await picture(index).boundingBox()
  const box = { min: [-1, -1, z === undefined ? 0 : -1], max: [1, 1, z === undefined ? 0 : 1] }
  const projection = new Projection(size, z === undefined ? FROM_ABOVE : OBLIQUE, undefined, box)
  const [left, top] = projection.place([x, y, z ?? 0])
  return { x: left, y: top, shares: [left / size.width, top / size.height] as const }
}

const colourAt = async (point, index = 0) => (await drawn(index)).at(...(await positionOf(point, index)).shares)
const expectColour = (point, colour, index = 0) =>
  eventually(async () => gap(await colourAt(point, index), colour)).toBeLessThan(10)

async function readingAt(point) {
  await picture().click({ position: await positionOf(point) })
  const card = app.page.getByRole('region', { name: 'Values at the point' })
  const rows = await card
    .getByRole('row')
    .first()
    .waitFor()
    .then(() => card.getByRole('row').allInnerTexts())
  const place = (await card.getByRole('heading').innerText()).match(/[−\d.]+/g).map(numberIn)
  return {
    place,
    values: Object.fromEntries(rows.map((row) => row.split('\t')).map(([name, value]) => [name, numberIn(value)])),
  }
}

async function lockRange(min, max) {
  await button('Colours and levels').click()
  await app.page.getByLabel('Least value').fill(String(min))
  await app.page.getByLabel('Greatest value').fill(String(max))
  await app.page.keyboard.press('Escape')
}

beforeAll(async () => {
  for (const [name, problem] of Object.entries(CASES)) runs[name] = await app.solve(problem)
})

test('each field has the colour that the legend gives its value, and the phase has no seam', async () => {
  await open(`/runs/${runs.square}`)
  expect(await label()).toBe('Result: Re u (Pa), from −1.41 to 1.41')
  await button('Mesh edges').click()
  await lockRange(-0.5, 0.5)
  await expectColour([0.7, 0.2], WARM)
  await expectColour([0, 0.5], NEUTRAL)
  await expectColour([-0.7, 0.2], COOL)

  await choose('Field', 'Magnitude, |u|')
  await expectColour([0.5, -0.5], MID_VIRIDIS)

  // The phase wraps along the negative x axis, which runs through the middle of cells.
  await choose('Field', 'Phase, arg u')
  await eventually(label).toBe('Result: arg u (°), from −180 to 180')
  const pixels = await drawn()
  const [[left, top], [right, bottom]] = [
    (await positionOf([-0.9, 0.05])).shares,
    (await positionOf([-0.6, -0.05])).shares,
  ]
  const onCut = pixels.at((left + right) / 2, top)
  expect(isColourful(onCut)).toBe(true)
  expect(pixels.share((pixel, x, y) => x > left && x < right && y > top && y < bottom && gap(pixel, onCut) > 25)).toBe(
    0,
  )
  expect(gap(await colourAt([0.7, 0]), onCut)).toBeGreaterThan(100)
})

test('time runs as e^{+iωt}, and isolines, arrows and the raised surface are drawn', async () => {
  await open(`/runs/${runs.square}`)
  await lockRange(-0.5, 0.5)
  await button('Threshold, shrink and time').click()
  for (let press = 0; press < 18; press++)
    await app.page.getByRole('slider', { name: 'Time in the period' }).press('ArrowRight')
  await app.page.keyboard.press('Escape')
  await eventually(label).toContain('ωt = 90°')
  // Re(i(x + iy)) = −y
  await expectColour([0.1, 0.8], COOL)
  await expectColour([0.1, -0.7], WARM)
  await button('Animate the wave').click()
  await eventually(label).not.toContain('ωt = 90°')
  await button('Stop the wave').click()
  await expectColour([0.8, 0.1], WARM)

  for (const name of ['Isolines', 'Arrows for p', 'Raise the surface']) {
    const before = await drawn()
    await button(name).click()
    await eventually(async () => (await drawn()).differenceFrom(before)).toBeGreaterThan(0.003)
  }
})

test('a click reads the values and adds a probe; a line plots them; the PNG has its legend', async () => {
  await open(`/runs/${runs.square}`)
  const { place, values } = await readingAt([0.6, -0.8])
  expect(gap(place, [0.6, -0.8])).toBeLessThan(0.02)
  expect([values['Re u'], values['Im u']]).toEqual(place)
  expect(values['|p|']).toBe(1.414)
  expect(values['|u − exact|']).toBeLessThan(1e-5)
  await button('Add a probe here').click()
  const probes = async () =>
    Object.values((await app.cli('runs', 'show', runs.square, '--json')).results[0].steps[0].probes)
  await eventually(probes).toMatchObject([{ re: expect.closeTo(place[0], 8), im: expect.closeTo(place[1], 8) }])

  const { bytes } = await app.download(() => button('Save as PNG').click())
  const png = new Pixels(bytes)
  expect(png.width).toBe(2 * (await picture().boundingBox()).width)
  const isIn = (colour) => png.share((pixel, x, y) => x > 0.66 && y > 0.85 && gap(pixel, colour) < 10) > 0
  expect([COOL, NEUTRAL, WARM].map(isIn)).toEqual([true, true, true])
  expect(png.share(isColourful)).toBeGreaterThan(0.1)

  await button('Plot along a line').click()
  const plot = app.page.getByRole('region', { name: 'Plot along a line' })
  await plot.getByLabel('y of B').fill('1')
  // From (−1, 0) to (1, 1): the distance, Re u and |u| at B.
  await eventually(async () => (await csvOf(plot)).at(-1).map(Number)).toEqual(
    [Math.sqrt(5), 1, Math.SQRT2].map((value) => expect.closeTo(value, 6)),
  )
})

test('a slice, a clip and isosurfaces show the inside of a solid', async () => {
  await open(`/runs/${runs.cube}`)
  await button('Mesh edges').click()
  await choose('Field', 'Imaginary part, Im u')
  await eventually(label).toContain('Im u')
  await lockRange(-0.5, 0.5)
  await choose('Cut', 'Slice')
  await expectColour([0.3, 0, 0.2], NEUTRAL)
  await app.page.getByLabel('Plane position').fill('0.6')
  await expectColour([0.3, 0.6, 0.2], WARM)
  expect((await readingAt([0.3, 0.6, 0.2])).values['Im u']).toBe(0.6)
  await picture().press('Escape')

  // The near part is gone, and a cap closes the rest.
  await choose('Cut', 'Clip')
  await eventually(async () => isColourful(await colourAt([-0.8, -1, -0.8]))).toBe(false)
  expect((await readingAt([0.1, 0.6, 0.3])).place[1]).toBe(0.6)
  await picture().press('Escape')

  await choose('Cut', 'No cut')
  await button('Isosurfaces').click()
  await button('Colours and levels').click()
  await app.page.getByLabel('Values of the levels').fill('-0.4')
  await app.page.keyboard.press('Escape')
  await eventually(label).toContain('Isosurface at −0.4')
  const onLevel = await readingAt([0.2, -0.4, 0.1])
  expect(onLevel.values['Im u']).toBe(-0.4)
  expect(onLevel.place[0]).toBeCloseTo(0.2, 1)
})

test('the plane follows its handle, and a probe is hollow for as long as it is hidden', async () => {
  await open(`/runs/${runs.cube}`)
  const { x, y } = await positionOf(CASES.cube.probes.inner)
  const { width, height } = await picture().boundingBox()
  // Between the centre of the marker and its rim.
  const isFilled = async () => Math.max(...(await drawn()).at((x - 3) / width, y / height)) < 70
  expect(await isFilled()).toBe(false)
  await choose('Cut', 'Clip')

  const [from, to] = [await positionOf([0, 0, 0]), await positionOf([0, 0.5, 0])]
  const handle = await app.page.getByTitle('Drag to move the plane').boundingBox()
  const [left, top] = [handle.x + handle.width / 2, handle.y + handle.height / 2]
  const position = async () => Number(await field('Plane position').inputValue())
  await app.page.mouse.move(left, top)
  await app.page.mouse.down()
  await app.page.mouse.move(left + to.x - from.x, top + to.y - from.y)
  expect(await position()).toBeCloseTo(0.5, 1)
  await eventually(isFilled).toBe(true)
  await app.page.mouse.move(left - 400, top + 200)
  await app.page.mouse.up()
  expect(await position()).toBe(-1)
  await eventually(isFilled).toBe(false)
})

test('a threshold says when it leaves nothing, and the keyboard turns the view', async () => {
  await open(`/runs/${runs.cube}`)
  const oblique = await drawn()
  await app.page.getByRole('separator', { name: 'Resize the run panel' }).focus()
  const isFocused = () => picture().evaluate((element) => element === document.activeElement)
  for (let tabs = 0; tabs < 20 && !(await isFocused()); tabs++) await app.page.keyboard.press('Tab')
  await app.page.keyboard.press('z')
  await eventually(async () => (await drawn()).differenceFrom(oblique)).toBeGreaterThan(0.05)
  await picture().press('Enter')
  await app.page.getByRole('heading', { name: '(0, 0, 1) m' }).waitFor()
  await picture().press('Escape')

  await button('Threshold, shrink and time').click()
  await choose('Threshold on', 'Cell size')
  await app.page.getByRole('textbox', { name: 'At most' }).fill('1.7')
  await app.page.keyboard.press('Escape')
  await eventually(label).toContain('Only cells with h ≤ 1.7. Nothing to show')
  expect((await drawn()).share(isColourful)).toBeLessThan(0.01)
})

test('the corner is clean at cells of 1e-5 of the model, and the camera stays as steps change', async () => {
  const { cellSize } = (await app.cli('runs', 'show', runs.corner, '--json')).results[0].steps.at(-1)
  expect(cellSize.min).toBeLessThan(2e-5)
  await open(`/runs/${runs.corner}`)
  await choose('Field', 'Cell size, h')
  await button('Go to the corner').click()
  await app.page.getByRole('menuitem', { name: 'The smallest cells' }).click()
  const expectNotch = () =>
    eventually(async () => {
      const pixels = await drawn()
      const isEmpty = (x, y) => gap(pixels.at(x, y), pixels.at(0.6, 0.8)) < 3 && !isColourful(pixels.at(x, y))
      return [isEmpty(0.9, 0.7), isEmpty(0.9, 0.3), isEmpty(0.1, 0.3), isEmpty(0.1, 0.7)]
    }).toEqual([true, false, false, false])
  await expectNotch()
  await picture().press('Enter')
  const card = app.page.getByRole('region', { name: 'Values at the point' })
  const size = async () => numberIn((await card.getByRole('row', { name: /^h / }).innerText()).split('\t')[1])
  expect((await size()) / cellSize.min).toBeCloseTo(1, 2)

  await app.page.getByRole('slider', { name: 'Step', exact: true }).press('Home')
  await eventually(size).toBeCloseTo(Math.SQRT2, 3)
  await picture().press('Escape')
  await expectNotch()
})

test('compared runs share their camera and colour range, and their difference is a field', async () => {
  await open(`/compare?run=${runs.square}&run=${runs.doubled}`)
  await eventually(async () => [await labelOf(0), await labelOf(1)]).toEqual(
    Array(2).fill('Result: Re u (Pa), from −2.24 to 2.24'),
  )
  await button('Mesh edges').click()
  await eventually(async () => gap(await colourAt([0.8, 0], 0), await colourAt([0.4, 0], 1))).toBeLessThan(5)
  const before = await drawn(1)
  await picture(0).press('+')
  await eventually(async () => (await drawn(1)).differenceFrom(before)).toBeGreaterThan(0.1)
  await picture(1).press('f')

  await app.page.getByRole('radio', { name: 'Difference' }).click()
  await eventually(label).toBe('Result: Re Δu (Pa), from −1 to 1')
  await expectColour([0.97, 0.3], COOL)
  await expectColour([0, 0.3], NEUTRAL)
})

test('in set-up, a face and its line in the list highlight and select each other', async () => {
  await app.open('/')
  const file = app.write('setup.json', { ...CASES.cube, boundaries: { ymin: { type: 'pressure', value: 1 } } })
  await pickFiles(() => button('Open a case').click(), file)
  await eventually(label).toBe('The mesh')
  const [front, side] = [[0.3, -1, 0.6], [1, 0.3, 0.6]] // prettier-ignore
  await eventually(async () => isColourful(await colourAt(front))).toBe(true)
  expect(isColourful(await colourAt(side))).toBe(false)

  const plain = await drawn()
  await row('xmin').hover()
  await eventually(async () => (await drawn()).differenceFrom(plain)).toBeGreaterThan(0.005)
  await picture().click({ position: await positionOf(side) })
  await eventually(() => row('xmax').getAttribute('aria-selected')).toBe('true')

  await button('See inside: hide the near walls').click()
  await picture().click({ position: await positionOf([0.3, 1, 0.2]) })
  await eventually(() => row('ymax').getAttribute('aria-selected')).toBe('true')
})

test('a ring of a few curved cells is round, in set-up and with one colour a cell', async () => {
  const mesh = { shape: 'annulus', inner: 0.4, outer: 1, cells: 1, curved: true }
  const ring = { ...CASES.square, mesh }
  /** The turns, out of 60, at which the picture has the ground's colour at some radius. */
  async function bareTurns(radius: number) {
    const pixels = await drawn()
    const turns = Array.from({ length: 60 }, (_, turn) => (turn * Math.PI) / 30)
    const places = await Promise.all(
      turns.map((turn) => positionOf([radius * Math.cos(turn), radius * Math.sin(turn)])),
    )
    return places.filter(({ shares }) => gap(pixels.at(...shares), pixels.at(0.5, 0.5)) < 6).length
  }
  // Twelve chords would come in to a radius of 0.966.
  const expectRound = () => eventually(async () => [await bareTurns(1.025), await bareTurns(0.985)]).toEqual([60, 0])

  await open(`/runs/${await app.solve(ring)}`)
  await choose('Field', 'Cell size, h')
  await eventually(label).toContain('Cell size')
  await expectRound()
  await app.open('/')
  await pickFiles(() => button('Open a case').click(), app.write('ring.json', ring))
  await eventually(label).toBe('The mesh')
  // Off any boundary, whose halo would cover the ground beside it.
  await app.page.mouse.move(0, 0)
  await expectRound()
})

test('a damaged field is reported, and the step before it does not stay on show', async () => {
  app.tolerate(/net::ERR_|status of 500/)
  await open(`/runs/${runs.corner}`)
  const store = new Store(app.database)
  const { coefficients } = store.steps.find({ run: runs.corner, step: 0 }).arrays
  store.db.prepare('UPDATE pieces SET data = zeroblob(length(data)) WHERE blob = ?').run(coefficients)
  store.close()
  const slider = app.page.getByRole('slider', { name: 'Step', exact: true })
  await slider.press('Home')
  await app.page.getByText(/This cannot be drawn.+damaged/).waitFor()
  expect(await label()).toBe('Result')
  expect((await drawn()).share((pixel, _, y) => y > 0.3 && y < 0.8 && isColourful(pixel))).toBe(0)
  await slider.press('End')
  await eventually(label).toMatch(/^Result: /)
})
