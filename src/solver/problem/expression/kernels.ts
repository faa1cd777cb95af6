/** Operations on a batch of points at a time, so that choosing the operation costs next to nothing. */
import type { Complex } from '../../complex.ts'
import { besselFunction } from './bessel.ts'
import { divide, ELEMENTARY, newSlot, type Elementary, type Pointwise } from './elementary.ts'
import { BESSEL, isOneOf, type Arithmetic, type BesselKind, type Variable } from './language.ts'

/** Points in a batch: few enough that the registers of an expression stay in the nearest cache. */
export const BATCH = 128
const ZEROS = new Float64Array(BATCH)

/** One complex number for each point of a batch. */
export class Register {
  readonly re: Float64Array
  /** Stale while `real` is set: read `imag` instead. */
  readonly im: Float64Array
  real = true

  constructor(size = BATCH) {
    this.re = new Float64Array(size)
    this.im = new Float64Array(size)
  }

  get imag(): Float64Array {
    return this.real ? ZEROS : this.im
  }

  fill({ re, im }: Complex): this {
    this.re.fill(re)
    this.im.fill(im)
    this.real = im === 0
    return this
  }
}

export type Operation = Arithmetic | Elementary | BesselKind
/** `out` is neither `a` nor `b`. An operation with one operand ignores `b`. */
export type Kernel = (out: Register, a: Register, b: Register, count: number) => void

function addScaled(out: Float64Array, a: Float64Array, sign: number, b: Float64Array, count: number): void {
  for (let p = 0; p < count; p++) out[p] = a[p] + sign * b[p]
}

function multiplyReals(out: Float64Array, a: Float64Array, b: Float64Array, count: number): void {
  for (let p = 0; p < count; p++) out[p] = a[p] * b[p]
}

function divideReals(out: Float64Array, a: Float64Array, b: Float64Array, count: number): void {
  for (let p = 0; p < count; p++) out[p] = a[p] / b[p]
}

function sum(sign: 1 | -1): Kernel {
  return (out, a, b, count) => {
    out.real = a.real && b.real
    addScaled(out.re, a.re, sign, b.re, count)
    if (!out.real) addScaled(out.im, a.imag, sign, b.imag, count)
  }
}

const product: Kernel = (out, a, b, count) => {
  out.real = a.real && b.real
  if (a.real || b.real) {
    multiplyReals(out.re, a.re, b.re, count)
    if (!out.real) multiplyReals(out.im, a.real ? a.re : a.im, b.real ? b.re : b.im, count)
    return
  }
  const { re, im } = out
  const { re: aRe, im: aIm } = a
  const { re: bRe, im: bIm } = b
  for (let p = 0; p < count; p++) {
    re[p] = aRe[p] * bRe[p] - aIm[p] * bIm[p]
    im[p] = aRe[p] * bIm[p] + aIm[p] * bRe[p]
  }
}

const z = newSlot()
const w = newSlot()

function pointByPoint(overwrite: Pointwise): Kernel {
  return (out, a, b, count) => {
    const { re, im } = out
    const { re: aRe, imag: aIm } = a
    const { re: bRe, imag: bIm } = b
    let real = true
    for (let p = 0; p < count; p++) {
      // Adding 0 turns −0 into 0, so that the side of a cut does not depend on how a number was reached.
      z.re = aRe[p] + 0
      z.im = aIm[p] + 0
      w.re = bRe[p] + 0
      w.im = bIm[p] + 0
      overwrite(z, w)
      re[p] = z.re
      im[p] = z.im
      if (z.im !== 0) real = false
    }
    out.real = real
  }
}

const complexQuotient = pointByPoint(divide)

const quotient: Kernel = (out, a, b, count) => {
  if (!b.real) return complexQuotient(out, a, b, count)
  out.real = a.real
  divideReals(out.re, a.re, b.re, count)
  if (!out.real) divideReals(out.im, a.im, b.re, count)
}

const ARITHMETIC = { '+': sum(1), '-': sum(-1), '*': product, '/': quotient }

/** `order` is that of a Bessel function. */
export function kernelOf(operation: Operation, order: number): Kernel {
  if (isOneOf(BESSEL, operation)) return pointByPoint(besselFunction(operation, order))
  return isOneOf(['+', '-', '*', '/'], operation) ? ARITHMETIC[operation] : pointByPoint(ELEMENTARY[operation])
}

/** Angles this little below 0 are rounding noise on the positive x axis, and must not come out as 2π. */
const ANGLE_NOISE = 1e-9
const AXIS = { x: 0, y: 1, z: 2, nx: 0, ny: 1, nz: 2 }

/** Loads a variable at `count` of the points, from the point `first` on. */
export function loadVariable(
  out: Register,
  name: Variable,
  points: ArrayLike<number>,
  normals: ArrayLike<number> | undefined,
  first: number,
  count: number,
): void {
  const { re } = out
  out.real = true
  if (name === 'r') {
    for (let p = 0, at = 3 * first; p < count; p++, at += 3) {
      re[p] = Math.sqrt(points[at] * points[at] + points[at + 1] * points[at + 1] + points[at + 2] * points[at + 2])
    }
  } else if (name === 'theta') {
    for (let p = 0, at = 3 * first; p < count; p++, at += 3) {
      const angle = Math.atan2(points[at + 1], points[at] + 0)
      re[p] = angle < -ANGLE_NOISE ? angle + 2 * Math.PI : Math.max(angle, 0)
    }
  } else {
    const vectors = name === 'x' || name === 'y' || name === 'z' ? points : normals!
    for (let p = 0, at = 3 * first + AXIS[name]; p < count; p++, at += 3) re[p] = vectors[at]
  }
}
