import { Doubles, Flags, Ints } from '../../runtime/wasm/span'

// As in ../../element and ../residual.ts.
export const INSIDE = -1
export const U = 0
export const VALUE = 0
/** The operator of a part of u that the cell's shape has a factor on: see ./shaped-operators.ts. */
export const SHAPED: i32 = 8
export const NO_FACE_UNKNOWN = -1

/** The terms of J on the open cell, as ../terms.ts wrote them: one entry for each Residual, or for each of its parts. */
@unmanaged
export class TermTable {
  /** One number each. */
  count: Ints
  cellMeasure: Doubles

  places: Ints
  weights: Doubles
  isOfU: Flags
  varies: Flags
  hasData: Flags
  faceUnknowns: Ints
  firstPart: Ints

  components: Ints
  operators: Ints
  re: Doubles
  im: Doubles
}
