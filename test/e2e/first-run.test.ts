import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readMesh } from '../../src/solver/formats/read-mesh.ts'
import { eventually, useWorkbench } from './harness.ts'
import { isColourful, Pixels } from './pixels.ts'
import { numberIn, userOf } from './user.ts'

// One story, in order: from a Gmsh file to a result that is still there after a restart.
const app = useWorkbench()
const user = userOf(app)
const BEND = join(import.meta.dirname, 'fixtures/bend.msh')
let steps

const isBlue = ([red, , blue]) => blue > red + 70
const isGreen = ([red, green, blue]) => green > red + 50 && green > blue + 20

test('an imported mesh shows its size, cells and groups at once', async () => {
  await app.open()
  await user.pickFiles(() => user.press(/Import a mesh/), BEND)
  expect(await user.fact('Size')).toBe('2 × 2 × 0.5 m')
  expect(await user.fact('Cells')).toBe('152 tetrahedra')
  expect(await user.fact('Groups')).toBe('3 boundaries, 1 region')
  await eventually(() => user.fact('Unknowns')).toMatch(/\d/)
  expect(await app.page.getByText(/^\s*Nothing/).allInnerTexts()).toEqual([expect.stringContaining('Click a boundary')])
  expect((await user.pixels()).share(isBlue)).toBeLessThan(0.001)
})

test('conditions are assigned from the list or the picture, and colour their faces', async () => {
  await user.row('Boundaries').click()
  for (const key of ['ArrowDown', 'Enter']) await app.page.keyboard.press(key)
  await app.page.keyboard.type('Port')
  expect(await user.field('Incident wave').inputValue()).toBe('1')
  await user.sees('amplitudes are peak values')

  const picture = await user.drawn()
  const { width, height } = await picture.boundingBox()
  await picture.click({ position: { x: 0.18 * width, y: 0.6 * height } })
  await eventually(() => user.row('outlet').getAttribute('aria-selected')).toBe('true')
  await user.choose('Condition', 'Absorbing')

  await user.row('Frequency').click()
  await eventually(async () => isGreen((await user.pixels()).at(0.16, 0.6))).toBe(true)
  const pixels = await user.pixels()
  expect(pixels.share((pixel, x) => isBlue(pixel) && x > 0.7)).toBeGreaterThan(0.02)
  expect(pixels.share((pixel, x) => isGreen(pixel) && x > 0.4)).toBe(0)
})

test('the size of the problem is known before it is run', async () => {
  await user.field('Frequency').fill('100')
  await user.row('Solver').click()
  await user.choose('Order m', '2')
  // 152 cells, u and three components of p, and ten quadratics for each.
  await eventually(() => user.fact('Unknowns')).toBe('6,080')
  const longestEdge = 0.799
  expect(numberIn(await user.fact('Cells per wavelength'))).toBeCloseTo(3.432 / longestEdge, 1)
  expect(await user.fact('Memory')).toMatch(/^\d+ MB$/)
})

test('the adaptive loop refines the mesh at the re-entrant edge', async () => {
  await user.row('Adaptive loop').click()
  await user.tick('Refine the mesh and solve again')
  await user.field('Most steps').fill('4')
  await user.press('Run')
  await user.status('Done')
  await user.tab('Steps')
  steps = await user.table('Steps')
  expect(steps).toHaveLength(5)
  expect(steps[0].Unknowns).toBe('6,080')
  expect(numberIn(steps[4]['Expected error'])).toBeLessThan(numberIn(steps[0]['Expected error']) / 2)

  const { bytes } = await app.download(async () => {
    await user.press('Export')
    await user.menuItem(/for Gmsh/)
  })
  const [before, after] = [readFileSync(BEND), bytes].map((bytes) => {
    const { coordinates } = readMesh({ name: 'mesh.msh', bytes }).mesh
    const radii = Array.from({ length: coordinates.length / 3 }, (_, v) =>
      Math.hypot(coordinates[3 * v], coordinates[3 * v + 1]),
    )
    return { near: radii.filter((r) => r < 0.45).length, far: radii.filter((r) => r > 0.9).length }
  })
  expect(after.near).toBeGreaterThan(4 * before.near)
  expect(after.far).toBeLessThan(1.2 * before.far)
})

test('the picture of each step shows it too', async () => {
  /** The share of the middle of the picture, and of its right, that the mesh's edges darken. */
  async function edges() {
    const withEdges = await user.pixels()
    await user.press('Mesh edges')
    await eventually(async () => (await user.pixels()).differenceFrom(withEdges)).toBeGreaterThan(0)
    const plain = await user.pixels()
    await user.press('Mesh edges')
    const darkened = (from, to) =>
      withEdges.share((pixel, x, y) => x > from && x < to && plain.at(x, y)[1] - pixel[1] > 15)
    return { corner: darkened(0.46, 0.54), end: darkened(0.68, 0.76) }
  }
  await user.drawn()
  const last = await edges()
  const shown = await user.picture(/./).getAttribute('aria-label')
  await app.page.getByRole('slider', { name: 'Step' }).press('Home')
  await eventually(() => user.picture(/./).getAttribute('aria-label')).not.toBe(shown)
  const first = await edges()
  expect(last.corner / first.corner).toBeGreaterThan(1.4)
  expect(last.end / first.end).toBeLessThan(1.2)

  await user.press('Replay the steps')
  await user.sees('Step 4 of 4')
})

test('the run and the draft are there after a restart', async () => {
  await app.restart()
  const recent = app.page.getByRole('list', { name: 'Recent runs' })
  expect(new Pixels(await recent.locator('img').screenshot()).share(isColourful)).toBeGreaterThan(0.1)
  await recent.getByRole('link', { name: /bend/ }).click()
  await user.tab('Steps')
  expect(await user.table('Steps')).toEqual(steps)

  const whole = await user.pixels()
  await user.choose('Cut', 'Slice')
  await eventually(async () => (await user.pixels()).share(isColourful)).toBeLessThan(0.7 * whole.share(isColourful))
  expect((await user.pixels()).share(isColourful)).toBeGreaterThan(0.01)

  const vtu = await app.download(async () => {
    await app.page.keyboard.press('ControlOrMeta+e')
    await user.menuItem(/Field of one step/)
  })
  expect(vtu.bytes.toString('latin1')).toContain(`NumberOfCells="${numberIn(steps[4].Cells)}"`)

  await user.go('Set up')
  expect(await user.row('inlet').innerText()).toContain('Port, 1 Pa')
  await eventually(() => user.fact('Unknowns')).toBe('6,080')
})
