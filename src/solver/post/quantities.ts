import { characteristicImpedance, incidentExpression } from '../acoustics/display.ts'
import { levelOfAmplitude } from '../acoustics/levels.ts'
import { componentCount, U, type Field } from '../space/field.ts'
import { cellDiameters } from '../mesh/measures.ts'
import { cellCount, type Dimension, type Mesh } from '../mesh/mesh.ts'
import type { Case, Value } from '../problem/case.ts'
import { compileExpression } from '../problem/expression/index.ts'
import { constantsAt, type Tone } from '../problem/frequencies.ts'
import type { Part } from './parts.ts'
import {
  cellSource,
  componentSource,
  differenceSource,
  expressionSource,
  foreignSource,
  lengthSource,
  type Source,
} from './sources.ts'

/** What a view shows. Plain data, so that it can cross threads. */
export interface Subject extends Tone {
  readonly field: Field
  /** η_K² for each cell. */
  readonly indicators: Float64Array
  /** With this, the solution shown is `field` minus this one. */
  readonly subtract?: Field
  readonly problem: Case
}

type Values = { source(subject: Subject): Source } | { cells(mesh: Mesh, indicators: Float64Array): Float64Array }

export type Quantity = Values & {
  readonly label: string
  readonly symbol: string
  /** Its symbol for a difference of two solutions; without one, it has no meaning there. */
  readonly differenceSymbol?: string
  readonly unit: string | Record<Dimension, string>
  readonly part: Part
  /** Whether it is best seen on a log scale. */
  readonly log?: boolean
  /** For a level: the least and the most that an automatic range reaches below its top. */
  readonly span?: readonly [number, number]
  readonly isWhole?: boolean
  /** Whether it reads p, and not u alone. */
  readonly needsP?: boolean
  /** Whether a case has what it takes; all do by default. */
  isIn?(problem: Case): boolean
}

function solution({ field, subtract }: Subject, component = U): Source {
  const own = componentSource(field, component)
  return subtract ? differenceSource(own, foreignSource(field.mesh, subtract, component)) : own
}

export const hasP = ({ field, subtract = field }: Subject): boolean =>
  componentCount(field) > 1 && componentCount(subtract) > 1

/** The components of p. */
export const flux = (subject: Subject): Source[] =>
  Array.from({ length: subject.field.mesh.dim }, (_, axis) => solution(subject, U + 1 + axis))

/** u less an expression, which stands at `place` in the case. */
function less(subject: Subject, value: Value, place: string): Source {
  const expression = compileExpression(value, constantsAt(subject), place)
  return differenceSource(solution(subject), expressionSource(subject.field.mesh, expression))
}

const error = (subject: Subject): Source => less(subject, subject.problem.exact!, 'exact')

const scattered = (subject: Subject): Source => less(subject, incidentExpression(subject.problem, subject)!, 'incident')

const hasIncident = ({ incident }: Case): boolean => incident !== undefined

/** Silence has a level too, though far below any scale. */
const soundLevel = (subject: Subject): Source =>
  lengthSource([solution(subject)], (u) => levelOfAmplitude(Math.max(u, 1e-30)))

function speed(subject: Subject): Source {
  const rhoC = characteristicImpedance(subject.problem, subject)
  return lengthSource(flux(subject), (p) => p / rhoC)
}

const levels = (mesh: Mesh): Float64Array => Float64Array.from(mesh.levels ?? new Uint8Array(cellCount(mesh)))

// prettier-ignore
const TABLE = {
  real: { label: 'Real part', symbol: 'Re u', differenceSymbol: 'Re Δu', unit: 'Pa', part: 'real', source: solution },
  imaginary: { label: 'Imaginary part', symbol: 'Im u', differenceSymbol: 'Im Δu', unit: 'Pa', part: 'imaginary', source: solution },
  magnitude: { label: 'Magnitude', symbol: '|u|', differenceSymbol: '|Δu|', unit: 'Pa', part: 'magnitude', source: solution },
  phase: { label: 'Phase', symbol: 'arg u', differenceSymbol: 'arg Δu', unit: '°', part: 'phase', source: solution },
  soundLevel: { label: 'Sound level', symbol: 'SPL', unit: 'dB', part: 'value', span: [6, 60], source: soundLevel },
  velocity: { label: 'Particle velocity', symbol: '|v|', unit: 'm/s', part: 'value', needsP: true, source: speed },
  scatteredReal: { label: 'Scattered wave', symbol: 'Re uₛ', unit: 'Pa', part: 'real', source: scattered, isIn: hasIncident },
  scatteredMagnitude: { label: 'Scattered wave', symbol: '|uₛ|', unit: 'Pa', part: 'magnitude', source: scattered, isIn: hasIncident },
  flux: { label: 'Scaled gradient', symbol: '|p|', differenceSymbol: '|Δp|', unit: 'Pa', part: 'value', needsP: true, source: (subject) => lengthSource(flux(subject)) },
  error: { label: 'Error', symbol: '|u − exact|', unit: 'Pa', part: 'magnitude', source: error, isIn: ({ exact }) => exact !== undefined },
  indicator: { label: 'Indicator', symbol: 'η', unit: { 2: 'Pa', 3: 'Pa·√m' }, part: 'value', log: true, cells: (_, indicators) => indicators.map(Math.sqrt) },
  size: { label: 'Cell size', symbol: 'h', unit: 'm', part: 'value', log: true, cells: cellDiameters },
  level: { label: 'Refinement level', symbol: '', unit: '', part: 'value', isWhole: true, cells: levels },
} satisfies Record<string, Quantity>

export type QuantityName = keyof typeof TABLE

/** Everything that a view can colour by. An entry here is all that a new one needs. */
export const QUANTITIES: Record<QuantityName, Quantity> = TABLE

export const quantitiesIn = (problem: Case, isDifference = false): QuantityName[] =>
  (Object.keys(TABLE) as QuantityName[]).filter((name) => {
    const { isIn, differenceSymbol } = QUANTITIES[name]
    return (isIn?.(problem) ?? true) && (!isDifference || differenceSymbol !== undefined)
  })

export const unitOf = ({ unit }: Quantity, dim: Dimension): string => (typeof unit === 'string' ? unit : unit[dim])

export const sourceOf = (quantity: Quantity, subject: Subject): Source =>
  'source' in quantity
    ? quantity.source(subject)
    : cellSource(subject.field.mesh, quantity.cells(subject.field.mesh, subject.indicators))
