/**
 * Writes sⁿ Pₙ^(α,0)(t/s) for n = 0 to `degree`. With s = 1 these are the Jacobi polynomials;
 * the homogeneous form stays finite at a simplex's collapsed vertex, where s = 0.
 */
export function scaledJacobi(degree: number, alpha: number, t: number, s: number, out: Float64Array): Float64Array {
  out[0] = 1
  if (degree > 0) out[1] = ((alpha + 2) * t + alpha * s) / 2
  for (let n = 2; n <= degree; n++) {
    const c = 2 * n + alpha
    const last = (c - 1) * (c * (c - 2) * t + alpha * alpha * s) * out[n - 1]
    const beforeLast = 2 * (n + alpha - 1) * (n - 1) * c * s * s * out[n - 2]
    out[n] = (last - beforeLast) / (2 * n * (n + alpha) * (c - 2))
  }
  return out
}
