// Curved meshes made by bending straight ones.
import { LagrangeBasis } from '../../../src/solver/element/lagrange.ts'
import { CellMap } from '../../../src/solver/mesh/cell-map.ts'
import { sidePoints } from '../../../src/solver/mesh/cell-points.ts'
import { withCurvature } from '../../../src/solver/mesh/curvature.ts'
import { cellCount, type Mesh } from '../../../src/solver/mesh/mesh.ts'
import { buildTopology } from '../../../src/solver/mesh/topology.ts'
import { buildShape } from '../../../src/solver/problem/shapes.ts'

export type Bend = (point: number[]) => number[]

/** The image of a straight mesh under a smooth map, interpolated at some order. */
export function bent(mesh: Mesh, bend: Bend, order: number): Mesh {
  const { dim } = mesh
  const coordinates = mesh.coordinates.slice()
  for (let first = 0; first < coordinates.length; first += dim)
    coordinates.set(bend([...coordinates.subarray(first, first + dim)]), first)
  const moved = { ...mesh, coordinates }
  const [before, after] = [new CellMap(mesh), new CellMap(moved)]
  const { nodes, size } = LagrangeBasis.of(dim, order)
  const displace = (cell: number, displacements: Float64Array) => {
    const [from, chord] = [before, after].map((map) => map.moveTo(cell).mapPoints(nodes, new Float64Array(3 * size)))
    for (let node = 0; node < size; node++)
      bend([...from.subarray(3 * node, 3 * node + dim)]).forEach(
        (position, axis) => (displacements[node * dim + axis] = position - chord[3 * node + axis]),
      )
  }
  return withCurvature(moved, order, new Uint32Array(cellCount(mesh)).keys(), displace, 1e-14)
}

export const unitBox = (dim: number, cells: number | number[]): Mesh =>
  buildShape({
    shape: 'box',
    min: Array(dim).fill(0),
    max: Array(dim).fill(1),
    cells: Array.isArray(cells) ? cells : Array(dim).fill(cells),
  })

/** A quarter of the ring 1 < r < 2, and in 3D that × (0, 1). xmin is the inner wall and xmax the outer. */
export const quarterRing = (dim: number, cells: number | number[], order: number): Mesh =>
  bent(
    unitBox(dim, cells),
    ([x, y, ...z]) => [(1 + x) * Math.cos((Math.PI / 2) * y), (1 + x) * Math.sin((Math.PI / 2) * y), ...z],
    order,
  )

export const QUARTER_RING_MEASURE = (3 * Math.PI) / 4

/** The furthest apart that two cells put a point of the face between them. */
export function widestGap(mesh: Mesh): number {
  const [own, other] = [sidePoints(mesh, 4), sidePoints(mesh, 4)]
  return buildTopology(mesh).twins.reduce((widest, twin, side) => {
    if (twin < side) return widest
    const { positions } = other(twin)
    return Math.max(widest, ...own(side).positions.map((value, at) => Math.abs(value - positions[at])))
  }, 0)
}
