import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { inflateSync } from 'node:zlib'
import { describe, expect, onTestFinished, test } from 'vitest'
import { unknownCount } from '../../../src/solver/least-squares/unknowns.ts'
import { entryOf } from '../../../src/solver/complex.ts'
import { pointValues } from '../../../src/solver/space/point-values.ts'
import { CellMap } from '../../../src/solver/mesh/cell-map.ts'
import { lagrangeNodes } from '../../../src/solver/formats/elements/vtk-order.ts'
import { writeGmsh } from '../../../src/solver/formats/write-gmsh.ts'
import { writePvd } from '../../../src/solver/formats/write-pvd.ts'
import { writeVtu } from '../../../src/solver/formats/write-vtu.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { basisSize } from '../../../src/solver/element/basis.ts'
import { functionCount } from '../../../src/solver/space/space.ts'
import { quarterRing } from '../mesh/curved.ts'
import { irregularBox, randomNumbers, range } from '../mesh/support.ts'
import { HAS_GMSH, runGmsh } from './curved-support.ts'
import { bytesOf, canonical, measures, read } from './support.ts'

const AWKWARD_NAME = `é <b a='1'>&amp; "x" $(y)`

function randomStep(dim, order, cellsASide = 2) {
  const random = randomNumbers(order)
  const box = irregularBox(dim, cellsASide, random)
  const cells = cellCount(box)
  const mesh = {
    ...box,
    boundaries: [...box.boundaries, { ...box.boundaries[0], name: AWKWARD_NAME }],
    levels: Uint8Array.from(range(cells), (cell) => cell % 5),
  }
  const coefficients = new Float64Array(2 * unknownCount(dim, cells, order)).map(() => random() - 0.5)
  return { field: { mesh, order, coefficients }, indicators: Float64Array.from(range(cells), (cell) => cell ** 2) }
}

/** Decodes one array of a VTU file without the project's reader. */
function arrayOf(text, name, Type = Float64Array) {
  const [, line] = new RegExp(`Name="${name}"[^>]*>\\n(.*)`).exec(text)
  const blocks = Number(Buffer.from(line.slice(0, 12), 'base64').readBigUInt64LE())
  const split = 4 * Math.ceil((8 * (3 + blocks)) / 3)
  const [header, data] = [line.slice(0, split), line.slice(split)].map((part) => Buffer.from(part, 'base64'))
  let at = 0
  const sizes = range(blocks).map((block) => Number(header.readBigUInt64LE(24 + 8 * block)))
  return new Type(
    Uint8Array.from(Buffer.concat(sizes.map((size) => inflateSync(data.subarray(at, (at += size)))))).buffer,
  )
}

describe.each([2, 3])('in %iD', (dim) => {
  test('a VTU file holds the field at its nodes, in right-handed cells', () => {
    const step = randomStep(dim, 3)
    const { mesh } = step.field
    const text = bytesOf(writeVtu(step)).toString()
    const names = ['Points', 'u_real', 'u_imag', 'u_magnitude', 'u_phase', 'p_imag']
    const [points, re, im, magnitude, phase, p] = names.map((name) => arrayOf(text, name))
    const size = re.length / cellCount(mesh)
    const [sampler, geometry] = [pointValues(step.field), new CellMap(mesh)]
    re.forEach((_, node) => {
      const cell = Math.floor(node / size)
      const at = geometry.moveTo(cell).barycentric(points.subarray(3 * node), new Float64Array(dim + 1))
      const values = sampler({ cell, barycentric: at }).uAndP()
      const u = entryOf(values, 0)
      const expected = [u.re, u.im, u.re, u.im, entryOf(values, dim).im].map((value) => expect.closeTo(value, 11))
      const polar = [Math.cos, Math.sin].map((part) => magnitude[node] * part(phase[node]))
      expect([re[node], im[node], ...polar, p[3 * node + dim - 1]]).toEqual(expected)
    })
    const cells = Uint32Array.from(
      range(cellCount(mesh)).flatMap((cell) => range(dim + 1).map((corner) => cell * size + corner)),
    )
    const written = new CellMap({ dim, cells, coordinates: points.filter((_, index) => index % 3 < dim) })
    expect(range(cellCount(mesh)).filter((cell) => !written.moveTo(cell).isPositive)).toEqual([])
    expect([...arrayOf(text, 'eta')]).toEqual(range(cellCount(mesh)))
    expect(arrayOf(text, 'level', Uint8Array)).toEqual(mesh.levels)
    expect(arrayOf(text, 'cell_size')[1]).toBe(geometry.moveTo(1).diameter)
    expect(text).not.toContain('<b ')
  })

  test('a VTU file of many blocks reads back with its names', () => {
    const step = randomStep(dim, 8, dim === 2 ? 23 : 4)
    const { mesh } = read({ 'a.vtu': bytesOf(writeVtu(step)) }, { mergeNodes: true })
    expect(measures(mesh)).toEqual(measures(step.field.mesh))
  })

  test('a Gmsh file reads back with its names, also with no region', () => {
    const { mesh } = randomStep(dim, 1).field
    for (const written of [mesh, { ...mesh, regions: [] }])
      expect(canonical(read({ 'a.msh': bytesOf(writeGmsh(written)) }).mesh)).toEqual(canonical(written))
  })
})

describe.each([2, 3])('curved cells in %iD', (dim) => {
  const ring = (order) => {
    const mesh = quarterRing(dim, 2, order)
    return { ...mesh, regions: [{ name: 'air', cells: Uint32Array.from(range(cellCount(mesh))) }] }
  }
  const stepOn = (space, components) => {
    const random = randomNumbers(7)
    const coefficients = new Float64Array(2 * components * functionCount(space)).map(() => random() - 0.5)
    return { field: { ...space, coefficients }, indicators: new Float64Array(cellCount(space.mesh)) }
  }
  const expectSameShape = (mesh, original) => {
    expect(mesh.curvature.order).toBe(original.curvature.order)
    expect(measures(mesh)).toEqual(measures(original))
  }

  test.each([2, 3, 5])('a Gmsh file of order %i reads back', (order) => {
    const { mesh, warnings } = read({ 'a.msh': bytesOf(writeGmsh(ring(order))) })
    expect([canonical(mesh), warnings]).toEqual([canonical(ring(order)), []])
    expectSameShape(mesh, ring(order))
  })

  test.skipIf(!HAS_GMSH)('Gmsh finds the cells right-handed, and writes back the same shape', () => {
    const script = `Merge "a.msh"; Plugin(AnalyseMeshQuality).JacobianDeterminant = 1; Plugin(AnalyseMeshQuality).Run;
      Mesh.MshFileVersion = 2.2; Save "b.msh";
      Plugin(MeshVolume).Dimension = 2; Plugin(MeshVolume).Run;\n`
    const mesh = ring(4)
    const { log, open } = runGmsh({ 'a.geo': script, 'a.msh': bytesOf(writeGmsh(mesh)) }, '-parse_and_exit')
    expect(log).not.toMatch(/Error|Warning/)
    expect(+/minJ\/maxJ = +([^,\s]+),/.exec(log)[1]).toBeGreaterThan(0.5)
    const { measure, boundaries } = measures(mesh)
    const area = dim === 2 ? measure : Object.values(boundaries).reduce((sum, own) => sum + own)
    expect(/Mesh volume .*: (\S+)/.exec(log)[1] / area).toBeCloseTo(1, 4)
    expectSameShape(read({ 'b.msh': open('b.msh') }).mesh, mesh)
  })

  test.each([
    [2, 4],
    [5, 3],
  ])('a VTU file of a field of order %i on a shape of order %i holds both', (order, shapeOrder) => {
    const mesh = ring(shapeOrder)
    const orders = Uint8Array.from(range(cellCount(mesh)), (cell) => order - (cell % 2))
    const step = stepOn({ mesh, order, orders }, dim + 1)
    const text = bytesOf(writeVtu(step)).toString()
    const [points, u, p] = ['Points', 'u_imag', 'p_real'].map((name) => arrayOf(text, name))
    const size = basisSize(dim, Math.max(order, shapeOrder))
    expect(u.length).toBe(size * cellCount(mesh))
    const [sampler, map] = [pointValues(step.field), new CellMap(mesh)]
    for (let node = 0; node < u.length; node += 7) {
      const cell = Math.floor(node / size)
      const barycentric = map.moveTo(cell).barycentric(points.subarray(3 * node), new Float64Array(dim + 1))
      const values = sampler({ cell, barycentric }).uAndP()
      expect([u[node], p[3 * node], p[3 * node + dim - 1]]).toEqual(
        [values[1], values[2], values[2 * dim]].map((value) => expect.closeTo(value, 9)),
      )
    }
    expectSameShape(read({ 'a.vtu': text }, { mergeNodes: true }).mesh, mesh)
  })

  test('a field without p is written without it', () => {
    const step = stepOn({ mesh: ring(2), order: 2 }, 1)
    const text = bytesOf(writeVtu(step)).toString()
    expect(text).not.toMatch(/"p_/)
    const vertex = { cell: 0, barycentric: Float64Array.from(range(dim + 1), (corner) => +(corner === dim)) }
    expect(arrayOf(text, 'u_real')[dim]).toBeCloseTo(pointValues(step.field)(vertex).u()[0], 13)
  })
})

test("a cubic tetrahedron's nodes are in VTK's order", () => {
  expect(
    lagrangeNodes(3, 3)
      .map((node) => node.join(''))
      .join(' '),
  ).toBe('3000 0300 0030 0003 2100 1200 0210 0120 1020 2010 2001 1002 0201 0102 0021 0012 1101 0111 1011 1110')
})

test('a name cannot add lines to a Gmsh file, or tags to a series', () => {
  const { mesh } = randomStep(2, 1).field
  const regions = [{ name: 'a\n$EndPhysicalNames', cells: Uint32Array.of(0) }]
  expect(read({ 'a.msh': bytesOf(writeGmsh({ ...mesh, regions })) }).mesh.regions[0].name).toBe('a $EndPhysicalNames')
  expect(bytesOf(writePvd([{ file: 'a"/><b&.vtu', time: 62.5 }])).toString()).toContain(
    '<DataSet timestep="62.5" part="0" file="a&#34;/&#62;&#60;b&#38;.vtu"/>',
  )
})

const python = ['python3', '/usr/bin/python3'].find(
  (command) => spawnSync(command, ['-c', 'import vtkmodules']).status === 0,
)
const PROBE = `
import json, sys
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
results = []
for job in json.load(sys.stdin):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(job["path"])
    reader.Update()
    grid = reader.GetOutput()
    values = []
    for index, point in enumerate(job["points"]):
        cell = grid.GetCell(index)
        weights = [0.0] * cell.GetNumberOfPoints()
        assert cell.EvaluatePosition(point, [0.0] * 3, reference(0), [0.0] * 3, reference(0.0), weights) == 1
        u = grid.GetPointData().GetArray("u_real")
        values.append(sum(weight * u.GetValue(cell.GetPointId(node)) for node, weight in enumerate(weights)))
    data = grid.GetCellData()
    results.append({"values": values, "names": [data.GetArrayName(i) for i in range(data.GetNumberOfArrays())]})
print(json.dumps(results))
`

test.skipIf(!python)('VTK itself finds the field inside the cells, for every order', () => {
  const folder = mkdtempSync(join(tmpdir(), 'helmholtz-vtu-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const jobs = [2, 3].flatMap((dim) =>
    range(8).map((below) => {
      const step = randomStep(dim, below + 1)
      const path = join(folder, `${dim}-${below}.vtu`)
      writeFileSync(path, bytesOf(writeVtu(step)))
      const at = dim === 2 ? Float64Array.of(0.17, 0.52, 0.31) : Float64Array.of(0.11, 0.43, 0.19, 0.27)
      const [sampler, geometry] = [pointValues(step.field), new CellMap(step.field.mesh)]
      const points = range(8).map((cell) => [...geometry.moveTo(cell).mapPoints(at, new Float64Array(3))])
      return { path, points, values: range(8).map((cell) => sampler({ cell, barycentric: at }).u()[0]) }
    }),
  )
  const { stdout, stderr } = spawnSync(python, ['-c', PROBE], { input: JSON.stringify(jobs), encoding: 'utf8' })
  expect(stderr).toBe('')
  expect(JSON.parse(stdout)).toEqual(
    jobs.map(({ values }) => ({
      values: values.map((value) => expect.closeTo(value, 9)),
      names: expect.arrayContaining(['region', 'boundary', `boundary:${AWKWARD_NAME}`]),
    })),
  )
})
