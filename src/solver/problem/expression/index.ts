import type { Complex } from '../../complex.ts'
import { rounded } from '../../text/format.ts'
import { placeOf } from '../../text/phrases.ts'
import type { Value } from '../case.ts'
import { jetOf } from './derivatives.ts'
import { Graph, type Node } from './graph.ts'
import type { Operation } from './kernels.ts'
import { isOneOf, NORMAL, type Spectral } from './language.ts'
import { lowerExpression, type Scope } from './lower.ts'
import { Program } from './program.ts'
import { ValueError } from './value-error.ts'

/** The wavenumber in 1/m, the frequency in Hz and the angular frequency in rad/s. */
export type Constants = Readonly<Record<Spectral, number>>

/** Each array holds (re, im) for each point. */
interface Derivatives {
  readonly value: Float64Array
  /** One array for each axis. */
  readonly gradient: Float64Array[]
  readonly laplacian: Float64Array
}

/**
 * A complex function of position. `points` holds x, y and z of each point, with z = 0 in 2D. What a method returns is
 * overwritten by the next call of that method. A result that is not finite throws an InputError.
 */
export interface Expression {
  /** The value, if it depends on neither position nor normal. */
  readonly constant: Complex | undefined
  /** (re, im) for each point. `normals` holds x, y and z of the outward normal at each. */
  evaluate(points: ArrayLike<number>, count: number, normals?: ArrayLike<number>): Float64Array
  differentiate(points: ArrayLike<number>, count: number, dim: 2 | 3): Derivatives
}

/** `place` is the value's key path, such as `boundaries.inlet.value`, for messages. */
export function compileExpression(value: Value, constants: Constants, place: string): Expression {
  return new CompiledExpression(value, { constants, varies: 'on a boundary' }, place)
}

/** A value that may depend on the constants that are given, and on nothing else. */
export function evaluateConstant(value: Value, constants: Partial<Constants>, place: string): Complex {
  return new CompiledExpression(value, { constants, varies: 'nowhere' }, place).constant!
}

/** Throws what can be known to be wrong with a value before there is a mesh, and returns it if it is constant. */
export function checkExpression(value: Value, scope: Scope, place: string): Complex | undefined {
  return new CompiledExpression(value, scope, place).constant
}

/** Two points so near the origin that a smooth function cannot tell them from it, at unlike angles and distances. */
const NEAR_ORIGIN = { 2: [3e-40, 7e-40, 0, -5e-50, -2e-50, 0], 3: [3e-40, 7e-40, 2e-40, -5e-50, -2e-50, -9e-50] }

class CompiledExpression implements Expression {
  readonly constant: Complex | undefined
  private readonly graph = new Graph()
  private readonly root: Node
  private readonly place: string
  private readonly usesNormal: boolean
  private valueProgram?: Program
  private readonly jetPrograms: { 2?: Program; 3?: Program } = {}

  constructor(value: Value, scope: Scope, place: string) {
    const { graph } = this
    this.place = place
    this.root = typeof value === 'number' ? graph.number(value) : lowerExpression(graph, value, scope, place)
    this.constant = this.root.type === 'constant' ? this.root.value : undefined
    if (this.constant && !Number.isFinite(this.constant.re + this.constant.im)) {
      const { freq } = scope.constants
      const when = freq && /k\b|freq|omega|ω/i.test(String(value)) ? ` at ${rounded(freq, 6)} Hz` : ''
      throw new ValueError(place, `is not a finite number${when}.`)
    }
    this.usesNormal = graph
      .neededFor([this.root])
      .some((node) => node.type === 'variable' && isOneOf(NORMAL, node.name))
  }

  evaluate(points: ArrayLike<number>, count: number, normals?: ArrayLike<number>): Float64Array {
    if (!normals) this.refuseNormal()
    const program = (this.valueProgram ??= this.programFor([this.root]))
    if (program.run(points, count, normals)) return program.results[0]
    throw this.notFinite(program.results[0].findIndex((part) => !Number.isFinite(part)) >> 1, points, program, normals)
  }

  differentiate(points: ArrayLike<number>, count: number, dim: 2 | 3): Derivatives {
    this.refuseNormal()
    const program = (this.jetPrograms[dim] ??= this.jetProgram(dim))
    if (!program.run(points, count)) this.mendOrRefuse(program, points, count, dim)
    const [value, laplacian, ...gradient] = program.results
    return { value, gradient, laplacian }
  }

  private programFor(outputs: Node[]): Program {
    return new Program(this.graph.neededFor(outputs), outputs)
  }

  private jetProgram(dim: 2 | 3): Program {
    const { value, gradient, laplacian } = jetOf(this.graph, this.root, dim)
    return this.programFor([value, laplacian, ...gradient])
  }

  /** r has no derivative at the origin, but a function of it such as J₀(kr) may have: there it is taken as a limit. */
  private mendOrRefuse(program: Program, points: ArrayLike<number>, count: number, dim: 2 | 3): void {
    for (let p = 0; p < count; p++) {
      const finite = program.results.map((pairs) => Number.isFinite(pairs[2 * p] + pairs[2 * p + 1]))
      if (!finite[0]) throw this.notFinite(p, points, program)
      if (finite.every(Boolean)) continue
      const atOrigin = points[3 * p] === 0 && points[3 * p + 1] === 0 && points[3 * p + 2] === 0
      const limits = atOrigin ? this.limitsAtOrigin(dim) : undefined
      if (!limits) throw new ValueError(this.place, `has no finite derivatives at ${pointText(points, p)}.`)
      for (let output = 1; output < limits.length; output++) program.results[output].set(limits[output], 2 * p)
    }
  }

  private limitsAtOrigin(dim: 2 | 3): Float64Array[] | undefined {
    const program = this.jetProgram(dim)
    if (!program.run(NEAR_ORIGIN[dim], 2)) return undefined
    const agree = program.results.every(
      ([re, im, otherRe, otherIm]) => Math.hypot(re - otherRe, im - otherIm) <= 1e-12 * Math.hypot(re, im) + 1e-20,
    )
    return agree ? program.results.map((pairs) => pairs.subarray(2)) : undefined
  }

  private refuseNormal(): void {
    if (this.usesNormal)
      throw new ValueError(this.place, 'uses nx, ny or nz, but only a value on a boundary has a normal.')
  }

  private notFinite(p: number, points: ArrayLike<number>, program: Program, normals?: ArrayLike<number>): ValueError {
    const cause = causeText(program.culpritAt(points, p, normals))
    return new ValueError(this.place, `is not a finite number at ${pointText(points, p)}${cause}.`)
  }
}

function causeText(operation: Operation | undefined): string {
  if (!operation || operation === '+' || operation === '-' || operation === '*') return ''
  if (operation === '/') return ': it divides by zero there'
  if (isOneOf(['min', 'max', 'atan2', 'sign'], operation))
    return ': min, max, atan2, sign and step take real numbers only'
  return `: ${operation === 'pow' ? 'a power' : operation} is infinite or too large there`
}

const pointText = (points: ArrayLike<number>, p: number): string => `(x, y, z) = ${placeOf(points, 3, p)} m`
