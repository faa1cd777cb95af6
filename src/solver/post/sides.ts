import { CellMap } from '../mesh/cell-map.ts'
import type { Mesh } from '../mesh/mesh.ts'
import type { Focus } from './divisions.ts'
import type { Layer } from './layer.ts'
import { linesOfSides } from './outline.ts'
import { piecesOfSides } from './pieces.ts'
import { shapeOf } from './surface.ts'

/**
 * Some sides of a mesh in their true shape, with the side of each segment or triangle. A triangle runs anticlockwise
 * as seen from outside its cell, or from inside if its side `facesIn`.
 */
export function drawSides(
  mesh: Mesh,
  sides: Uint32Array,
  focus?: Focus,
  facesIn?: (side: number) => boolean,
): { layer: Layer; sides: Uint32Array } {
  if (mesh.dim === 2) return linesOfSides(mesh, sides)
  const layer = shapeOf(mesh, piecesOfSides(mesh, sides), focus)
  const { cells, faces, indices } = layer
  const map = new CellMap(mesh)
  const owners = cells.map((cell, triangle) => 4 * cell + faces[triangle])
  owners.forEach((side, triangle) => {
    // In ascending order, the even faces of a right-handed cell run anticlockwise from outside.
    const runsOutward = map.moveTo(cells[triangle]).isPositive === (side % 2 === 0)
    if (runsOutward !== Boolean(facesIn?.(side))) return
    const second = indices[3 * triangle + 1]
    indices[3 * triangle + 1] = indices[3 * triangle + 2]
    indices[3 * triangle + 2] = second
  })
  return { layer, sides: owners }
}
