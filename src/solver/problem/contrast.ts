/**
 * A medium that hardly differs from the main one scatters a small part of an incident wave, which the error in solving
 * for the whole wave would drown. So it too solves only for the scattered field, which its contrast then drives.
 */
import { absSquared, complex, entryOf, minus, scaled, times, type Complex } from '../complex.ts'
import { constant, pointwise, type Coefficient } from './coefficient.ts'
import { FreeField, type Wave } from './free-field.ts'
import type { Medium } from './media.ts'

/** Up to this, the scattered field is little harder to resolve than the total, even where it has grown as large. */
const WEAK_CONTRAST = 0.1

const contrastOf = (relative: Coefficient): Complex => minus(relative.constant!, complex(1))

export const isWeakScatterer = ({ rho, kappa }: Medium): boolean =>
  [rho, kappa].every((relative) => relative.constant && absSquared(contrastOf(relative)) <= WEAK_CONTRAST ** 2)

/** What the incident wave leaves in each equation: −k (κ − 1) u in that of ∇·p, and then k (ρ − 1) p in that of ∇u. */
export function contrastData({ rho, kappa }: Medium, incident: Wave, k: number, dim: number): Coefficient[] {
  const wave = new FreeField([incident], dim)
  return Array.from({ length: dim + 1 }, (_, component) => {
    const factor = component === 0 ? scaled(-k, contrastOf(kappa)) : scaled(k, contrastOf(rho))
    if (absSquared(factor) === 0) return constant(0)
    return pointwise((points, count) => {
      const values = wave.evaluate(points, count)
      return (point) => times(factor, entryOf(values, point * (dim + 1) + component))
    })
  })
}
