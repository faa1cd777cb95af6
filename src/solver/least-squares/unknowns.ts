import { basisSize } from '../element/basis.ts'

/** The unknowns as the paper counts them: cells · (d + 1) · dim P_m. */
export const unknownCount = (dim: number, cells: number, order: number): number =>
  cells * (dim + 1) * basisSize(dim, order)
