import { CellGeometry } from '../../element/geometry.ts'
import { InputError } from '../../input-error.ts'
import { cellCount } from '../../mesh/mesh.ts'
import { NONE, type Topology } from '../../mesh/topology.ts'
import { formatCount } from '../limits.ts'
import type { Elements } from './elements.ts'
import type { Simplices } from './simplices.ts'
import { counted, firstFew, placeOf } from './wording.ts'

/** A cell's least height over its longest edge: below the first it is only rounding, below the second it costs digits. */
const FLAT = 1e-12
const SLIVER = 1e-4

/** Refuses flat cells, and returns what else is wrong with the cells' shapes and the way they meet. */
export function inspectCells(elements: Elements, simplices: Simplices, { twins }: Topology): string[] {
  const { mesh, parents, collapsed } = simplices
  const width = mesh.dim + 1
  const describe = (cells: number[]): string =>
    `${counted(cells.length, 'cell')}, the first in element ${elements.labels[parents[cells[0]]]} at ` +
    placeOf(mesh.coordinates, mesh.dim, mesh.cells[cells[0] * width])

  const geometry = new CellGeometry(mesh)
  const isPositive = new Uint8Array(cellCount(mesh))
  const [flat, slivers, folded]: number[][] = [[], [], []]
  for (let cell = 0; cell < isPositive.length; cell++) {
    const { measure, diameter, faceMeasures } = geometry.moveTo(cell)
    let largestFace = 0
    for (let face = 0; face < width; face++) largestFace = Math.max(largestFace, faceMeasures[face])
    const thickness = (mesh.dim * measure) / largestFace / diameter
    if (!(thickness > FLAT)) flat.push(cell)
    else if (thickness < SLIVER) slivers.push(cell)
    isPositive[cell] = +geometry.isPositive
  }
  if (flat.length > 0)
    throw new InputError(
      `Degenerate, with no ${mesh.dim === 2 ? 'area' : 'volume'}: ${describe(flat)}. Mesh again there.`,
    )

  // With sorted vertices, this parity tells which side of a face its cell lies on.
  const facing = (side: number): number => (isPositive[(side / width) | 0] + (side % width)) & 1
  for (let side = 0; side < twins.length; side++)
    if (twins[side] > side && facing(side) === facing(twins[side])) folded.push((side / width) | 0)

  const warnings = []
  if (collapsed.length > 0)
    warnings.push(
      `Left out ${counted(collapsed.length, 'degenerate element')} whose corners repeat: ` +
        `${firstFew(collapsed.map((element) => `${elements.labels[element]}`))}.`,
    )
  if (slivers.length > 0) warnings.push(`Nearly degenerate, which costs accuracy: ${describe(slivers)}.`)
  if (folded.length > 0)
    warnings.push(`Folded over a neighbour, so the answer is wrong nearby: ${describe([...new Set(folded)])}.`)
  const pieces = measurePieces(twins, width)
  if (pieces.length > 1)
    warnings.push(
      `The mesh is in ${formatCount(pieces.length)} unconnected pieces, of ${firstFew(pieces.map(formatCount))} cells. ` +
        'No sound passes between them.',
    )
  return warnings
}

/** The number of cells in each part that hangs together by faces, largest first. */
function measurePieces(twins: Int32Array, width: number): number[] {
  const links = new Int32Array(twins.length / width).fill(NONE)
  const rootOf = (start: number): number => {
    let cell = start
    for (; links[cell] >= 0; cell = links[cell]) if (links[links[cell]] >= 0) links[cell] = links[links[cell]]
    return cell
  }
  // A root holds minus the size of its piece.
  for (let side = 0; side < twins.length; side++) {
    if (twins[side] < side) continue
    const a = rootOf((side / width) | 0)
    const b = rootOf((twins[side] / width) | 0)
    if (a === b) continue
    const larger = links[a] < links[b] ? a : b
    const smaller = a + b - larger
    links[larger] += links[smaller]
    links[smaller] = larger
  }
  const sizes = []
  for (let cell = 0; cell < links.length; cell++) if (links[cell] < 0) sizes.push(-links[cell])
  return sizes.sort((a, b) => b - a)
}
