import { expect } from 'vitest'
import { compileExpression } from '../../../../src/solver/problem/expression/index.ts'

export const k = 3
export const compile = (value) => compileExpression(value, { k, freq: 100, omega: 200 * Math.PI }, 'source')
export const valueAt = (text, x = 0, y = 0, z = 0) => [...compile(text).evaluate([x, y, z], 1)]

export function expectNear([re, im], [wantedRe, wantedIm], tolerance, scale = Math.hypot(wantedRe, wantedIm)) {
  const error = Math.hypot(re - wantedRe, im - wantedIm)
  expect(error, `(${re}, ${im}) against (${wantedRe}, ${wantedIm})`).toBeLessThanOrEqual(tolerance * scale)
}
