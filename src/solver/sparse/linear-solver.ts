/** Solves S x = b for one Hermitian positive definite S. Vectors are shared arrays of (re, im) pairs, by unknown. */
export interface LinearSolver {
  /**
   * `goal` is told how much of bᴴS⁻¹b has been gained so far, and answers how much may be left as the error's energy.
   * A direct solver does not ask. Returns the iterations taken.
   */
  solve(b: Float64Array, x: Float64Array, goal: (gained: number) => number): number
}
