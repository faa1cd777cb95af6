import type { LengthUnit } from '../../solver/formats/draft.ts'
import { METRES_PER_UNIT, type Case } from '../../solver/problem/case.ts'
import { evaluateConstant } from '../../solver/problem/expression/index.ts'
import { frequenciesOf } from '../../solver/problem/frequencies.ts'
import { InputError } from '../../solver/input-error.ts'

/** For orders 1 to 8. Low orders need many, because an under-resolved least-squares solution damps the wave. */
const CELLS_PER_WAVELENGTH = [24, 16, 10, 6, 4, 3, 2.5, 2]
/** The order that `auto` is given room for. */
const AUTOMATIC_ORDER = 5

/** The cell size that suits a case's shortest wavelength and its order, in the unit of its mesh. */
export function geometryOptions(problem: Case): { cellSize: number; unit: LengthUnit } {
  const unit = problem.mesh.unit ?? 'm'
  const { frequency, wavenumber } = frequenciesOf(problem).reduce((a, b) => (b.wavenumber > a.wavenumber ? b : a))
  const constants = { k: wavenumber, freq: frequency, omega: 2 * Math.PI * frequency }
  let wavelength = (2 * Math.PI) / wavenumber
  for (const [name, { speed }] of Object.entries(problem.regions ?? {})) {
    if (speed === undefined) continue
    try {
      const { re, im } = evaluateConstant(speed, constants, `regions.${name}.speed`)
      wavelength = Math.min(wavelength, Math.hypot(re, im) / frequency || Infinity)
    } catch (error) {
      // A speed that varies in space has no one value, and a faulty one is reported by the solve.
      if (!(error instanceof InputError)) throw error
    }
  }
  const order = typeof problem.order === 'number' ? problem.order : AUTOMATIC_ORDER
  return { cellSize: wavelength / CELLS_PER_WAVELENGTH[order - 1] / METRES_PER_UNIT[unit], unit }
}
