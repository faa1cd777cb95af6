/** One complex number. Arrays of them are Float64Arrays of (re, im) pairs. */
export interface Complex {
  readonly re: number
  readonly im: number
}
