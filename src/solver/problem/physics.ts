import { absSquared, complex, plus, scaled, times, type Complex } from '../complex.ts'
import { InputError } from '../input-error.ts'
import type { Dimension } from '../mesh/mesh.ts'
import { metresPerUnit, type Case, type Value } from './case.ts'
import { constant, derived, isReal, isZero, type Coefficient } from './coefficient.ts'
import { conditionsOf } from './conditions.ts'
import { contrastData, isWeakScatterer } from './contrast.ts'
import { ExactSolution } from './exact.ts'
import { compileExpression, evaluateConstant, type Constants, type Expression } from './expression/index.ts'
import { FreeField, monopole, planeWave, type Wave } from './free-field.ts'
import { constantsAt, type Tone } from './frequencies.ts'
import { compileMedium, mainMedium, timesNumber, type MainMedium, type Medium } from './media.ts'
import type { PlacedMonopole, Placement } from './placement.ts'
import { stretchOf, type Stretch } from './stretch.ts'
import { isOpen, stretchedWall, wallOf, type Wall } from './walls.ts'

/** A case at one of its frequencies. Plain data, from which each thread compiles its own Physics. */
export interface PhysicsInput extends Tone {
  readonly problem: Case
  readonly dim: Dimension
  /** Needed for monopoles and a matched layer. */
  readonly placement?: Placement
}

/**
 * The equations in one medium: ∇·p + kKappa · u = data and ∇u + minusKRho · p = gradientData.
 * Its u and p are the total field less `free`, and its walls are written for them.
 */
export interface Material {
  readonly medium: Medium
  readonly kKappa: Coefficient
  /** By row and column: a matched layer is not the same in all directions. */
  readonly minusKRho: readonly (readonly Coefficient[])[]
  /** −f/k */
  readonly source: Coefficient
  /** The source, and what the free field leaves in each equation. `gradientData` is by axis. */
  readonly data: Coefficient
  readonly gradientData: readonly Coefficient[]
  /** By index into `conditionsOf(problem)`. */
  readonly walls: readonly Wall[]
  readonly free: FreeField
  readonly exact: ExactSolution | undefined
  readonly isReal: boolean
  readonly isLayer: boolean
  /** Of all its terms in J. */
  readonly weight: Coefficient
}

/** The data of the terms in u, n·p and −n·p on one side of a face. */
export type FaceData = Readonly<Record<'u' | 'outward' | 'inward', Coefficient>>

export interface Monopole extends PlacedMonopole {
  readonly volumeVelocity: Complex
  readonly wave: Wave
}

const [ZERO, ONE] = [constant(0), constant(1)]
const NO_FACE_DATA = { u: ZERO, outward: ZERO, inward: ZERO }

/** A case's expressions at one frequency, compiled into the coefficients of the first-order system. */
export class Physics {
  readonly input: PhysicsInput
  readonly k: number
  readonly main: MainMedium
  /** ρ₀c₀ */
  readonly rhoC: number
  readonly constants: Constants
  readonly incident: Wave | undefined
  readonly monopoles: readonly Monopole[]
  /** By `Assignment.mediumOfCell`. */
  readonly materials: readonly Material[]
  private readonly faceData = new Map<number, FaceData>()

  constructor(input: PhysicsInput) {
    const { problem, placement, dim } = input
    this.input = input
    this.k = input.wavenumber
    this.constants = constantsAt(input)
    this.main = mainMedium(problem, this.constants)
    this.rhoC = this.main.density * this.main.speed
    const regions = Object.entries(problem.regions ?? {})
    const media = [
      compileMedium({}, this.main, this.constants, 'medium'),
      ...regions.map(([name, given]) => compileMedium(given, this.main, this.constants, `regions.${name}`)),
    ]
    this.incident = problem.incident && this.incidentWave(problem.incident)
    this.monopoles = (placement?.monopoles ?? []).map((placed) => this.monopoleOf(placed, media[placed.medium]))
    const materials = media.map((medium, index) => this.materialOf(medium, index))
    if (placement?.layer) {
      const slownesses = placement.layer.media.map((index) => media[index].slowness.constant ?? complex(1))
      const leastK = this.k * Math.sqrt(Math.min(...slownesses.map(absSquared)))
      const stretch = stretchOf(placement.layer.shape, leastK, dim)
      materials.push(...materials.map((material) => this.layerOf(material, stretch)))
    }
    this.materials = materials
  }

  /** A face's unknowns stand for the total field less what both its cells subtract, so each adds back the rest. */
  dataBetween(own: number, other: number): FaceData {
    const { materials, faceData } = this
    if (own === other || materials[own].free.isZero) return NO_FACE_DATA
    const key = own * materials.length + other
    if (!faceData.has(key)) {
      const rest = materials[own].free.without(materials[other].free.waves)
      faceData.set(key, {
        u: rest.takenFrom(ZERO, 0, ONE),
        outward: rest.takenFrom(ZERO, 1, ZERO),
        inward: rest.takenFrom(ZERO, -1, ZERO),
      })
    }
    return faceData.get(key)!
  }

  private compile(value: Value, place: string): Expression {
    return compileExpression(value, this.constants, place)
  }

  private incidentWave({ direction, amplitude = 1 }: NonNullable<Case['incident']>): Wave {
    const unit = direction.map((part) => part / Math.hypot(...direction))
    return planeWave(evaluateConstant(amplitude, this.constants, 'incident.amplitude'), this.k, unit)
  }

  private monopoleOf(placed: PlacedMonopole, medium: Medium): Monopole {
    const { k, constants } = this
    const place = `monopoles.${placed.name}`
    const [rho, slowness] = [medium.rho.constant, medium.slowness.constant]
    if (!rho || !slowness)
      throw new InputError(`${place} lies in a medium that varies in space, and needs a uniform one.`)
    const given = this.input.problem.monopoles![placed.name].volumeVelocity
    const volumeVelocity = evaluateConstant(given, constants, `${place}.volumeVelocity`)
    // u = iωρ Q G. On a wall, all of Q goes into the share of the angle that is open.
    const strength = times(complex(0, (k * this.rhoC) / placed.share), times(rho, volumeVelocity))
    return { ...placed, volumeVelocity, wave: monopole(placed.at, strength, scaled(k, slowness), scaled(k, rho)) }
  }

  private wallsOf(medium: Medium, exact: ExactSolution | undefined): Wall[] {
    const { problem, dim } = this.input
    const { constants, rhoC } = this
    const surroundings = { constants, dim, metresPerUnit: metresPerUnit(problem), rhoC, medium, exact }
    return conditionsOf(problem).map(([name, condition]) => wallOf(condition, `boundaries.${name}`, surroundings))
  }

  private materialOf(medium: Medium, index: number): Material {
    const { k, incident } = this
    const { problem, dim } = this.input
    const exact =
      problem.exact === undefined ? undefined : new ExactSolution(this.compile(problem.exact, 'exact'), medium, k, dim)
    const given = problem.source === undefined ? undefined : timesNumber(-1 / k, this.compile(problem.source, 'source'))
    const waves = this.monopoles.filter((source) => source.medium === index).map(({ wave }) => wave)
    const isWeak = incident && index > 0 && !exact && isWeakScatterer(medium)
    const free = new FreeField(incident && (index === 0 || isWeak) ? [incident, ...waves] : waves, dim)
    const source = given ?? exact?.sourceData() ?? ZERO
    const [contrast, ...gradientData] = isWeak
      ? contrastData(medium, incident, k, dim)
      : Array<Coefficient>(dim + 1).fill(ZERO)
    const conditions = conditionsOf(problem)
    const minusKRho = timesNumber(-k, medium.rho)
    const axes = Array.from({ length: dim }, (_, axis) => axis)
    return {
      medium,
      kKappa: timesNumber(k, medium.kappa),
      minusKRho: axes.map((row) => axes.map((col) => (row === col ? minusKRho : ZERO))),
      source,
      data: isZero(contrast) ? source : derived([source, contrast], plus),
      gradientData,
      walls: this.wallsOf(medium, exact).map((wall, at) => {
        // The incident wave passes through an open wall, which absorbs only what is scattered.
        const seen = isOpen(conditions[at][1]) && index === 0 && !exact ? free.without([incident]) : free
        return { ...wall, data: seen.takenFrom(wall.data, wall.kind === 'robin' ? 1 : 0, wall.factor) }
      }),
      free,
      exact,
      isReal: isReal(medium.rho) && isReal(medium.kappa),
      isLayer: false,
      weight: ONE,
    }
  }

  /** A layer takes up all that goes out: the monopoles' fields too, but not the incident wave. It holds no source. */
  private layerOf({ medium, kKappa, minusKRho }: Material, { volume, density, area, weight }: Stretch): Material {
    return {
      medium,
      kKappa: derived([kKappa, volume], times),
      minusKRho: density.map((row) =>
        row.map((entry) => (isZero(entry) ? entry : derived([minusKRho[0][0], entry], times))),
      ),
      source: ZERO,
      data: ZERO,
      gradientData: minusKRho.map(() => ZERO),
      walls: this.wallsOf(medium, undefined).map((wall) => stretchedWall(wall, area)),
      free: new FreeField(this.incident ? [this.incident] : [], this.input.dim),
      exact: undefined,
      isReal: false,
      isLayer: true,
      weight,
    }
  }
}
