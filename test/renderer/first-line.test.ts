import { expect, test } from 'vitest'
import { firstLine } from '../../src/renderer/viewer/first-line.ts'
import { createViewState } from '../../src/renderer/viewer/view-state.ts'

const near = (...point) => point.map((x) => expect.closeTo(x, 12))

test('the first line crosses a faceted disc along x, through its true centre', () => {
  const line = firstLine(createViewState(), { min: [-0.4487, -0.4497, 0], max: [0.45, 0.4501, 0] }, 2)
  expect(line).toEqual({ from: near(-0.4487, 0, 0), to: near(0.45, 0, 0) })
})

test('it lies in the plane of a cut, even if the model is longest across it', () => {
  const state = Object.assign(createViewState(), { cut: 'slice', plane: { normal: [0, -1, 0], offset: -7.123 } })
  const line = firstLine(state, { min: [0, 0, 0], max: [0.002, 10, 3] }, 3)
  expect(line).toEqual({ from: near(0.001, 7.123, 0), to: near(0.001, 7.123, 3) })
})
