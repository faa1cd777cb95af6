import { CellMap } from '../../mesh/cell-map.ts'
import { InputError } from '../../input-error.ts'
import type { Mesh } from '../../mesh/mesh.ts'
import { NONE, type Topology } from '../../mesh/topology.ts'
import { formatCount, formatPlural } from '../../text/format.ts'
import { placeOf } from '../../text/phrases.ts'
import type { Elements } from './elements.ts'
import { parentOf, type Simplices } from './simplices.ts'
import { firstFew } from './wording.ts'

/** A cell's least height over its longest edge: below the first it is only rounding, below the second it costs digits. */
const FLAT = 1e-12
const SLIVER = 1e-4

/** Refuses flat cells, and returns what else is wrong with the cells' shapes and the way they meet. */
export function inspectCells(elements: Elements, simplices: Simplices, { twins }: Topology): string[] {
  const { mesh, collapsed } = simplices
  const width = mesh.dim + 1
  const describe = (cells: number[]): string =>
    `${formatPlural(cells.length, 'cell')}, the first in element ${elements.labels[parentOf(simplices, cells[0])]} at ` +
    placeOf(mesh.coordinates, mesh.dim, mesh.cells[cells[0] * width])

  const { isPositive, suspects } = orientCells(mesh)
  const geometry = new CellMap(mesh)
  // The corners of a sound curved cell may be flat or turned over, so its centre speaks for it.
  for (const cell of mesh.curvature?.cells ?? []) isPositive[cell] = +geometry.moveTo(cell).isPositive
  const thickness = (cell: number): number => {
    const { leastHeight, diameter } = geometry.moveTo(cell)
    return leastHeight / diameter
  }
  const slivers = suspects.filter((cell) => !(thickness(cell) >= SLIVER))
  const flat = slivers.filter((cell) => !(thickness(cell) > FLAT))
  if (flat.length > 0)
    throw new InputError(
      `Degenerate, with no ${mesh.dim === 2 ? 'area' : 'volume'}: ${describe(flat)}. Mesh again there.`,
    )
  const folded = findFolds(twins, isPositive, width)

  const warnings = []
  if (collapsed.length > 0)
    warnings.push(
      `Left out ${formatPlural(collapsed.length, 'degenerate element')} whose corners repeat: ` +
        `${firstFew(collapsed.map((element) => `${elements.labels[element]}`))}.`,
    )
  if (slivers.length > 0) warnings.push(`Nearly degenerate, which costs accuracy: ${describe(slivers)}.`)
  if (folded.length > 0) warnings.push(`Folded over a neighbour, so the answer is wrong nearby: ${describe(folded)}.`)
  const pieces = measurePieces(twins, width)
  if (pieces.length > 1)
    warnings.push(
      `The mesh is in ${formatCount(pieces.length)} unconnected pieces, of ${firstFew(pieces.map(formatCount))} cells. ` +
        'No sound passes between them.',
    )
  return warnings
}

/** Each cell's handedness, and the cells that a quick bound cannot clear of being slivers. */
function orientCells({ dim, cells, coordinates }: Mesh): { isPositive: Uint8Array; suspects: number[] } {
  const isPositive = new Uint8Array(cells.length / (dim + 1))
  const suspects = []
  // The edges from vertex 0, a row each. In 2D the last stays (0, 0, 1).
  const e = Float64Array.of(0, 0, 0, 0, 0, 0, 0, 0, 1)
  for (let cell = 0, first = 0; cell < isPositive.length; cell++, first += dim + 1) {
    const origin = dim * cells[first]
    let squares = 0
    for (let edge = 0; edge < dim; edge++) {
      const tip = dim * cells[first + edge + 1]
      for (let axis = 0; axis < dim; axis++) {
        const component = coordinates[tip + axis] - coordinates[origin + axis]
        e[3 * edge + axis] = component
        squares += component * component
      }
    }
    const determinant =
      e[6] * (e[1] * e[5] - e[2] * e[4]) + e[7] * (e[2] * e[3] - e[0] * e[5]) + e[8] * (e[0] * e[4] - e[1] * e[3])
    isPositive[cell] = +(determinant > 0)
    // The thickness is at least |determinant| / h^dim, and h² is at most twice the sum of the squares.
    const bound = 2 * squares * (dim === 2 ? 1 : Math.sqrt(2 * squares))
    if (!(Math.abs(determinant) > SLIVER * bound)) suspects.push(cell)
  }
  return { isPositive, suspects }
}

/** The cells that lie on the same side of a face as their neighbour. With sorted vertices, a parity tells the side. */
function findFolds(twins: Int32Array, isPositive: Uint8Array, width: number): number[] {
  const folded: number[] = []
  for (let cell = 0; cell < isPositive.length; cell++) {
    for (let face = 0; face < width; face++) {
      const twin = twins[cell * width + face]
      if (twin < cell * width) continue
      const other = cellOfSide(twin, width)
      const parity = isPositive[cell] + face + isPositive[other] + twin - other * width
      if ((parity & 1) === 0 && folded.at(-1) !== cell) folded.push(cell)
    }
  }
  return folded
}

/** Dividing by a constant is many times quicker than by a variable. */
const cellOfSide = (side: number, width: number): number => (width === 4 ? side >> 2 : (side / 3) | 0)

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
    const a = rootOf(cellOfSide(side, width))
    const b = rootOf(cellOfSide(twins[side], width))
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
