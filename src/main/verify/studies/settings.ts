import type { Adapt, Shape } from '../../../solver/problem/case.ts'

export const GIBIBYTE = 2 ** 30

export const halvings = (steps: number): Adapt => ({ marking: 'uniform', steps })

/** A square or a cube about the origin. */
export function centredBox(dim: number, side: number, cellsPerSide: number): Shape {
  const each = (value: number): number[] => Array.from({ length: dim }, () => value)
  return { shape: 'box', min: each(-side / 2), max: each(side / 2), cells: each(cellsPerSide) }
}
