import type { LengthUnit } from '../../solver/formats/draft.ts'
import { METRES_PER_UNIT, type Case } from '../../solver/problem/case.ts'
import { constantsAt, highestToneOf } from '../../solver/problem/frequencies.ts'
import { compileMedium, mainMedium } from '../../solver/problem/media.ts'

/** For orders 1 to 8. Low orders need many, because an under-resolved least-squares solution damps the wave. */
const CELLS_PER_WAVELENGTH = [24, 16, 10, 6, 4, 3, 2.5, 2]
/** The order that `auto` is given room for. */
const AUTOMATIC_ORDER = 5

/** The cell size that suits a case's shortest wavelength and its order, in the unit of its mesh. */
export function geometryOptions(problem: Case): { cellSize: number; unit: LengthUnit } {
  const unit = problem.mesh.unit ?? 'm'
  const highest = highestToneOf(problem)
  const constants = constantsAt(highest)
  const main = mainMedium(problem, constants)
  // A speed that varies in space has no one value.
  const slownesses = Object.entries(problem.regions ?? {}).flatMap(
    ([name, region]) => compileMedium(region, main, constants, `regions.${name}`).slowness.constant ?? [],
  )
  const largestK = highest.wavenumber * Math.max(1, ...slownesses.map(({ re, im }) => Math.hypot(re, im)))
  const wavelength = (2 * Math.PI) / largestK
  const order = typeof problem.order === 'number' ? problem.order : AUTOMATIC_ORDER
  return { cellSize: wavelength / CELLS_PER_WAVELENGTH[order - 1] / METRES_PER_UNIT[unit], unit }
}
