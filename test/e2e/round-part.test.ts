import { expect, test } from 'vitest'
import { writeGmsh } from '../../src/solver/formats/write-gmsh.ts'
import { straightened } from '../../src/solver/mesh/curvature.ts'
import { buildShape } from '../../src/solver/problem/shapes.ts'
import { lacksGmsh, useFolder } from '../main/meshing/support.ts'
import { eventually, useWorkbench } from './harness.ts'
import { numberIn, userOf } from './user.ts'

const app = useWorkbench()
const user = userOf(app)
const { saveCad } = useFolder()

const CHAMBER = `Cylinder(1) = {0, 0, 0, 700, 0, 0, 25}; Cylinder(2) = {200, 0, 0, 300, 0, 0, 80};
  BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};`
/** At 280 Hz, by standard elements in FEniCSx, graded towards the corners until two orders agreed. */
const LOSS = 14.292
/** The numbers of the faces at the ends of the pipes. */
const [INLET, OUTLET] = ['3', '7']

const cells = async () => numberIn(await user.fact('Cells'))

test.skipIf(lacksGmsh)('a STEP file of a round chamber is meshed coarsely, and adapted to its true loss', async () => {
  await app.open()
  await user.drop(saveCad('chamber.step', CHAMBER))
  await eventually(() => user.fact('Shape')).toMatch(/curved cells, of order 4/)
  expect(await user.fact('Size')).toBe('700 × 160 × 160 mm')
  const coarse = await cells()
  expect(coarse).toBeLessThan(2000)
  await user.drawn()

  await user.field('Largest cell').fill('25')
  await user.sees('again, to suit')
  await eventually(cells).toBeGreaterThan(1.5 * coarse)
  await user.field('Largest cell').fill('')
  await eventually(cells).toBe(coarse)

  await user.row('Frequency').click()
  await user.field('Frequency').fill('280')
  for (const face of [INLET, OUTLET]) {
    await user.row(face).click()
    await user.choose('Condition', 'Port')
  }
  await user.row('Adaptive loop').click()
  await user.tick('Refine the mesh and solve again')
  await user.field('Tolerance').fill('0.7')
  await user.press('Run')
  await user.status('Done')
  await user.drawn()

  expect(Math.abs(numberIn(await user.fact('Transmission')) - LOSS)).toBeLessThan(0.1)
  const { verdict, results } = await app.cli('runs', 'show', user.runId(), '--json')
  expect(verdict).toBe('accurate')
  expect(results[0].steps.length).toBeGreaterThan(1)
})

test('a faceted mesh is offered curved walls, before its run and after it', async () => {
  const boundaries = { inner: { type: 'velocity', value: 1 }, outer: { type: 'absorbing' } }
  const ring = straightened(buildShape({ shape: 'annulus', cells: 2 }))
  await app.open()
  await user.drop(
    app.write('ring.json', { mesh: { file: 'ring.msh' }, frequency: 50, boundaries }),
    app.write('ring.msh', Buffer.concat([...writeGmsh(ring)])),
  )
  await user.row('Mesh').click()
  await eventually(() => user.fact('Shape')).toBe('straight cells')
  await user.button('Curve the walls').waitFor()

  await user.press('Run')
  await user.status('Done')
  const card = app.page.getByRole('group', { name: 'Expected error' })
  await eventually(() => card.innerText()).toMatch(/\+ [\d.]+% from the shape/)
  expect(await app.cli('runs', 'show', user.runId())).toMatch(/straight cells[^]*shape of the walls causes an error/)
  await user.press('Curve the walls')
  await eventually(() => user.fact('Shape')).toMatch(/curved cells, of order/)
  await user.button('Curve the walls').waitFor({ state: 'detached' })
})
