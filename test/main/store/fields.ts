import { basisSize } from '../../../src/solver/element/basis.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import type { Field } from '../../../src/solver/space/field.ts'

/** A field of one order with p, cut down to lower orders or to u. The basis of a lower order begins that of a higher. */
export function reshaped(field: Field, { orders, withP }: { orders?: ArrayLike<number>; withP: boolean }): Field {
  const { mesh, order, coefficients } = field
  const size = 2 * basisSize(mesh.dim, order)
  const kept: number[] = []
  for (let cell = 0; cell < cellCount(mesh); cell++)
    for (let component = 0; component <= (withP ? mesh.dim : 0); component++) {
      const first = (cell * (mesh.dim + 1) + component) * size
      kept.push(...coefficients.subarray(first, first + 2 * basisSize(mesh.dim, orders?.[cell] ?? order)))
    }
  return { mesh, order, ...(orders && { orders: Uint8Array.from(orders) }), coefficients: Float64Array.from(kept) }
}
