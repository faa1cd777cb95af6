// What tells a crease between the facets of a smooth wall from a sharp edge. Angles are in radians.
const DEGREE = Math.PI / 180

/** The usual bend of a crease is at most this: a circle of seven sides bends by 51°, and a hexagon by 60°. */
export const USUAL_CREASE = 57 * DEGREE
/** Among smaller ones, a crease may bend by as much as this. */
export const LARGEST_CREASE = 75 * DEGREE
/** Facets of one smooth wall differ in width by less than this factor, unless they are seen to lie on one circle. */
export const WIDTH_RATIO = 3.5
/** A bend is sharp if it is this many times what the curvature beside it explains. */
export const KINK_RATIO = 3

/** How far a vertex may be from its true place, over the largest coordinate. Some formats keep only five digits. */
export const ROUNDING = 5e-5
const FLAT = 0.2 * DEGREE

/** Whether a bend between facets is no more than the rounding of their vertices. `width` is the narrower one's. */
export const isFlat = (bend: number, width: number, rounding: number): boolean =>
  bend < Math.min(FLAT, rounding / width)
