import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { writeGmsh } from '../../src/solver/formats/write-gmsh.ts'
import { buildShape } from '../../src/solver/problem/shapes.ts'
import { caseSchema } from '../../src/solver/problem/case.ts'
import { parseCase } from '../../src/solver/problem/parse-case.ts'
import { duct, ONE_PASCAL_DB } from './duct.ts'
import { eventually, useWorkbench } from './harness.ts'
import { isColourful, pixelsOf } from './pixels.ts'
import { ROOT } from './server.ts'
import { numberIn, userOf } from './user.ts'

const app = useWorkbench()
const user = userOf(app)

const strip = (from, to) => buildShape({ shape: 'box', min: [from, 0], max: [to, 100], cells: [4, 1] })
const writeMesh = (name, mesh) =>
  app.write(name, Buffer.concat([...writeGmsh({ ...mesh, boundaries: [], regions: [] })]))
const save = () => app.download(() => app.page.keyboard.press('ControlOrMeta+s'))

test('the start screen has every example, with a picture, and opens one', async () => {
  await app.open()
  const cards = app.page.getByRole('list', { name: /^Examples/ }).getByRole('button')
  const files = readdirSync(join(ROOT, 'resources/examples')).filter((name) => name.endsWith('.yaml'))
  await eventually(() => cards.count()).toBe(files.length)
  expect(await cards.locator('img').count(), 'Run scripts/make-pictures.ts for a new example.').toBe(files.length)
  expect((await pixelsOf(cards.first())).share(isColourful)).toBeGreaterThan(0.05)
  await user.press(/Plane wave in a square/)
  expect(await user.field('Name').inputValue()).toBe('Plane wave in a square')
  await eventually(() => user.fact('Unknowns')).toMatch(/\d/)
})

test('a dropped mesh with no groups gets patches, and its saved case runs from the command line', async () => {
  await user.drop(writeMesh('pipe.msh', strip(0, 500)))
  await user.sees('Check mesh.unit')
  await user.option('mm')
  expect(await user.fact('Size')).toBe('500 × 100 mm')

  await user.row('Frequency').click()
  const plain = await user.pixels()
  await user.row('patch4').hover()
  const changedAtRight = (pixel, x, y) => x > 0.9 && Math.abs(pixel[0] - plain.at(x, y)[0]) > 16
  await eventually(async () => (await user.pixels()).share(changedAtRight)).toBeGreaterThan(0.001)
  for (const [patch, name] of Object.entries({ patch1: 'inlet', patch4: 'outlet' })) {
    await user.row(patch).click()
    await user.choose('Condition', 'Port')
    await user.field('Name of the patch').fill(name)
    await user.field('Name of the patch').press('Enter')
    await user.row(name).waitFor()
  }
  await user.row('Probes').click()
  await user.press('Add a probe')

  const files = unzipSync((await save()).bytes)
  const [casePath] = Object.entries(files)
    .map(([name, bytes]) => app.write(name, bytes))
    .filter((path) => path.endsWith('.yaml'))
  const [{ frequency, wavenumber, steps }] = (await app.cli('solve', casePath, '--no-save', '--json')).results
  expect(frequency).toBe(500)
  expect(steps[0].probes.P1.spl).toBeCloseTo(ONE_PASCAL_DB, 1)
  expect(steps[0].probes.P1.im).toBeCloseTo(-Math.sin(0.25 * wavenumber), 2)
})

test('a value is checked as it is typed, and undone and redone', async () => {
  await user.row('inlet').click()
  const incident = user.field('Incident wave')
  await incident.fill('2*exp(i*kk)')
  expect(await app.page.getByRole('form').getByRole('alert').innerText()).toContain('"kk"')
  expect(await user.button('Run').isDisabled()).toBe(true)

  await user.row('inlet').press('Home')
  await user.press('Show')
  await incident.press('ControlOrMeta+z')
  expect(await incident.inputValue()).toBe('1')
  await eventually(() => user.button('Run').isEnabled()).toBe(true)
  await user.press('Redo')
  expect(await incident.inputValue()).toBe('2*exp(i*kk)')
})

test('parts that only touch are offered a merge, and an import can be undone', async () => {
  const [left, right] = [strip(0, 100), strip(100, 200)]
  const coordinates = Float64Array.of(...left.coordinates, ...right.coordinates)
  const cells = Uint32Array.of(...left.cells, ...right.cells.map((vertex) => vertex + left.coordinates.length / 2))
  await user.drop(writeMesh('halves.msh', { dim: 2, coordinates, cells }))
  await eventually(() => user.fact('Groups')).toMatch(/^8 boundaries/)
  await user.press('Merge the coincident nodes')
  await eventually(() => user.fact('Groups')).toMatch(/^4 boundaries/)
  expect(await user.button('Merge the coincident nodes').count()).toBe(0)
  await app.page.keyboard.press('ControlOrMeta+z')
  await app.page.keyboard.press('ControlOrMeta+z')
  await user.row('inlet').waitFor()
})

test('a broken mesh is refused with its cause, and a script is asked about first', async () => {
  app.tolerate(/status of 400/)
  await user.drop(app.write('broken.msh', '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 3'))
  const dialog = app.page.getByRole('dialog')
  expect(await dialog.innerText()).toMatch(/Cannot open broken.msh\s+Line 5: .+\s+Nothing was changed/)
  await user.press('Close')

  await user.drop(join(import.meta.dirname, 'fixtures/bend.geo'))
  expect(await dialog.innerText()).toContain('A script can run any command')
  await app.page.keyboard.press('Escape')
  await dialog.waitFor({ state: 'detached' })
  expect(await user.row('Case').innerText()).toContain('pipe')
})

test.skipIf(spawnSync('gmsh', ['--version']).status !== 0)(
  'a script that is agreed to is meshed, for the frequency',
  async () => {
    await user.drop(join(import.meta.dirname, 'fixtures/bend.geo'))
    await user.press('Run and mesh')
    await eventually(() => user.fact('Size')).toBe('2 × 2 × 0.5 m')
    const cells = async () => numberIn(await user.fact('Cells'))
    const before = await cells()
    await user.row('Frequency').click()
    await user.field('Frequency').fill('400')
    await user.row('Mesh').click()
    await eventually(cells).toBeGreaterThan(2 * before)
    // After a reload the script has to be agreed to again.
    await app.page.reload()
    await user.field('Largest cell').fill('0.6')
    await user.press('Mesh again')
    await user.press('Run and mesh')
    await eventually(cells).toBe(before)
  },
)

test('a case that comes without its mesh asks for it, and points at a name that the mesh lacks', async () => {
  app.tolerate(/status of 400/)
  const boundaries = { Inlet: { type: 'port', incident: 1 }, exit: { type: 'port' } }
  await user.drop(app.write('lonely.json', { mesh: { file: 'bend.msh' }, frequency: 50, boundaries }))
  await user.pickFiles(() => user.press('Choose the mesh…'), join(import.meta.dirname, 'fixtures/bend.msh'))
  await user.sees('the mesh has no boundary of that name')
  expect(await user.row('inlet').innerText()).toContain('Port, 1 Pa')
  await user.row('exit').click()
  await user.press('Remove it from the case')
  await eventually(() => user.fact('Unknowns')).toMatch(/\d/)
})

test('every key of a case is set from the forms', async () => {
  app.tolerate(/status of 400/)
  const fill = async (section, values) => {
    await user.row(section).click()
    for (const [name, text] of Object.entries(values)) await user.field(name).fill(text)
  }
  await user.drop(app.write('duct.json', duct({ probes: undefined })))
  await user.row('xmax').waitFor()
  await fill('Case', { Name: 'All keys', Description: 'Two\nlines' })
  await fill('Mesh', { 'To (m) x': '2,5', 'Divisions y': '3', Refine: '1' })
  await fill('Medium', { 'Density ρ': '1.1' })
  await user.choose('Fluid', 'Water')
  await fill('domain', { 'Sound speed c': '280 + 40*i', 'Flow resistivity': '8000' })
  await user.row('ymin').click()
  await user.choose('Condition', 'Absorbing')
  await fill('ymin', { 'Data g': 'i*k', 'Admittance β': '0.5', Radius: '3' })
  await user.row('ymax').click()
  await user.choose('Condition', 'Impedance')
  await user.pickFiles(() => user.press('Load a CSV file…'), app.write('z.csv', 'Hz;Re;Im\n50;400,5;-20\n400;380;10\n'))
  await user.sees('2 rows, 50 to 400 Hz')
  await fill('Sources', { 'Source f': 'x*y', 'Exact u': 'exp(-i*k*x)' })
  await user.press('Add a source')
  await user.tick('Scatter a plane wave')
  await fill('Sources', { 'S1 y': '0.2', Flow: '1e-4', 'Direction y': '1', Amplitude: '2' })
  await user.row('Open space').click()
  await user.choose('Layer', 'Inside the bounding box')
  await user.tick('Report the directivity')
  await fill('Open space', { Thickness: '0.05', Every: '5' })
  await user.row('Probes').click()
  await user.press('Add a probe')
  await user.row('Solver').click()
  await user.option('Iterative')
  await user.option('Curves only')
  await user.row('Adaptive loop').click()
  await user.tick('Refine the mesh and solve again')
  await fill('Adaptive loop', { 'Fraction λ': '0.6', Tolerance: '0.5', 'Most unknowns': '2,000,000' })
  await user.option('Every cell')
  await user.row('Frequency').click()
  await user.choose('Solve at', 'A range')
  await fill('Frequency', { From: '100', To: '300', Step: '50' })

  const saved = parseCase((await save()).bytes, 'saved.yaml')
  expect(saved).toEqual({
    name: 'All keys',
    description: 'Two\nlines',
    mesh: { shape: 'box', min: [0, 0], max: [2.5, 0.25], cells: [8, 3], refine: 1 },
    frequency: { from: 100, to: 300, step: 50 },
    order: 5,
    medium: { preset: 'water', density: 1.1 },
    regions: { domain: { speed: '280 + 40*i', flowResistivity: 8000 } },
    boundaries: {
      ...duct().boundaries,
      ymin: { type: 'absorbing', value: 'i*k', admittance: 0.5, radius: 3 },
      ymax: {
        type: 'impedance',
        table: [
          [50, 400.5, -20],
          [400, 380, 10],
        ],
      },
    },
    source: 'x*y',
    exact: 'exp(-i*k*x)',
    monopoles: { S1: { at: [1.25, 0.2], volumeVelocity: 1e-4 } },
    incident: { direction: [1, 1], amplitude: 2 },
    pml: { thickness: 0.05 },
    farField: { step: 5 },
    probes: { P1: [1.25, 0.125] },
    adapt: { tolerance: 0.005, steps: 10, fraction: 0.6, maxUnknowns: 2e6, marking: 'uniform' },
    solver: 'iterative',
    keep: 'curves',
  })
  await user.choose('Solve at', 'A wavenumber')
  const { wavenumber } = parseCase((await save()).bytes, 'saved.yaml')
  expect(wavenumber).toBeCloseTo((2 * Math.PI * 100) / 1482, 5)
  // `$schema` is a hint to editors, and sets nothing.
  expect(Object.keys({ ...saved, wavenumber, $schema: 0 }).sort()).toEqual(Object.keys(caseSchema.shape).sort())

  // These keys do not all go together, and the forecast's refusals are tolerated in this test only.
  await user.drop(app.write('duct.json', duct()))
  await eventually(() => user.fact('Unknowns')).toBe('2,016')
})

test('the theme and the sizes of the panels are remembered', async () => {
  const handle = app.page.getByRole('separator', { name: 'Resize the model panel' })
  const { x, y } = await handle.boundingBox()
  await app.page.mouse.move(x, y + 100)
  await app.page.mouse.down()
  await app.page.mouse.move(200, y + 100)
  await app.page.mouse.up()
  await user.option('Dark theme')
  await eventually(() =>
    app.page.evaluate(async () => (await (await fetch(`/api/settings${location.search}`)).json()).theme),
  ).toBe('dark')
  await app.open('/setup')
  expect((await handle.boundingBox()).x).toBe(200)
  expect(Math.max(...(await pixelsOf(app.page.getByRole('tree'))).at(0.5, 0.99))).toBeLessThan(50)
})
