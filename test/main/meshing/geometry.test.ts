import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { loadMesh, rereadMesh } from '../../../src/main/cases/load.ts'
import { openUpload } from '../../../src/main/cases/open.ts'
import { isStillSuited, meshingFor } from '../../../src/main/protocol/meshing.ts'
import { meshWithGmsh } from '../../../src/main/meshing/geometry.ts'
import { includesOf, setsOwnSizes } from '../../../src/main/meshing/includes.ts'
import { IN_MEMORY } from '../../../src/main/store/database.ts'
import { Store } from '../../../src/main/store/store.ts'
import { describeMesh } from '../../../src/solver/mesh/describe.ts'
import { CUBE, measures, read } from '../../solver/formats/support.ts'
import { lacksGmsh, useFolder } from './support.ts'

const { folder, save } = useFolder()
const meshOf = async (path, options) => read({ 'a.msh': (await meshWithGmsh(path, options)).bytes })
const BOX = 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 100, 50, 50};'

/** Six loose bilinear faces for each cube, from its lowest corner and its side, in units of 10 mm. */
function igesCubes(...cubes) {
  const line = (text, section, number) => text.padEnd(72) + section + `${number}`.padStart(7)
  const fields = (...values) => values.map((value) => `${value}`.padStart(8)).join('')
  const faces = cubes.flatMap(([lowest, side]) =>
    ['0132', '4576', '0145', '1256', '2367', '3074'].map((corners) =>
      [...corners].map((at) => CUBE[at].map((x, axis) => lowest[axis] + side * x)),
    ),
  )
  const parameters = faces.flatMap((corners, face) =>
    [
      '128,1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,',
      `${corners.flat().map((x) => `${10 * x}.`)},`,
      '0.,1.,0.,1.;',
    ].map((text, row) => line(text.padEnd(64) + fields(2 * face + 1), 'P', 3 * face + row + 1)),
  )
  return [
    line('A cube', 'S', 1),
    line('1H,,1H;,1Ha,1Ha,1Ha,1Ha,32,38,6,308,15,1Ha,1.,2,2HMM,1,1.,', 'G', 1),
    line('15H20200101.000000,1.E-6,10.,1Ha,1Ha,11,0,15H20200101.000000;', 'G', 2),
    ...faces.flatMap((_, face) => [
      line(fields(128, 3 * face + 1, 0, 0, 0, 0, 0, 0, '00000000'), 'D', 2 * face + 1),
      line(fields(128, 0, 0, 3, 0, '', '', '', 0), 'D', 2 * face + 2),
    ]),
    ...parameters,
    line(`S      1G      2D${`${2 * faces.length}`.padStart(7)}P${`${parameters.length}`.padStart(7)}`, 'T', 1),
    '',
  ].join('\n')
}

test('the cell size follows the shortest wavelength, the order and the unit', () => {
  const problem = { mesh: { file: 'a.geo', unit: 'mm' }, frequency: [1000, 100], order: 4, medium: { speed: 300 } }
  expect(meshingFor(problem)).toMatchObject({ cellSize: expect.closeTo(50, 9), unit: 'mm' })
  const regions = { foam: { speed: '120 + 90*i' }, graded: { speed: '300 + x' } }
  expect(meshingFor({ ...problem, regions }).cellSize).toBeCloseTo(25, 9)
})

test('a region given by a preset or a flow resistivity sets the cell size too', () => {
  const sizeOf = (media) => meshingFor({ mesh: { file: 'a.geo' }, frequency: 1000, order: 5, ...media }).cellSize
  const inAir = 0.3432 / 4
  expect(sizeOf({ medium: { preset: 'water' }, regions: { bubble: { preset: 'air' } } })).toBeCloseTo(inAir, 12)
  // At σ = 1000 f, Miki's wavenumber is 8.81 − 11.41i times that of air.
  expect(sizeOf({ regions: { wool: { flowResistivity: 1e6 } } })).toBeCloseTo(inAir / Math.hypot(8.81, 11.41), 12)
})

test('mesh.size takes the place of the wavelength', () => {
  const sizeAt = (frequency) => meshingFor({ mesh: { file: 'a.geo', size: 0.3 }, frequency }).cellSize
  expect([sizeAt(10), sizeAt(10_000)]).toEqual([0.3, 0.3])
})

test.each([
  ['waves that its cells resolve', {}, { cellSize: 9 }, true],
  ['shorter waves', {}, { cellSize: 5 }, false],
  ['nearly the waves that set its cells', { cellSize: 6 }, { cellSize: 5.5 }, true],
  ['far longer waves than those', { cellSize: 6 }, { cellSize: 20 }, false],
  ['longer waves, if its shape set the cells', { cellSize: 50 }, { cellSize: 500 }, true],
  ['another chosen size', { cellSize: 6, isSizeChosen: true }, { cellSize: 6.1, isSizeChosen: true }, false],
  ['straight cells', { cellSize: 6 }, { cellSize: 6, isStraight: true }, false],
])('whether a mesh with edges of up to 10 suits %s', (_, made, wanted, suits) => {
  expect(isStillSuited(made, wanted, 10)).toBe(suits)
})

test.each([
  ['Point(1) = {0, 0, 0, h};', true],
  ['MeshSize{ PointsOf{ Volume{1}; } } = 2;', true],
  ['Characteristic Length {1} = 2;', true],
  ['Extrude {0, 0, 1} { Surface{1}; Layers{4}; }', true],
  ['Mesh.MeshSizeFromCurvature = 20;', true],
  ['Point(1) = {0, 0, 0}; Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMax = 1;', false],
  ['// Transfinite Curve{1} = 3;\nPhysical Surface("Layers") = {1};', false],
])('whether %j sets its own sizes', (script, isOwn) => {
  save('inner.geo', script)
  expect(setsOwnSizes(save('outer.geo', 'Include "inner.geo";'))).toBe(isOwn)
})

test('mesh.size for a file that is a mesh already gets a warning', async () => {
  const path = join(import.meta.dirname, '../../e2e/fixtures/bend.msh')
  expect((await loadMesh(path, { size: 0.1 })).warnings).toEqual([
    expect.stringMatching(/no effect.*bend.msh is a mesh/),
  ])
})

test('a .geo file is not run without consent', async () => {
  const path = save('touch.GEO', 'Printf("ran") > "ran.txt";\n')
  await expect(meshWithGmsh(path)).rejects.toThrow(/^touch.GEO: .*consent/)
  expect(existsSync(join(folder, 'ran.txt'))).toBe(false)
})

test('without Gmsh, the message says how to get it', async () => {
  vi.stubEnv('PATH', folder)
  onTestFinished(() => vi.unstubAllEnvs())
  await expect(meshWithGmsh(save('a.step', ''))).rejects.toThrow(/not on PATH.*gmsh\.info/)
})

test('the files that a script reads are found through its includes, and not in its comments or strings', () => {
  const paths = ['sizes.txt', 'solid.step', 'other.step'].map((name) => save(name, ''))
  save('unread.geo', '')
  save('sizes.txt', `a() = ShapeFromFile( "solid.step" ); Include "reader.geo"; Merge 'other.step';`)
  const script = `// Include "unread.geo";\n/* Merge "unread.geo"; */ Printf("Merge 'unread.geo' //"); Include "sizes.txt";
    Merge "absent.step"; Save "unread.geo";`
  expect(includesOf(save('reader.geo', script))).toEqual(paths)
})

describe.skipIf(lacksGmsh)('with Gmsh', () => {
  test('a .geo file keeps its names under any path, and takes the cell size', async () => {
    save('box.geo', `${BOX}\n`)
    const path = save("-pièce '1'; $(x).geo", 'Include "box.geo";\nPhysical Surface("entrée") = {1}; Mesh 3;')
    const { mesh } = await meshOf(path, { allowScript: true, cellSize: 8 })
    expect(describeMesh(mesh)).toMatchObject({
      measure: expect.closeTo(250_000, 4),
      boundaries: [{ name: 'entrée', measure: expect.closeTo(2500, 6) }],
    })
    expect(describeMesh(mesh).cellSize.max).toBeLessThan(20)
  })

  test('a stored script is meshed again with what it included, when the originals have gone', async () => {
    mkdirSync(join(folder, 'model/scripts'), { recursive: true })
    execFileSync('gmsh', [save('solid.geo', `${BOX}\n`), '-0', '-o', join(folder, 'model/solid.step')])
    save('model/common.geo', 'SetFactory("OpenCASCADE"); Merge "solid.step";\n')
    const stored = await loadMesh(save('model/scripts/main.geo', 'Include "../common.geo";\n'), { allowScripts: true })
    rmSync(join(folder, 'model'), { recursive: true })

    const problem = { mesh: { file: 'main.geo', unit: 'mm' }, frequency: 10_000 }
    const again = await rereadMesh(stored, stored.files, { allowScripts: true, problem })
    expect(again.info.measure).toBeCloseTo(250_000, 4)
    expect(again.info.cells).toBeGreaterThan(stored.info.cells)
    expect(again.files.slice(1)).toEqual(stored.files.slice(1))
  })

  test('of several uploaded scripts, the one that includes the others is meshed', async () => {
    const store = new Store(IN_MEMORY)
    onTestFinished(() => store.close())
    const form = new FormData()
    form.append('file', new File([`${BOX}\n`], 'box.geo'))
    form.append('file', new File(['Include "box.geo";\nPhysical Surface("inlet") = {1};\n'], 'named.geo'))
    form.append('options', JSON.stringify({ allowScripts: true }))
    const upload = new Response(form)
    const opened = await openUpload(store, save('form', await upload.bytes()), upload.headers.get('content-type'))
    expect(opened.mesh).toMatchObject({ name: 'named.geo', info: { boundaries: [{ name: 'inlet' }] } })
  })

  test('a STEP assembly is joined, named and converted to the unit asked for', async () => {
    const source = save('two.geo', `${BOX} Box(2) = {100, 0, 0, 60, 30, 30};\n`)
    execFileSync('gmsh', [source, '-0', '-o', join(folder, 'two.step')])
    const text = readFileSync(join(folder, 'two.step'), 'utf8').replace(
      /Open CASCADE STEP translator [\d.]+ 1\.2/g,
      'foam 5%s',
    )
    const path = save('Two.Stp', text)
    const { mesh, warnings } = await meshOf(path, { unit: 'cm' })
    expect(measures(mesh).regions).toEqual({ 1: 250, 'foam 5%s': 54 })
    expect(warnings).toEqual([])
    expect(await meshWithGmsh(path)).toMatchObject({ unit: 'mm' })
  })

  test('the loose faces of an IGES file are sewn into a solid', async () => {
    expect(measures((await meshOf(save('cube.igs', igesCubes([[0, 0, 0], 1])), { unit: 'cm' })).mesh).measure).toBe(1)
  })

  test('the shells of an IGES file are bodies or cavities, by what they lie in', async () => {
    const cubes = igesCubes([[0, 0, 0], 4], [[1, 1, 1], 1], [[6, 0, 0], 2]) // prettier-ignore
    const { mesh } = await meshOf(save('cubes.igs', cubes), { unit: 'cm', cellSize: 2, isSizeChosen: true })
    expect(describeMesh(mesh).regions.map(({ measure }) => +measure.toFixed(9))).toEqual([64 - 1, 8])
  })

  test('a script under the name of a CAD file is not run', async () => {
    const path = save('script.Step', `Printf("ran") > "${join(folder, 'ran.txt')}";\n`)
    await expect(meshWithGmsh(path)).rejects.toThrow(/Gmsh could not mesh it/)
    expect(existsSync(join(folder, 'ran.txt'))).toBe(false)
  })

  test('no file of options is run for CAD, neither beside it nor in the home of Gmsh', async () => {
    const path = join(folder, 'plain.step')
    execFileSync('gmsh', [save('plain.geo', `${BOX}\n`), '-0', '-o', path])
    for (const name of ['plain.step.opt', '.gmsh-options', '.gmshrc'])
      save(name, `Printf("ran") > "${join(folder, 'ran.txt')}";\n`)
    for (const variable of ['HOME', 'GMSH_HOME']) vi.stubEnv(variable, folder)
    onTestFinished(() => vi.unstubAllEnvs())
    await meshWithGmsh(path, { cellSize: 100, isSizeChosen: true })
    expect(existsSync(join(folder, 'ran.txt'))).toBe(false)
  })

  test('stale options are passed over, and an error that may lose a part is flagged', async () => {
    execFileSync('gmsh', [save('kept.geo', `${BOX}\n`), '-0', '-o', join(folder, 'kept.brep')])
    save(
      'kept.brep.opt',
      'General.NoLongerThere = 2;\nView[3].Visible = 1;\nGeneral.Color.Gone = {1, 2, 3};\n'.repeat(10),
    )
    const meshedWith = (line) => loadMesh(save('stale.geo', `Merge "kept.brep";\n${line}\n`), { allowScripts: true })
    expect(await meshedWith('')).toMatchObject({ warnings: [], info: { measure: expect.closeTo(250_000, 4) } })
    expect((await meshedWith('Mesh.MeshSizeMaks = 1;')).warnings).toEqual([
      expect.stringMatching(/ignored.*MeshSizeMaks/),
    ])
    for (const [line, cause] of [
      ['Box(2) = {0, 0, 0, 1, 1,;', /syntax error/],
      ['Include "absent.geo";', /absent.geo/],
    ])
      expect((await meshedWith(line)).warnings.join()).toMatch(new RegExp(`may be missing.*${cause.source}`))
  })

  test('flat faces get the mesh that Gmsh gives them unasked, and mesh.size may make it coarser', async () => {
    const path = save('flat.geo', `${BOX}\n`)
    execFileSync('gmsh', [path, '-3', '-o', join(folder, 'flat.msh')])
    const [own, gmsh] = [await loadMesh(path, { allowScripts: true }), await loadMesh(join(folder, 'flat.msh'))]
    expect(own.mesh).toMatchObject({ cells: gmsh.mesh.cells })
    expect(own.mesh.curvature).toBeUndefined()
    const coarse = await meshOf(path, { allowScript: true, cellSize: 40, isSizeChosen: true })
    expect(describeMesh(coarse.mesh).cells).toBeLessThan(own.info.cells / 4)
  })

  test('faults and a wrong unit are refused', async () => {
    const allowScript = true
    await expect(meshWithGmsh(save('bad.geo', 'Line(1) = {1,;\n'), { allowScript })).rejects.toThrow(/syntax error/)
    await expect(meshWithGmsh(save('big.geo', BOX), { allowScript, cellSize: 0.05, unit: 'm' })).rejects.toThrow(
      /100 m across.*Check mesh.unit/,
    )
  })
})
