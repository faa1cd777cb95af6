import { CellMap } from '../../mesh/cell-map.ts'
import { displacementsOf, straightened, withCurvature } from '../../mesh/curvature.ts'
import { CellLocator } from '../../mesh/locate.ts'
import { cellCount, type Mesh } from '../../mesh/mesh.ts'
import { NONE, type Topology } from '../../mesh/topology.ts'
import { formatPlural } from '../../text/format.ts'
import { placeOf } from '../../text/phrases.ts'
import { findCoincidentNodes } from './coincident.ts'

/** How far outside a face its neighbour is looked for, as a share of the cell's height. */
const STEP_OUT = 1e-3

/** Looks for parts that touch without being joined, which the solver would take for a hard wall between them. */
export function inspectJoints(
  mesh: Mesh,
  { twins }: Topology,
  size: number,
  wasMerged: boolean,
): { mergeableNodes: number; warning?: string } {
  const { dim, coordinates } = mesh
  const sides = []
  for (let side = twins.indexOf(NONE); side >= 0; side = twins.indexOf(NONE, side + 1)) sides.push(side)
  if (sides.length === 0) return { mergeableNodes: 0 }
  const skin = cellsWith(mesh, sides)

  const dims = new Int32Array(cellCount(skin)).fill(dim)
  const starts = new Int32Array(dims.length + 1).map((_, cell) => cell * (dim + 1))
  const spare = wasMerged
    ? []
    : findCoincidentNodes({ dim, points: coordinates, size, dims, starts, corners: skin.cells }).spare
  if (spare.length > 0)
    return {
      mergeableNodes: spare.length,
      warning:
        `Parts touch without sharing nodes, and the joint acts as a hard wall: ${formatPlural(spare.length, 'coincident node')}` +
        `, one at ${placeOf(coordinates, dim, spare[0])}. If no wall is meant, merge the nodes (mesh.mergeNodes: true).`,
    }

  const { count, example } = findCoveredFaces(mesh, skin, sides)
  const warning =
    'Cells touch or overlap where their faces do not match, and the joint acts as a hard wall: ' +
    `${formatPlural(count, 'face')}, one at ${placeOf(example, dim, 0)}. Mesh the parts together (in Gmsh, with BooleanFragments).`
  return { mergeableNodes: 0, warning: count > 0 ? warning : undefined }
}

/** The part of the mesh that has these sides, which ascend. */
function cellsWith(mesh: Mesh, sides: number[]): Mesh {
  const width = mesh.dim + 1
  const firsts = sides.map((side) => side - (side % width)).filter((first, index, all) => first !== all[index - 1])
  const cells = new Uint32Array(firsts.length * width)
  firsts.forEach((first, cell) => {
    for (let corner = 0; corner < width; corner++) cells[cell * width + corner] = mesh.cells[first + corner]
  })
  const skin = { ...straightened(mesh), cells }
  if (!mesh.curvature) return skin
  return withCurvature(skin, mesh.curvature.order, firsts.keys(), (cell, displacements) =>
    displacements.set(displacementsOf(mesh, firsts[cell] / width) ?? []),
  )
}

/** The outer faces that have a cell just outside them: hanging nodes, or parts that were meshed apart. */
function findCoveredFaces(mesh: Mesh, skin: Mesh, sides: number[]): { count: number; example: Float64Array } {
  const width = mesh.dim + 1
  const locator = new CellLocator(skin)
  const geometry = new CellMap(mesh)
  const barycentric = new Float64Array(width)
  const [point, example] = [new Float64Array(3), new Float64Array(3)]
  let count = 0
  for (const side of sides) {
    barycentric.fill((1 + STEP_OUT) / mesh.dim)[side % width] = -STEP_OUT
    const found = locator.find(geometry.moveTo(Math.floor(side / width)).mapPoints(barycentric, point))
    // A point on a cell's boundary is only one that the locator moved there from nearby.
    if (!found || found.barycentric.includes(0)) continue
    if (count++ === 0) example.set(point)
  }
  return { count, example }
}
