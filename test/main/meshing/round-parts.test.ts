import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { loadMesh } from '../../../src/main/cases/load.ts'
import { scaled, times } from '../../../src/solver/complex.ts'
import { measureOf } from '../../../src/solver/mesh/measures.ts'
import { invertedCells } from '../../../src/solver/mesh/validity.ts'
import { prepareMesh } from '../../../src/solver/problem/prepare-mesh.ts'
import * as forms from '../../acoustics/closed-forms.ts'
import { relativeError } from '../../acoustics/support.ts'
import { lacksGmsh, shareOff, useFolder } from './support.ts'

const { PI } = Math
const { folder, save, saveGeo, saveCad, solveCase } = useFolder()
const meshed = (path, meshing?) => loadMesh(path, { allowScripts: true, meshing })
const without = (outer, inner) => `${outer} ${inner} BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};`
const ball = (radius) => (4 / 3) * PI * radius ** 3

const CHAMBER = `Cylinder(1) = {0, 0, 0, 700, 0, 0, 25}; Cylinder(2) = {200, 0, 0, 300, 0, 0, 80};
  BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};`
const CHAMBER_VOLUME = PI * (400 * 25 ** 2 + 300 * 80 ** 2)

describe.skipIf(lacksGmsh)('with Gmsh', () => {
  test.each([
    ['chamber.step', CHAMBER, CHAMBER_VOLUME, 2000],
    ['cone.step', 'Cone(1) = {0, 0, 0, 0, 0, 100, 40, 0};', (PI * 1600 * 100) / 3, 1500],
    ['torus.step', 'Torus(1) = {0, 0, 0, 60, 25};', 2 * PI ** 2 * 60 * 625, 1500],
  ])('%s gets few, sound cells that hold its volume', async (name, script, volume, mostCells) => {
    const { info, mesh, warnings } = await meshed(saveCad(name, script))
    expect(warnings).toEqual([])
    expect(shareOff(info.measure, volume)).toBeLessThan(1e-4)
    expect(info.cells).toBeLessThan(mostCells)
    expect(invertedCells(mesh)).toHaveLength(0)
  })

  test('a slender cone, on which the first algorithm is stuck, is meshed by another', async () => {
    const { info, warnings } = await meshed(saveGeo('spike.geo', 'Cone(1) = {0, 0, 0, 0, 0, 400, 49, 0};'))
    expect(warnings).toEqual([])
    expect(shareOff(info.measure, (PI * 49 ** 2 * 400) / 3)).toBeLessThan(1e-4)
  })

  test('the loose, round faces of an IGES file are sewn, though one has a pole', async () => {
    // A cylinder of 60 mm with a hemisphere on one end, as Gmsh 4.15 writes it.
    const { info, warnings } = await meshed(join(import.meta.dirname, 'capsule.iges'))
    expect(warnings).toEqual([])
    expect(shareOff(info.measure, PI * 400 * 60 + ball(20) / 2)).toBeLessThan(1e-4)
  })

  test.each([undefined, true, false])('a polygon in a script is the true shape, with curved: %s', async (curved) => {
    saveGeo(
      'nonagon.geo',
      `For i In {0 : 8}
        Point(i + 1) = {Cos(2 * Pi * i / 9), Sin(2 * Pi * i / 9), 0, 1};
      EndFor
      For i In {1 : 9}
        Line(i) = {i, i % 9 + 1};
      EndFor
      Curve Loop(1) = {1 : 9}; Plane Surface(1) = {1}; Physical Curve("wall") = {1 : 9};`,
    )
    const boundaries = { wall: { type: 'velocity', value: 0.01 } }
    const { solved } = await solveCase({ mesh: { file: 'nonagon.geo', curved }, frequency: 20, boundaries })
    expect(solved.figures.boundaries.wall.area).toBeCloseTo(18 * Math.sin(PI / 9), 10)
    expect(solved.figures.shapeError).toBeUndefined()
  })

  test('facets that a script merges from a mesh are not taken for the true shape', async () => {
    const flags = ['-2', '-clcurv', '8', '-o', join(folder, 'facets.stl')]
    execFileSync('gmsh', [saveGeo('ball.geo', 'Sphere(1) = {0, 0, 0, 1};'), ...flags], { stdio: 'ignore' })
    const { mesh } = await meshed(save('filled.geo', 'Merge "facets.stl"; Surface Loop(1) = {1}; Volume(1) = {1};\n'))
    expect(shareOff(measureOf(prepareMesh(mesh, { file: 'filled.geo', curved: true })), ball(1))).toBeLessThan(1e-3)
  })

  test('faces that enclose nothing are refused', async () => {
    const path = saveCad('open.step', 'Cylinder(1) = {0, 0, 0, 60, 0, 0, 20}; Delete{Volume{1};} Delete{Surface{2};}')
    await expect(meshed(path)).rejects.toThrow(/^open.step: .*faces but no volume/)
  })

  test('a small bead in a large ball keeps its own area', async () => {
    const { info } = await meshed(
      saveGeo('bead.geo', without('Sphere(1) = {0, 0, 0, 0.3};', 'Sphere(2) = {0, 0, 0, 0.012};')),
    )
    expect(shareOff(info.measure, ball(0.3) - ball(0.012))).toBeLessThan(1e-4)
    expect(shareOff(Math.min(...info.boundaries.map(({ measure }) => measure)), 4 * PI * 0.012 ** 2)).toBeLessThan(1e-4)
  })

  test('sizes at points that would let triangles cut through a pipe are made smaller', async () => {
    const pipe = 'Cylinder(1) = {0, 0, 0, 400, 0, 0, 20}; MeshSize{Point{:}} = 200;'
    const { info, warnings } = await meshed(saveGeo('cut.geo', pipe))
    expect(warnings).toEqual([])
    expect(shareOff(info.measure, PI * 400 * 400)).toBeLessThan(5e-4)
  })

  const QUARTER_RING = (nodes) => `
    Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
    Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
    Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
    Transfinite Curve{1:4} = ${nodes}; Transfinite Surface{1}; Recombine Surface{1};\n`

  test('a structured mesh of the built-in kernel keeps its elements, and is curved', async () => {
    const script = `${QUARTER_RING(4)} Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; }\n`
    const { info, warnings } = await meshed(save('hexahedra.geo', script))
    expect(warnings).toEqual(['Split 18 elements into tetrahedra.'])
    expect(shareOff(info.measure, 0.75 * PI)).toBeLessThan(1e-5)
  })

  test('what no try can mend gets a warning with its figure', async () => {
    const path = saveGeo('square.geo', 'Disk(1) = {0, 0, 0, 1}; Transfinite Curve{1} = 5;')
    const { warnings } = await meshed(path, { isStraight: true })
    // A square has 2/π of its circle's area.
    expect(warnings).toEqual([expect.stringMatching(/does not follow.*area of face 1.* 36% too small/)])
  })

  test('straight cells give a circle 24 sides or more', async () => {
    const { info } = await meshed(saveGeo('disc.geo', 'Disk(1) = {0, 0, 0, 1};'), { isStraight: true })
    expect(info.curvedCells).toBeUndefined()
    expect(info.outerFacets).toBeGreaterThanOrEqual(24)
  })

  test('a pulsating sphere is within 0.01% on under 2,000 cells', async () => {
    saveGeo(
      'ball.geo',
      `${without('Sphere(1) = {0, 0, 0, 0.2};', 'Sphere(2) = {0, 0, 0, 0.1};')}
      inner() = Surface In BoundingBox{-0.15, -0.15, -0.15, 0.15, 0.15, 0.15}; outer() = Surface{:}; outer() -= inner();
      Physical Surface("ball") = inner(); Physical Surface("far") = outer();`,
    )
    const boundaries = { ball: { type: 'velocity', value: 0.01 }, far: { type: 'absorbing', radius: 0.2 } }
    const { solved } = await solveCase({ mesh: { file: 'ball.geo' }, frequency: 400, order: 5, boundaries })
    const k = solved.wavenumber
    const truth = (point) => {
      const r = Math.hypot(...point)
      return scaled(1 / r, times(forms.pulsating(k, 0.1, 0.01), forms.travelling(k, r)))
    }
    expect(solved.figures.cells).toBeLessThan(2000)
    expect(relativeError(solved, truth)).toBeLessThan(1e-4)
  })

  test('a piston sends ρc v² S / 2 down a round pipe', async () => {
    saveGeo(
      'pipe.geo',
      'Cylinder(1) = {0, 0, 0, 0.2, 0, 0, 0.02}; Physical Surface("out") = {2}; Physical Surface("piston") = {3};',
    )
    const boundaries = { piston: { type: 'velocity', value: 0.01 }, out: { type: 'port' } }
    const { solved } = await solveCase({ mesh: { file: 'pipe.geo' }, frequency: 500, order: 4, boundaries })
    expect(shareOff(solved.figures.boundaries.out.power, (forms.RHO_C * 1e-4 * PI * 0.02 ** 2) / 2)).toBeLessThan(5e-4)
  })

  test('a rod that hardly differs from water scatters what its Bessel series says', async () => {
    saveGeo(
      'rod.geo',
      `Disk(1) = {0, 0, 0, 12}; Disk(2) = {0, 0, 0, 40}; Disk(3) = {0, 0, 0, 70}; BooleanFragments{Surface{1:3}; Delete;}{}
      Physical Surface("rod") = {1}; Physical Surface("water") = {2}; Physical Surface("layer") = {3};`,
    )
    const { solved } = await solveCase({
      mesh: { file: 'rod.geo', unit: 'mm' },
      medium: { density: 1000, speed: 1500 },
      frequency: 40_000,
      regions: { rod: { density: 1003, speed: 1503 } },
      incident: { direction: [1, 0] },
      pml: { region: 'layer' },
      farField: { step: 90 },
    })
    const { angles, pattern } = solved.figures.farField
    expect(Math.abs(pattern[angles.indexOf(180)].spl - 7.6914)).toBeLessThan(0.01)
  })
})
