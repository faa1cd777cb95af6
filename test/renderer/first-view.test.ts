import { expect, test } from 'vitest'
import { firstViewOf } from '../../src/renderer/run/first-view.ts'

test.each([
  [{}, 'real'],
  [{ frequency: [100, 200] }, 'soundLevel'],
  [{ boundaries: { piston: { type: 'velocity', value: 1 } } }, 'soundLevel'],
  [{ frequency: [100, 200], exact: 'exp(-i*k*x)' }, 'real'],
])('a case with %j opens on %s', (changes, quantity) => {
  expect(firstViewOf({ mesh: { shape: 'lshape' }, frequency: 100, ...changes }).quantity).toBe(quantity)
})
