// Turns the residual of ./residual.ts into a relative error, without another solve. docs/shapes.md has its accuracy.
import { absSquared, complex, entryOf, plus, scaled, type Complex } from '../../complex.ts'
import { locatorOf, type Location } from '../../mesh/locate.ts'
import type { Mesh } from '../../mesh/mesh.ts'
import type { Vector } from '../../mesh/vector.ts'
import { FreeField, monopole } from '../../problem/free-field.ts'
import type { Physics } from '../../problem/physics.ts'
import type { CellValues } from '../../space/cell-values.ts'
import type { Field } from '../../space/field.ts'
import { pointValues } from '../../space/point-values.ts'
import { abs, jetProduct, termsOf, type Jet, type Term } from './residual.ts'
import type { Samples, WallSample } from './samples.ts'

/** A source on a wall sends out up to twice what it would in free space, and no more in a weak interface. */
const MIRRORED = 1.2

const sumOf = <Item>(items: readonly Item[], of: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + of(item), 0)

const residualOf = (terms: readonly Term[], jetOf: (term: Term, index: number) => Jet): Complex =>
  terms.reduce((sum, term, index) => plus(sum, jetProduct(term.weights, jetOf(term, index))), complex(0))

/** What all the sources together would put into a function whose size is `level`. */
function loadOn(physics: Physics, { cells }: Samples, terms: readonly Term[], level: number): number {
  const { k, rhoC, monopoles, incident, input } = physics
  let load = sumOf(terms, (term) => term.load * Math.max(level, abs(term.field[0])))
  load += level * k * rhoC * sumOf(monopoles, ({ volumeVelocity }) => abs(volumeVelocity))
  if (cells) {
    const data = physics.materials[0].data.evaluate(cells.centres, cells.measures.length)
    load += level * k * cells.measures.reduce((sum, measure, cell) => sum + measure * abs(entryOf(data, cell)), 0)
  }
  if (!incident) return load
  // A body takes from a wave what falls on it, and at a resonance what passes within about a wavelength.
  const amplitude = abs(entryOf(new FreeField([incident], input.dim).evaluate(new Float64Array(3), 1), 0))
  const shadow = sumOf(terms, ({ sample }) => (sample.lostVolume ? sample.area : 0)) / 2
  return load + k * amplitude ** 2 * Math.max(shadow, input.dim === 2 ? 4 / k : (4 * Math.PI) / k ** 2)
}

/**
 * The change of the field in its own shape: r(ū) over the load on u, as for the Rayleigh quotient of a mode. Near a
 * resonance a small load holds up a large field, so the quotient grows as the true error does. By reciprocity, r(u)
 * gives the change of what is reflected.
 */
function guidedError(physics: Physics, samples: Samples, terms: readonly Term[], norm: number): number {
  const atGaps = sumOf(terms, ({ sample, field }) => Math.abs(sample.lostVolume) * absSquared(field[0]))
  const gapVolume = sumOf(terms, ({ sample }) => Math.abs(sample.lostVolume))
  const level = Math.sqrt(Math.max(norm ** 2 / sumOf(samples.volumes, (volume) => volume), atGaps / gapVolume || 0))
  const reflected = residualOf(terms, ({ field }) => field)
  const carried = residualOf(terms, ({ field }) => field.map(({ re, im }) => complex(re, -im)))
  return Math.max(abs(reflected), abs(carried)) / loadOn(physics, samples, terms, level) || 0
}

/** What the residual would radiate through free space to the listeners, over the field there less any incident wave. */
function radiatedError(
  physics: Physics,
  listeners: readonly { point: Vector; location: Location }[],
  terms: readonly Term[],
  valuesAt: (location: Location) => CellValues,
): number {
  const { k, input, incident, materials } = physics
  const sources = terms.filter(({ sample }) => sample.lostVolume !== 0 || sample.lostArea !== 0)
  const positions = Float64Array.from(sources.flatMap(({ sample }) => sample.position))
  const width = input.dim + 1
  const weights = new Float64Array(2 * width * sources.length)
  sources.forEach((term, index) =>
    term.weights.forEach((part, at) => {
      const { re, im } = scaled('condition' in term.sample.beyond ? MIRRORED : 1, part)
      weights[2 * (index * width + at)] = re
      weights[2 * (index * width + at) + 1] = im
    }),
  )
  let [change, field] = [0, 0]
  for (const { point, location } of listeners) {
    const wave = monopole(point.slice(0, input.dim), complex(1), complex(k), complex(1))
    const green = new FreeField([wave], input.dim).evaluate(positions, sources.length)
    let [re, im] = [0, 0]
    for (let at = 0; at < weights.length; at += 2) {
      re += weights[at] * green[at] - weights[at + 1] * green[at + 1]
      im += weights[at] * green[at + 1] + weights[at + 1] * green[at]
    }
    change += re * re + im * im
    const known = materials[0].free.without([incident]).evaluate(Float64Array.from(point), 1)
    field += absSquared(plus(entryOf(valuesAt(location).u(), 0), entryOf(known, 0)))
  }
  return Math.sqrt(change / field) || 0
}

/** A duct that has lost area carries the right pressure but too little power, which goes as the amplitude squared. */
function powerError(terms: readonly Term[]): number {
  const densityOf = ({ flux, field }: Term): number => flux * abs(field[0])
  const lost = sumOf(terms, (term) => densityOf(term) * term.sample.lostArea)
  return Math.abs(lost) / sumOf(terms, (term) => densityOf(term) * term.sample.area) / 2 || 0
}

/** Estimates the relative error that the gaps cause in the fields on one mesh, which may be a finer one than theirs. */
export class GapCost {
  readonly mesh: Mesh
  private readonly samples: Samples
  private readonly walls: { sample: WallSample; location: Location }[]
  private readonly listeners: { point: Vector; location: Location }[]

  constructor(samples: Samples, mesh: Mesh) {
    const locator = locatorOf(mesh)
    const located = <Item>(item: Item, point: Vector): (Item & { location: Location })[] => {
      const location = locator.find(point)
      return location ? [{ ...item, location }] : []
    }
    this.mesh = mesh
    this.samples = samples
    this.walls = samples.walls.flatMap((sample) => located({ sample }, sample.position))
    this.listeners = samples.listeners.flatMap((point) => located({ point }, point))
  }

  /** `solved` lacks the free fields, and `norm` is the L² norm of the total field. At most 1. */
  of(physics: Physics, solved: Field, norm: number): number {
    const valuesAt = pointValues(solved)
    const terms = termsOf(physics, this.walls, valuesAt)
    const errors = [
      guidedError(physics, this.samples, terms, norm),
      radiatedError(physics, this.listeners, terms, valuesAt),
      powerError(terms),
    ]
    return Math.min(1, Math.max(...errors))
  }
}
