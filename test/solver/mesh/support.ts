import { expect } from 'vitest'
import { CellMap } from '../../../src/solver/mesh/cell-map.ts'
import { bisect } from '../../../src/solver/mesh/bisect.ts'
import { cellCount, sortSimplices, vertexCount } from '../../../src/solver/mesh/mesh.ts'
import { buildShape } from '../../../src/solver/problem/shapes.ts'
import { buildTopology, findSide, NONE, sideVertex } from '../../../src/solver/mesh/topology.ts'

export const range = (length) => Array.from({ length }, (_, index) => index)

export const unitBox = (dim, n) =>
  buildShape({ shape: 'box', min: Array(dim).fill(0), max: Array(dim).fill(1), cells: Array(dim).fill(n) })

/** A seeded stream of numbers in (0, 1). */
export function randomNumbers(seed) {
  let state = 1 + (Math.abs(seed) % 2147483646)
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647
  range(3).forEach(next)
  return next
}

export function shuffled(items, random) {
  const keys = items.map(random)
  return range(items.length)
    .toSorted((a, b) => keys[a] - keys[b])
    .map((index) => items[index])
}

export const pointOf = ({ dim, coordinates }, vertex) => [...coordinates.subarray(vertex * dim, (vertex + 1) * dim)]

export const simplicesOf = (vertices, corners) =>
  range(vertices.length / corners).map((index) => [...vertices.subarray(index * corners, (index + 1) * corners)])

export const cellPoints = (mesh, cell) =>
  range(mesh.dim + 1).map((corner) => pointOf(mesh, mesh.cells[cell * (mesh.dim + 1) + corner]))

export const combine = (points, weights) =>
  points[0].map((_, axis) => points.reduce((sum, point, index) => sum + weights[index] * point[axis], 0))

export const centreOf = (points) =>
  combine(
    points,
    points.map(() => 1 / points.length),
  )

/** A unit box with moved and renumbered vertices, and overlapping groups of cells and of outer and interior facets. */
export function irregularBox(dim, n, random, jitter = 0.3) {
  const box = unitBox(dim, n)
  const numbers = shuffled(range(vertexCount(box)), random)
  const coordinates = new Float64Array(box.coordinates.length)
  box.coordinates.forEach((x, slot) => {
    const shift = x > 0 && x < 1 ? (jitter * (random() - 0.5)) / n : 0
    coordinates[numbers[Math.floor(slot / dim)] * dim + (slot % dim)] = x + shift
  })
  const renumber = (vertices, corners) =>
    sortSimplices(
      vertices.map((vertex) => numbers[vertex]),
      corners,
    )
  const mesh = { ...box, coordinates, cells: renumber(box.cells, dim + 1) }
  const { twins } = buildTopology(mesh)
  const someFacets = () =>
    Uint32Array.from(
      range(twins.length)
        .filter((side) => twins[side] < side && random() < 0.3)
        .flatMap((side) => range(dim).map((corner) => sideVertex(mesh, side, corner))),
    )
  const someCells = () => Uint32Array.from(range(cellCount(mesh)).filter(() => random() < 0.5))
  return {
    ...mesh,
    boundaries: [
      ...box.boundaries.map(({ name, facets }) => ({ name, facets: renumber(facets, dim) })),
      ...['sheet', 'other sheet'].map((name) => ({ name, facets: someFacets() })),
    ],
    regions: [...box.regions, ...['foam', 'other foam'].map((name) => ({ name, cells: someCells() }))],
  }
}

/** Bisects the cells that touch a vertex, again and again. */
export function gradeTowards(mesh, vertex, rounds) {
  for (let round = 0; round < rounds; round++) {
    const touching = simplicesOf(mesh.cells, mesh.dim + 1).flatMap((cell, index) =>
      cell.includes(vertex) ? [index] : [],
    )
    mesh = bisect(mesh, Uint32Array.from(touching)).mesh
  }
  return mesh
}

/** Vertices ascend and are all used, and each group's facets are distinct faces of cells. */
export function expectWellFormed(mesh) {
  const { dim } = mesh
  const topology = buildTopology(mesh)
  const ascends = (simplex) => simplex.every((vertex, corner) => corner === 0 || vertex > simplex[corner - 1])
  expect(simplicesOf(mesh.cells, dim + 1).every(ascends)).toBe(true)
  expect(new Set(mesh.cells).size).toBe(vertexCount(mesh))
  for (const { name, facets } of mesh.boundaries) {
    expect(simplicesOf(facets, dim).every(ascends), name).toBe(true)
    const sides = range(facets.length / dim).map((facet) => findSide(mesh, topology, facets, facet))
    expect(sides, name).not.toContain(NONE)
    expect(new Set(sides).size, name).toBe(sides.length)
  }
}

/** ∫ (1 + x + 2y² + 3z) over faces, by the edge-midpoint or Simpson rule: it tells where they are as well as how large. */
function integrateOver(mesh, sides) {
  const geometry = new CellMap(mesh)
  const f = ([x, y, z = 0]) => 1 + x + 2 * y * y + 3 * z
  return sides.reduce((sum, side) => {
    const [a, b, c] = range(mesh.dim).map((corner) => pointOf(mesh, sideVertex(mesh, side, corner)))
    const middle = (p, q) => f(centreOf([p, q]))
    const mean = c ? (middle(a, b) + middle(b, c) + middle(a, c)) / 3 : (f(a) + 4 * middle(a, b) + f(b)) / 6
    return sum + mean * geometry.moveTo(Math.floor(side / (mesh.dim + 1))).affineFaceMeasures[side % (mesh.dim + 1)]
  }, 0)
}

/** The outer boundary's integral, which a hanging vertex would raise, then each group's. */
function facetIntegrals(mesh) {
  const topology = buildTopology(mesh)
  const outer = range(topology.twins.length).filter((side) => topology.twins[side] === NONE)
  const groups = mesh.boundaries.map(({ facets }) =>
    range(facets.length / mesh.dim).map((facet) => findSide(mesh, topology, facets, facet)),
  )
  return [outer, ...groups].map((sides) => integrateOver(mesh, sides))
}

/** All that any refinement promises. */
export function expectRefines(coarse, { mesh, parents }) {
  expectWellFormed(mesh)
  expect(mesh.coordinates.subarray(0, coarse.coordinates.length)).toEqual(coarse.coordinates)
  expect(parents).toHaveLength(cellCount(mesh))
  expect(parents).toEqual(parents.toSorted())

  const [child, parent] = [new CellMap(mesh), new CellMap(coarse)]
  const shares = new Float64Array(cellCount(coarse))
  let worstLevel = 0
  let leastBarycentric = 0
  parents.forEach((from, cell) => {
    const share = child.moveTo(cell).affineMeasure / parent.moveTo(from).affineMeasure
    shares[from] += share
    worstLevel = Math.max(worstLevel, Math.abs(Math.log2(share) + mesh.levels[cell] - (coarse.levels?.[from] ?? 0)))
    for (const point of cellPoints(mesh, cell))
      leastBarycentric = Math.min(leastBarycentric, ...parent.barycentric(point, new Float64Array(mesh.dim + 1)))
  })
  expect(worstLevel).toBeLessThan(1e-9)
  expect(leastBarycentric).toBeGreaterThan(-1e-9)
  expect(shares.every((share) => Math.abs(share - 1) < 1e-9)).toBe(true)

  expect(mesh.boundaries.map(({ name }) => name)).toEqual(coarse.boundaries.map(({ name }) => name))
  expect(facetIntegrals(mesh)).toEqual(facetIntegrals(coarse).map((integral) => expect.closeTo(integral, 9)))
  const childrenOf = (cells) => Uint32Array.from(range(parents.length).filter((cell) => cells.has(parents[cell])))
  expect(mesh.regions).toEqual(coarse.regions.map(({ name, cells }) => ({ name, cells: childrenOf(new Set(cells)) })))
}
