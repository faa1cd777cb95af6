import type { Mesh } from '../../mesh/mesh.ts'
import { sketchWalls } from '../../mesh/rebuild/index.ts'
import { buildTopology, NONE } from '../../mesh/topology.ts'
import type { Case } from '../../problem/case.ts'
import { assignConditions, conditionsOf, mediumCount } from '../../problem/conditions.ts'
import type { Physics } from '../../problem/physics.ts'
import type { Origin } from '../../problem/prepare-mesh.ts'
import type { Field } from '../../space/field.ts'
import { ACCURATE } from '../verdict.ts'
import { Creases } from './creases.ts'
import { GapCost } from './estimate.ts'
import { gapsBetween, gapsFromKinks, jointsOf, sidesThatMatter } from './gaps.ts'
import { samplesOf, type Samples, type WallSample } from './samples.ts'
import { costWarning, sizeWarning, type Flaw } from './words.ts'

/** What a study knows of the difference between its mesh's walls and the true ones. */
export class ShapeCheck {
  private readonly problem: Case
  private readonly flaw: Flaw
  private readonly samples: Samples
  private readonly findCreases?: () => Creases
  private knownCreases?: Creases
  private latest?: GapCost

  /** Undefined if no wall that matters is known to be off. With `exact`, the data fit the mesh as it is. */
  static of(problem: Case, origin: Origin | undefined): ShapeCheck | undefined {
    if (!origin || problem.exact !== undefined) return undefined
    const { mesh } = origin
    const topology = buildTopology(mesh)
    const truer = mesh.curvature ? undefined : (origin.curved ?? sketchWalls(mesh, topology))
    if (truer && !truer.curvature) return undefined
    const assignment = assignConditions(problem, mesh, topology)
    const { twins, conditionOfSide } = assignment
    const sides = sidesThatMatter(mesh, assignment, mediumCount(problem))
    // Both sides of a thin wall matter, but one is enough to follow its shape.
    const faces = sides.filter((side) => twins[side] !== NONE || topology.twins[side] < side)
    const jointsIn = (shape: Mesh) => jointsOf(shape, faces, (side) => topology.twins[side] !== NONE)
    const gaps = truer ? gapsBetween(mesh, truer) : gapsFromKinks(mesh, jointsIn(mesh))
    const samples = samplesOf(problem, mesh, assignment, sides, gaps)
    if (samples.walls.every(({ lostVolume, lostArea }) => lostVolume === 0 && lostArea === 0)) return undefined
    if (!truer) return new ShapeCheck(problem, 'curved', samples)
    const conditions = conditionsOf(problem).map(([, condition]) => JSON.stringify(condition))
    const conditionAt = (side: number): string => (twins[side] === NONE ? conditions[conditionOfSide[side]] : '')
    const findCreases = () =>
      new Creases(mesh, jointsIn(mesh), jointsIn(truer), (a, b) => conditionAt(a) === conditionAt(b))
    return new ShapeCheck(problem, problem.mesh.curved === false ? 'straightened' : 'faceted', samples, findCreases)
  }

  private constructor(problem: Case, flaw: Flaw, samples: Samples, findCreases?: () => Creases) {
    this.problem = problem
    this.flaw = flaw
    this.samples = samples
    this.findCreases = findCreases
  }

  /** Undefined for a curved mesh. */
  get creases(): Creases | undefined {
    return (this.knownCreases ??= this.findCreases?.())
  }

  /** The relative error that the shape causes. `solved` lacks the free fields; `norm` is that of the total field. */
  errorOf(physics: Physics, solved: Field, norm: number): number {
    if (this.latest?.mesh !== solved.mesh) this.latest = new GapCost(this.samples, solved.mesh)
    return this.latest.of(physics, solved, norm)
  }

  warningsOn(shapeError: number): string[] {
    return shapeError > this.limit ? [costWarning(this.flaw, shapeError)] : []
  }

  /** Before any field is known, by the share of a medium's volume or of a wall's area that is missing. */
  forecastWarnings(): string[] {
    const { walls, volumes } = this.samples
    const sumOf = (part: 'area' | 'lostArea' | 'lostVolume', counts: (sample: WallSample) => boolean): number =>
      Math.abs(walls.reduce((sum, sample) => sum + (counts(sample) ? sample[part] : 0), 0))
    const ofMedia = volumes.map((volume, medium) => {
      const lost = sumOf(
        'lostVolume',
        (at) => at.medium === medium || ('medium' in at.beyond && at.beyond.medium === medium),
      )
      return lost / volume || 0
    })
    const ofWalls = conditionsOf(this.problem).map(([, { type }], index) => {
      const isOn = ({ beyond }: WallSample): boolean => 'condition' in beyond && beyond.condition === index
      return type === 'hard' && !this.problem.incident ? 0 : sumOf('lostArea', isOn) / sumOf('area', isOn) || 0
    })
    const worst = Math.max(...ofMedia, ...ofWalls)
    return worst > this.limit ? [sizeWarning(this.flaw, worst)] : []
  }

  private get limit(): number {
    return Math.min(ACCURATE, this.problem.adapt?.tolerance ?? Infinity)
  }
}
