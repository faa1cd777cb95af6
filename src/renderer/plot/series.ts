/** One curve. Its x ascend, and need not be those of other curves. A y that is not finite leaves a gap. */
export interface Series {
  label: string
  x: ArrayLike<number>
  y: ArrayLike<number>
  colour?: string
  dashed?: boolean
  /** Marks each point. */
  points?: boolean
  /** Which points are not to be relied on. They are crossed out. */
  doubtful?: boolean[]
  /** Stands after the label in the legend. */
  note?: string
}
