import { ANNULUS, type Shape } from '../case.ts'
import { ValueError } from '../expression/value-error.ts'
import { pathTo } from './fault.ts'

/** Refuses keys of a shape that contradict each other. */
export function checkShape(shape: Shape): void {
  if (shape.shape === 'annulus') {
    const { inner = ANNULUS.inner, outer = ANNULUS.outer } = shape
    if (outer <= inner) throw new ValueError('mesh.outer', `must be above mesh.inner, ${inner}, but is ${outer}.`)
  }
  if (shape.shape !== 'box') return
  const { min, max } = shape
  for (const key of ['max', 'cells'] as const) {
    const { length } = shape[key]
    if (length !== min.length)
      throw new ValueError(`mesh.${key}`, `has ${length} numbers, but mesh.min has ${min.length}.`)
  }
  const axis = min.findIndex((low, index) => low >= max[index])
  if (axis < 0) return
  throw new ValueError(pathTo('mesh.max', axis), `must be above mesh.min[${axis}], ${min[axis]}, but is ${max[axis]}.`)
}
