import { withFreeFields } from '../acoustics/free-projection.ts'
import { particleVelocity, withLevel } from '../acoustics/levels.ts'
import { SoundField } from '../acoustics/sound-field.ts'
import { entryOf, minus } from '../complex.ts'
import type { Field } from '../space/field.ts'
import { locatorOf, type Location } from '../mesh/locate.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { buildTopology } from '../mesh/topology.ts'
import { metresPerUnit, type Case } from '../problem/case.ts'
import { assignConditions } from '../problem/conditions.ts'
import { FreeField } from '../problem/free-field.ts'
import type { Tone } from '../problem/frequencies.ts'
import { isInLayer } from '../problem/layer-shape.ts'
import { Physics, type PhysicsInput } from '../problem/physics.ts'
import { checkDimension, placeSources } from '../problem/placement.ts'
import type { ProbeFigures } from '../acoustics/results.ts'
import type { StepFigures } from './results.ts'

/** Nearer to a monopole than this many radians, a probe is on it. */
const SAME_PLACE = 1e-9

/** Where each probe is. One that can have no meaningful value gives a warning instead. */
export function locateProbes(input: PhysicsInput, mesh: Mesh): { found: Map<string, Location>; warnings: string[] } {
  const { problem, placement, wavenumber } = input
  const found = new Map<string, Location>()
  const warnings: string[] = []
  for (const [name, given] of Object.entries(problem.probes ?? {})) {
    checkDimension(given, mesh, `probes.${name}`)
    const point = given.map((position) => position * metresPerUnit(problem))
    const location = locatorOf(mesh).find(point)
    const source = placement?.monopoles.find(
      ({ at }) => wavenumber * Math.hypot(...at.map((position, axis) => position - point[axis])) < SAME_PLACE,
    )
    const refuse = (reason: string): void =>
      void warnings.push(
        `The probe "${name}" at (${given.join(', ')}) ${problem.mesh.unit ?? 'm'} is ${reason}, so it has no value.`,
      )
    if (!location) refuse('outside the mesh')
    else if (placement?.layer && isInLayer(placement.layer.shape, point)) refuse('in the matched layer')
    else if (source) refuse(`on the monopole "${source.name}"`)
    else found.set(name, location)
  }
  return { found, warnings }
}

export function probeFigures(sound: SoundField, found: Map<string, Location>): StepFigures['probes'] {
  const { incident, rhoC, input } = sound.physics
  const { dim } = input
  const figuresAt = ({ cell, barycentric }: Location): ProbeFigures => {
    const { positions, total } = sound.at(barycentric)(cell)
    const u = entryOf(total, 0)
    return {
      ...withLevel(u),
      velocity: Array.from({ length: dim }, (_, axis) => particleVelocity(entryOf(total, 1 + axis), rhoC)),
      ...(incident && {
        scattered: withLevel(minus(u, entryOf(new FreeField([incident], dim).evaluate(positions, 1), 0))),
      }),
    }
  }
  return Object.fromEntries([...found].map(([name, location]) => [name, figuresAt(location)]))
}

/** A case's probes in a stored field: the same figures as if they had been there when it was solved. */
export function readProbes(
  problem: Case,
  field: Field,
  tone: Tone,
): { values: StepFigures['probes']; warnings: string[] } {
  const { mesh } = field
  const assignment = assignConditions(problem, mesh, buildTopology(mesh))
  const { frequency, wavenumber } = tone
  const physics = new Physics({
    problem,
    frequency,
    wavenumber,
    dim: mesh.dim,
    placement: placeSources(problem, mesh, assignment),
  })
  const { found, warnings } = locateProbes(physics.input, mesh)
  const cells = new Set([...found.values()].map(({ cell }) => cell))
  const solved = withFreeFields(physics, assignment, field, -1, cells)
  return { values: probeFigures(new SoundField(physics, assignment, solved), found), warnings }
}
