import { expect, test } from 'vitest'
import { goToCorner } from '../../../src/renderer/viewer/corner.ts'
import { createViewState } from '../../../src/renderer/viewer/view-state.ts'
import { boxOf } from '../../../src/solver/mesh/bounds.ts'
import { distance } from '../../../src/solver/mesh/vector.ts'
import { FROM_ABOVE, Projection, STANDARD_VIEWS } from '../../../src/solver/post/camera.ts'
import { isHidden, pickTriangle } from '../../../src/solver/post/pick.ts'
import { cellDiameters } from '../../../src/solver/mesh/measures.ts'
import { ResultScene } from '../../../src/solver/post/result-scene.ts'
import { gradeTowards, unitBox } from '../mesh/support.ts'
import { project, subjectOf } from './support.ts'

const size = { width: 900, height: 500 }
const box = { min: [-1, 2, 0], max: [7, 3, 2] }

test.each(STANDARD_VIEWS)('$label: the fitted model fills the picture, and sight undoes projection', ({ bearing }) => {
  const projection = new Projection(size, bearing, undefined, box, [{ width: 0, height: 0 }])
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) =>
    [0, 1, 2].map((axis) => (bits & (1 << axis) ? box.max : box.min)[axis]),
  )
  const reach = corners.map((corner) => projection.place(corner)).flatMap(([x, y]) => [x / 450 - 1, y / 250 - 1])
  expect(Math.max(...reach.map(Math.abs))).toBeCloseTo(1, 10)
  expect(projection.place(projection.sight(123, 45).through)).toEqual([expect.closeTo(123), expect.closeTo(45)])
})

test('from above, x runs right and y runs up', () => {
  const projection = new Projection(size, FROM_ABOVE, { focus: [0, 0, 0], span: 5 }, box)
  expect(projection.place([1, 2, 0])).toEqual([expect.closeTo(550), expect.closeTo(50)])
})

test.each(['none', 'slice', 'cells'])('going to a corner inside a solid lays its cells open (cut: %s)', (cut) => {
  const mesh = gradeTowards(unitBox(3, 2), 13, 48)
  const subject = subjectOf(project(mesh, 1, () => [1]))
  const state = Object.assign(createViewState(), { cut, plane: { normal: [0, 1, 0] } })
  goToCorner(state, { mesh, indicators: subject.indicators }, 'smallest')
  const { frame } = state.camera
  expect(frame.span).toBeLessThan(2e-4)
  expect(distance(frame.focus, [0.5, 0.5, 0.5])).toBeLessThan(frame.span / 4)

  const focus = { centre: frame.focus, radius: frame.span }
  const { surface } = new ResultScene(subject).draw({
    quantity: 'size',
    time: 0,
    focus,
    cut: { kind: state.cut, ...state.plane },
  })
  const projection = new Projection(size, STANDARD_VIEWS[0].bearing, frame, boxOf(mesh))
  const { index } = pickTriangle(surface, projection.sight(450, 250))
  expect(cellDiameters(mesh)[surface.cells[index]]).toBeLessThan(frame.span / 4)
})

test('a point is hidden inside a solid and behind it, but not on its near face, before it or beside it', () => {
  const mesh = unitBox(3, 2)
  const focus = { centre: [0.5, 0.5, 0.5], radius: 9 }
  const { surface } = new ResultScene(subjectOf(project(mesh, 1, () => [1]))).draw({ quantity: 'real', time: 0, focus })
  const { right, up } = new Projection(size, FROM_ABOVE, undefined, boxOf(mesh))
  const hidden = (x, z) => isHidden(surface, { through: [x, 0.3, z], right, up }, 0.01)
  expect([-5, 0, 0.98, 0.995, 1, 2].map((z) => hidden(0.4, z))).toEqual([true, true, true, false, false, false])
  expect(hidden(1.1, 0)).toBe(false)
})
