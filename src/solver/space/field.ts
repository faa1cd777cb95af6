import { functionCount, type Space } from './space.ts'

/** The component that holds u. Component 1 + j holds p_j, where p = ∇u / k. */
export const U = 0

/** A discrete solution. Plain data, so that it can cross threads. `CellValues` evaluates it. */
export interface Field extends Space {
  /**
   * By cell, then component, then function of `Basis`: (re, im) pairs. In a curved cell the components of p are those
   * of its Piola transform, det F · F⁻¹ p, so that its flux and its divergence stay polynomials.
   */
  readonly coefficients: Float64Array
}

/** dim + 1, or 1 for a field without p. */
export const componentCount = (field: Field): number => field.coefficients.length / (2 * functionCount(field))
