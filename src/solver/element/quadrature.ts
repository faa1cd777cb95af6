import { scaledJacobi } from './jacobi.ts'

/** Where a function lives: inside the cell, or on face 0 to dim. */
export const INSIDE = -1

export interface Rule {
  /** dim + 1 barycentric coordinates per point, all strictly inside the simplex. */
  readonly points: Float64Array
  /** They sum to 1: a rule gives the mean, and the measure makes it an integral. */
  readonly weights: Float64Array
}

/** The barycentric coordinates of a cell's centre. */
export const middleOf = (dim: number): Float64Array => new Float64Array(dim + 1).fill(1 / (dim + 1))

/** The n Gauss points of the weight (1 − x)^α on [0, 1], with weights that sum to 1. */
function gaussJacobi(n: number, alpha: number): { x: number; weight: number }[] {
  const p = new Float64Array(n + 1)
  const slope = (t: number): number =>
    (n * (alpha - (2 * n + alpha) * t) * p[n] + 2 * n * (n + alpha) * p[n - 1]) / ((2 * n + alpha) * (1 - t * t))
  const roots: number[] = []
  return Array.from({ length: n }, (_, index) => {
    const chebyshev = -Math.cos(((2 * index + 1) * Math.PI) / (2 * n))
    let t = index === 0 ? chebyshev : (chebyshev + roots[index - 1]) / 2
    // Newton's method, with the roots already found divided out.
    for (let step = 1, tries = 0; Math.abs(step) > 1e-15 && tries < 100; tries++) {
      scaledJacobi(n, alpha, t, 1, p)
      step = p[n] / (slope(t) - p[n] * roots.reduce((sum, root) => sum + 1 / (t - root), 0))
      t -= step
    }
    roots.push(t)
    scaledJacobi(n, alpha, t, 1, p)
    return { x: (1 + t) / 2, weight: (alpha + 1) / ((1 - t * t) * slope(t) ** 2) }
  })
}

/** A collapsed Gauss rule on the simplex of dimension `dim`, exact for polynomials up to `degree`. */
export function simplexRule(dim: number, degree: number): Rule {
  let nodes = [{ point: [1], weight: 1 }]
  for (let alpha = 0; alpha < dim; alpha++) {
    const base = nodes
    nodes = gaussJacobi(Math.floor(degree / 2) + 1, alpha).flatMap(({ x, weight }) =>
      base.map((node) => ({ point: [...node.point.map((share) => share * (1 - x)), x], weight: node.weight * weight })),
    )
  }
  return {
    points: Float64Array.from(nodes.flatMap((node) => node.point)),
    weights: Float64Array.from(nodes, (node) => node.weight),
  }
}

/** A rule of dimension dim − 1, placed on the face of a cell that lies opposite vertex `face`. */
export function onFace({ points, weights }: Rule, face: number): Rule {
  const dim = points.length / weights.length
  const placed = new Float64Array(weights.length * (dim + 1))
  for (let point = 0; point < weights.length; point++)
    for (let corner = 0; corner < dim; corner++)
      placed[point * (dim + 1) + (corner < face ? corner : corner + 1)] = points[point * dim + corner]
  return { points: placed, weights }
}
