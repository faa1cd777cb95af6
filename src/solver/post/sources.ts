import { CellValues } from '../space/cell-values.ts'
import { pointValues } from '../space/point-values.ts'
import { componentCount, U, type Field } from '../space/field.ts'
import { INSIDE } from '../element/quadrature.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { CellPoints } from '../mesh/cell-points.ts'
import { locatorOf, type Location } from '../mesh/locate.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { distance, vectorAt, type Vector } from '../mesh/vector.ts'
import type { Expression } from '../problem/expression/index.ts'
import { acrossWall } from './wall-slack.ts'

/** (re, im) at each of some points of a cell, in a reused buffer; NaN where there is no value. */
export type Sampler = (cell: number) => Float64Array

/** A complex function on a mesh, free to jump between cells. */
export interface Source {
  /** Beyond this many divisions of a cell's edge there is no more to see. */
  readonly divisions: number
  /** Prepares for points given by dim + 1 barycentric coordinates each, in whichever cell. */
  at(points: Float64Array): Sampler
}

/** For a function that is no polynomial of this mesh. */
const FINEST_DIVISIONS = 48
const INWARD = 1e-6

const bufferFor = ({ dim }: Mesh, points: Float64Array): Float64Array =>
  new Float64Array((2 * points.length) / (dim + 1))

function checkComponent(field: Field, component: number): void {
  if (component >= componentCount(field)) throw new RangeError('This quantity cannot be shown for a field without p.')
}

export function componentSource(field: Field, component: number): Source {
  checkComponent(field, component)
  // A slice asks for other points in every cell, and a map of their own would take longer than their values.
  const map = new CellMap(field.mesh)
  return {
    divisions: 4 * field.order,
    at(points) {
      const values = new CellValues(field, points, INSIDE, map)
      const out = bufferFor(field.mesh, points)
      return (cell) => componentOf(values.moveTo(cell), component, out)
    },
  }
}

/** `out` is room for the result. */
function componentOf(values: CellValues, component: number, out: Float64Array): Float64Array {
  if (component === U) return values.u()
  const all = values.uAndP()
  const width = values.map.dim + 1
  for (let at = 0; at < 2 * values.count; at++) out[at] = all[2 * ((at >> 1) * width + component) + (at & 1)]
  return out
}

/** One real number a cell. */
export const cellSource = (mesh: Mesh, values: ArrayLike<number>): Source => ({
  divisions: 1,
  at(points) {
    const out = bufferFor(mesh, points)
    return (cell) => {
      for (let slot = 0; slot < out.length; slot += 2) out[slot] = values[cell]
      return out
    }
  },
})

/** A function of x, y, z. It is taken a hair inside the cell, so on the cell's side of any jump or branch cut. */
function spatialSource(mesh: Mesh, evaluate: (positions: Float64Array, out: Float64Array) => void): Source {
  const map = new CellMap(mesh)
  return {
    divisions: FINEST_DIVISIONS,
    at(points) {
      const inside = new CellPoints(
        map,
        points.map((share) => share + INWARD * (1 / (mesh.dim + 1) - share)),
      )
      const out = bufferFor(mesh, points)
      return (cell) => {
        evaluate(inside.moveTo(cell).positions, out)
        return out
      }
    },
  }
}

export const expressionSource = (mesh: Mesh, expression: Expression): Source =>
  spatialSource(mesh, (positions, out) => out.set(expression.evaluate(positions, out.length / 2)))

/** A component of a field that has a mesh of its own. It is carried over the slivers by which two round walls differ. */
export function foreignSource(mesh: Mesh, field: Field, component: number): Source {
  checkComponent(field, component)
  const locator = locatorOf(field.mesh)
  const [valuesAt, room, reached] = [pointValues(field), new Float64Array(2), new Float64Array(3)]
  const valueAt = (location: Location): Float64Array => componentOf(valuesAt(location), component, room)
  // Further outside its cell than this, in barycentric coordinates, a polynomial would magnify its own error too much.
  const overhang = Math.min(0.3, 3 / field.order ** 2)

  /** The polynomial of the cell that `foot` is on, and past the overhang a straight line. */
  function extrapolate(foot: Location, place: Vector): Float64Array {
    const { cell, barycentric } = foot
    const { map } = valuesAt(foot)
    const target = map.barycentric(place, new Float64Array(barycentric.length))
    const missOf = (shares: Float64Array): number => distance(vectorAt(map.mapPoints(shares, reached), 0), place)
    // A curved cell's map may fold over just outside it.
    if (!(missOf(target) < missOf(barycentric))) return valueAt(foot)
    const reach = Math.min(1, overhang / Math.max(0, -Math.min(...target)))
    const valueAlong = (t: number): Float64Array =>
      valueAt({ cell, barycentric: barycentric.map((from, corner) => from + t * (target[corner] - from)) })
    if (reach === 1) return valueAlong(1)
    const before = valueAlong(reach / 2).slice()
    return valueAlong(reach).map((value, part) => value + ((value - before[part]) * (1 - reach)) / (reach / 2))
  }

  function valueNear(place: Vector): Float64Array | undefined {
    const inside = locator.findInside(place)
    if (inside) return valueAt(inside)
    const foot = acrossWall(mesh, field.mesh, place) ?? locator.find(place)
    return foot && extrapolate(foot, place)
  }

  return spatialSource(mesh, (positions, out) => {
    for (let point = 0; 2 * point < out.length; point++) {
      const value = valueNear(vectorAt(positions, point))
      out[2 * point] = value?.[0] ?? NaN
      out[2 * point + 1] = value?.[1] ?? NaN
    }
  })
}

/** Combines sources point by point: `combine` reads the pair at `slot` of each input, and writes that of `out`. */
function combinedSource(
  sources: readonly Source[],
  combine: (inputs: Float64Array[], slot: number, out: Float64Array) => void,
): Source {
  return {
    divisions: Math.max(...sources.map(({ divisions }) => divisions)),
    at(points) {
      const samplers = sources.map((source) => source.at(points))
      let out: Float64Array | undefined
      return (cell) => {
        const inputs = samplers.map((sample) => sample(cell))
        out ??= new Float64Array(inputs[0].length)
        for (let slot = 0; slot < out.length; slot += 2) combine(inputs, slot, out)
        return out
      }
    },
  }
}

export const differenceSource = (from: Source, taken: Source): Source =>
  combinedSource([from, taken], (inputs, slot, out) => {
    out[slot] = inputs[0][slot] - inputs[1][slot]
    out[slot + 1] = inputs[0][slot + 1] - inputs[1][slot + 1]
  })

/** The length of a complex vector, or a function of it. */
export const lengthSource = (components: readonly Source[], map = (length: number) => length): Source =>
  combinedSource(components, (inputs, slot, out) => {
    let squared = 0
    for (const input of inputs) squared += input[slot] ** 2 + input[slot + 1] ** 2
    out[slot] = map(Math.sqrt(squared))
  })
