import { InputError } from '../input-error.ts'
import { formatCount } from '../text/format.ts'

/** Far more than can be solved, and few enough that no array about the mesh reaches 2 GiB. */
export const MAX_CELLS = 20_000_000

/** Refuses a mesh that is about to be made. `place` names the setting that asks for it. */
export function checkCellCount(cells: number, place: string, qualifier = ''): void {
  if (cells <= MAX_CELLS) return
  const asked = cells < 1e15 ? qualifier + formatCount(cells) : 'more than 10¹⁵'
  throw new InputError(`${place}: this would make ${asked} cells, and the limit is ${formatCount(MAX_CELLS)}.`)
}
