// Whether curved cells are sound, and what is done with those that are not.
import { formatCount, formatPlural } from '../text/format.ts'
import { MENDED_INSIDE } from '../text/mesh-notes.ts'
import { placeOf } from '../text/phrases.ts'
import { CellMap } from './cell-map.ts'
import { displacementsOf } from './curvature.ts'
import { Jacobian } from './jacobian.ts'
import { centreOfCell } from './measures.ts'
import type { Mesh } from './mesh.ts'
import { LEAST_JACOBIAN, Untangler } from './untangle.ts'

/** The curved cells in which the determinant of the Jacobian changes sign or nearly vanishes somewhere, ascending. */
export function invertedCells(mesh: Mesh): Uint32Array {
  if (!mesh.curvature) return new Uint32Array(0)
  const jacobian = new Jacobian(mesh, mesh.curvature.order)
  return mesh.curvature.cells.filter((cell) => {
    if (jacobian.moveTo(cell, displacementsOf(mesh, cell)!).isClearlyAbove(LEAST_JACOBIAN)) return false
    const { mean } = jacobian
    return jacobian.findBelow(Math.sign(mean), LEAST_JACOBIAN * Math.abs(mean)) !== undefined
  })
}

export interface Mending {
  readonly warnings: string[]
  /** The cells that lost curvature, and how far that moved any of their nodes. */
  readonly flattened: { cell: number; shift: number }[]
}

/**
 * The mesh without inverted curved cells, and a warning if it had any. Walls, named boundaries and the interfaces of
 * regions keep their shape wherever bending inner edges and moving inner vertices is enough.
 */
export function mendCurvature(mesh: Mesh, inverted = invertedCells(mesh)): Mending & { mesh: Mesh } {
  if (inverted.length === 0) return { mesh, warnings: [], flattened: [] }
  const { mended, flattened } = new Untangler(mesh, inverted).run()
  const place = (cell: number): string => placeOf(centreOfCell(new CellMap(mesh).moveTo(cell)), mesh.dim, 0)
  const found = `Inverted or nearly so: ${formatPlural(inverted.length, 'curved cell')}, the first at ${place(inverted[0])}.`
  const outcome =
    flattened.length === 0
      ? MENDED_INSIDE
      : `Mended, but ${formatCount(flattened.length)} had to be partly or wholly straightened, the first at ` +
        `${place(flattened[0])}, so the shape is less true there. A finer mesh there avoids this.`
  return {
    mesh: mended,
    warnings: [`${found} ${outcome}`],
    flattened: flattened.map((cell) => ({ cell, shift: shiftOf(cell, mesh, mended) })),
  }
}

function shiftOf(cell: number, before: Mesh, after: Mesh): number {
  const now = displacementsOf(after, cell)
  return (displacementsOf(before, cell) ?? now ?? new Float64Array()).reduce(
    (most, part, at) => Math.max(most, Math.abs(part - (now?.[at] ?? 0))),
    0,
  )
}
