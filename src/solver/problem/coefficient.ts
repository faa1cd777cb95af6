import { complex, entryOf, type Complex } from '../complex.ts'

/** A complex function of position, evaluated a batch of points at a time. Every expression is one. */
export interface Coefficient {
  /** Its value, if it is the same everywhere. */
  readonly constant: Complex | undefined
  /** (re, im) at each point, given as x, y, z, as are the normals there. The next call overwrites the result. */
  evaluate(points: Float64Array, count: number, normals?: ArrayLike<number>): Float64Array
}

type Batch = (points: Float64Array, count: number, normals?: ArrayLike<number>) => (point: number) => Complex

/** A coefficient from a function that prepares a batch of points and then gives the value at each. */
export function pointwise(batch: Batch, constantValue?: Complex): Coefficient {
  let values = new Float64Array(0)
  return {
    constant: constantValue,
    evaluate(points, count, normals) {
      if (values.length < 2 * count) values = new Float64Array(2 * count)
      const valueAt = batch(points, count, normals)
      for (let point = 0; point < count; point++) {
        const { re, im } = valueAt(point)
        values[2 * point] = re
        values[2 * point + 1] = im
      }
      return values
    },
  }
}

export function constant(value: Complex | number): Coefficient {
  const number = typeof value === 'number' ? complex(value) : value
  return pointwise(() => () => number, number)
}

/** A function of other coefficients, which is constant if they all are. */
export function derived(inputs: readonly Coefficient[], formula: (...values: Complex[]) => Complex): Coefficient {
  if (inputs.every((input) => input.constant)) return constant(formula(...inputs.map((input) => input.constant!)))
  return pointwise((points, count, normals) => {
    const values = inputs.map((input) => input.evaluate(points, count, normals))
    return (point) => formula(...values.map((pairs) => entryOf(pairs, point)))
  })
}

export const isZero = ({ constant: value }: Coefficient): boolean => value?.re === 0 && value.im === 0

/** Only a real constant is sure to keep a matrix real. */
export const isReal = ({ constant: value }: Coefficient): boolean => value?.im === 0
