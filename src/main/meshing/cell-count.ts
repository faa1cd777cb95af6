// How many cells a size asks for, judged from the box round the model before any is made.
import { InputError } from '../../solver/input-error.ts'
import { MAX_CELLS } from '../../solver/mesh/limits.ts'
import type { Vector } from '../../solver/mesh/vector.ts'
import { formatCount, rounded } from '../../solver/text/format.ts'
import type { MeshingOptions } from '../protocol/meshing.ts'

interface Extent {
  readonly dim: number
  /** The sides of the box, in the geometry's lengths, which `scale` turns into the mesh's. */
  readonly box: Vector
  readonly scale: number
}

export const cellsInBox = ({ dim, box }: Omit<Extent, 'scale'>, size: number): number =>
  box.reduce((cells, side) => cells * Math.max(1, side / size), dim === 3 ? 5 : 2)

/** A wrong unit can ask for billions of cells. */
export function checkCellsInBox(extent: Extent, { cellSize, isSizeChosen, unit }: MeshingOptions): void {
  if (cellSize === undefined || cellsInBox(extent, cellSize / extent.scale) <= MAX_CELLS) return
  throw new InputError(
    `The model is ${rounded(extent.scale * Math.max(...extent.box), 6)} ${unit ?? 'units'} across, and cells of ` +
      `${rounded(cellSize, 3)} could pass the limit of ${formatCount(MAX_CELLS)}. ` +
      `Check mesh.unit and ${isSizeChosen ? 'mesh.size' : 'the frequency'}.`,
  )
}
