import { CellGeometry } from '../../element/geometry.ts'
import { CellLocator } from '../../mesh/locate.ts'
import type { Mesh } from '../../mesh/mesh.ts'
import { NONE, type Topology } from '../../mesh/topology.ts'

/** How far outside a face its neighbour is looked for, as a share of the cell's height. */
const STEP_OUT = 1e-3

/** The outer faces that have a cell just outside them: hanging nodes, or parts that were meshed apart. */
export function findTouchingFaces(mesh: Mesh, { twins }: Topology): { count: number; example: Float64Array } {
  const width = mesh.dim + 1
  const sides: number[] = []
  for (let side = 0; side < twins.length; side++) if (twins[side] === NONE) sides.push(side)
  const skinCells = [...new Set(sides.map((side) => Math.floor(side / width)))]
  const cells = new Uint32Array(skinCells.length * width).map(
    (_, index) => mesh.cells[skinCells[Math.floor(index / width)] * width + (index % width)],
  )
  const example = new Float64Array(3)
  let count = 0
  if (sides.length === 0) return { count, example }

  const locator = new CellLocator({ ...mesh, cells })
  const geometry = new CellGeometry(mesh)
  const barycentric = new Float64Array(width)
  const point = new Float64Array(3)
  for (const side of sides) {
    barycentric.fill((1 + STEP_OUT) / mesh.dim)[side % width] = -STEP_OUT
    const found = locator.find(geometry.moveTo(Math.floor(side / width)).mapPoints(barycentric, point))
    // A point on a cell's boundary is only one that the locator moved there from nearby.
    if (!found || found.barycentric.includes(0)) continue
    if (count++ === 0) example.set(point)
  }
  return { count, example }
}
