import { expect, test } from 'vitest'
import { middleAlong } from '../../../src/solver/post/plane.ts'

test.each([
  [-0.085, 0.0849, 0],
  [0.015, 0.1849, 0.1],
  [0, 0.125, 0.0625],
  [1000, 1000.001, 1000.0005],
  [-3, -3, -3],
])('a box from %d to %d is cut at %d, from either side', (low, high, middle) => {
  const box = { min: [0, low, 0], max: [1, high, 1] } as const
  expect(middleAlong(box, [0, 1, 0])).toBe(middle)
  expect(middleAlong(box, [0, -1, 0])).toBe(0 - middle)
})
