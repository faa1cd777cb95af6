import { describe, expect, test } from 'vitest'
import { loadMesh } from '../../../src/main/cases/load.ts'
import { meshingForShape } from '../../../src/main/protocol/meshing.ts'
import { describeMesh } from '../../../src/solver/mesh/describe.ts'
import { measureOf } from '../../../src/solver/mesh/measures.ts'
import { withPatches } from '../../../src/solver/mesh/patches.ts'
import { rebuildWalls } from '../../../src/solver/mesh/rebuild/index.ts'
import { RHO_C } from '../../acoustics/closed-forms.ts'
import { lacksGmsh, shareOff, useFolder } from './support.ts'

const { save, solveCase } = useFolder()

/** A prism along x as exporters write one: two triangles for each side, and a fan at each end. */
function prism(outline, from, to) {
  const [low, high] = [from, to].map((x) => outline.map((point) => [x, ...point]))
  const sides = outline.flatMap((_, at) => {
    const next = (at + 1) % outline.length
    return [[low[at], low[next], high[next]], [low[at], high[next], high[at]]] // prettier-ignore
  })
  const fan = (ring) => ring.slice(2).map((point, at) => [ring[0], ring[at + 1], point])
  return [...fan(low), ...fan(high), ...sides]
}
const cube = (from, to) => prism([[from, from], [to, from], [to, to], [from, to]], from, to) // prettier-ignore
const polygon = (sides, radius) =>
  Array.from({ length: sides }, (_, at) => [Math.cos, Math.sin].map((of) => radius * of((2 * Math.PI * at) / sides)))

const facetText = (corners) =>
  `facet normal 0 0 0\nouter loop\n${corners.map((point) => `vertex ${point.join(' ')}\n`).join('')}endloop\nendfacet\n`
const text = (triangles, name = 'part') => `solid ${name}\n${triangles.map(facetText).join('')}endsolid ${name}\n`

function binary(triangles) {
  const bytes = Buffer.alloc(84 + 50 * triangles.length)
  bytes.write('solid, though binary')
  bytes.writeUInt32LE(triangles.length, 80)
  triangles.forEach((corners, at) =>
    corners.flat().forEach((x, slot) => bytes.writeFloatLE(x, 96 + 50 * at + 4 * slot)),
  )
  return bytes
}

const filled = (content, meshing?) => loadMesh(save('part.STL', content), { meshing })

test.each([
  ['with a hole', text(cube(0, 2).slice(1)), /not closed.*3 edges.*at \(0, /],
  ['that crosses itself', text([...cube(0, 2), ...cube(1.3, 3)]), /crosses itself at \((2|1.3), /],
  ['of bodies that share an edge', text([...cube(0, 1), ...prism([[1, 1], [2, 1], [1, 2]], 0, 1)]), /More than two.*\(0.5, 1, 1\)/], // prettier-ignore
  ['cut short', binary(cube(0, 1)).subarray(0, 300), /12 triangles.*cut short/],
  ['with a decimal comma', text(cube(0, 1.5)).replaceAll('.', ','), /Line 5: .*"1,5"/],
  ['that is a script', 'Printf("ran");\n', /not an STL file/],
])('a surface %s is refused, with the cause', async (_, content, message) => {
  await expect(filled(content)).rejects.toThrow(message)
})

describe.skipIf(lacksGmsh)('with Gmsh', () => {
  test('a box of 12 triangles gets good cells of the size asked for, and six patches', async () => {
    const { info, mesh, warnings } = await filled(binary(cube(0, 2)), { cellSize: 0.4, isSizeChosen: true })
    expect(warnings).toEqual([])
    expect(info.measure).toBeCloseTo(8, 10)
    expect(info.cellSize.max).toBeLessThan(1)
    expect(info.quality.min).toBeGreaterThan(0.15)
    expect(withPatches(mesh, {}).boundaries).toHaveLength(6)
  })

  test('shells within shells are cavities and solids in turn', async () => {
    const { info } = await filled(text([...cube(2, 3), ...cube(0, 5), ...cube(1, 4), ...cube(6, 7)]))
    expect(info.regions.map(({ measure }) => +measure.toFixed(9))).toEqual([125 - 27, 1, 1])
  })

  test('several solids name the faces, whatever flaws an exporter left', async () => {
    const [first, second, ...others] = cube(0, 1)
    const [[a, b, c], ...rest] = others
    const middle = a.map((x, axis) => (x + b[axis]) / 2)
    const split = [[a, middle, c], [middle, b, c], [a, middle, b]] // prettier-ignore
    const rounded = rest[0].map((point) => point.map((x) => x + 1e-8))
    const walls = [...split, rounded, ...rest.slice(1), rest[1].toReversed(), [a, a, b]]
    const { info } = await filled((text([first, second], 'inlet') + text(walls, 'outer wall')).replaceAll('\n', '\r\n'))
    expect(info.boundaries).toMatchObject([
      { name: 'inlet', measure: expect.closeTo(1, 6) },
      { name: 'outer wall', measure: expect.closeTo(5, 6) },
    ])
  })

  test('the triangles at a pole are joined, though each has its own copy of it', async () => {
    const ring = polygon(6, 1).map((point) => [0, ...point])
    const triangles = [1, -1].flatMap((x) =>
      ring.flatMap((_, at) => {
        const [a, b] = [ring[at], ring[(at + 1) % 6]]
        const [poleA, poleB] = [a, b].map(([, y, z]) => [x, 1e-16 * y, 1e-16 * z])
        return [[a, b, poleB], [a, poleB, poleA]] // prettier-ignore
      }),
    )
    expect((await filled(text(triangles))).info.measure).toBeCloseTo(Math.sqrt(3), 10)
  })

  test('facets that are wider than the cells still stand for their round wall, unless they are the true shape', async () => {
    const drum = binary(prism(polygon(12, 1), 0, 0.7))
    const { mesh } = await filled(drum, { cellSize: 0.4 })
    expect(shareOff(measureOf(rebuildWalls(mesh).mesh), 0.7 * Math.PI)).toBeLessThan(1e-5)
    const split = await filled(drum, { cellSize: 0.4, ...meshingForShape('part.stl', false) })
    expect(split.info.outerFacets).toBeGreaterThan(1.5 * describeMesh(mesh).outerFacets)
  })

  test('a faceted pipe keeps its facets, and carries the power of a round one once it is rebuilt', async () => {
    save('pipe.stl', binary(prism(polygon(16, 0.02), 0, 0.15)))
    const { source, solved } = await solveCase({
      mesh: { file: 'pipe.stl', curved: true },
      frequency: 500,
      order: 3,
      boundaries: { patch1: { type: 'velocity', value: 0.01 }, patch3: { type: 'port' } },
    })
    expect(shareOff(source.info.measure, 0.15 * 8 * 0.02 ** 2 * Math.sin(Math.PI / 8))).toBeLessThan(1e-6)
    expect(shareOff(solved.figures.boundaries.patch3.power, (RHO_C * 1e-4 * Math.PI * 0.02 ** 2) / 2)).toBeLessThan(
      2e-3,
    )
  })
})
