/** Reasons to suspect a model, which can be told before it is solved. */
import { cutOnFrequency, portsOf } from '../acoustics/ports.ts'
import { sidePoints } from '../mesh/cell-points.ts'
import { extentOf } from '../mesh/bounds.ts'
import { vertexCount, type Mesh } from '../mesh/mesh.ts'
import { cellOfSide, NONE, sideVertex } from '../mesh/topology.ts'
import type { Case } from '../problem/case.ts'
import { isZero } from '../problem/coefficient.ts'
import { conditionsOf, type Assignment } from '../problem/conditions.ts'
import { MIKI_RANGE } from '../problem/media.ts'
import type { Physics } from '../problem/physics.ts'
import { isOpen } from '../problem/walls.ts'
import { rounded } from '../text/format.ts'

/** Few models in air are larger than this, in metres, or smaller than the second. */
const [LARGEST_USUAL, SMALLEST_USUAL] = [50, 0.005]
/** A model this many wavelengths across or more is hard to solve, and one below the second holds no wave. */
const [MANY_WAVELENGTHS, NO_WAVE] = [20, 0.005]

/** A wave runs along a wall when the cosine between it and the normal is below this. */
const GRAZING = 0.01

export const UNDRIVEN = 'Nothing drives this model, so the field is zero. Give it a source or a value on a boundary.'

/** No warning names the frequency, so that a sweep gives each only once. */
export function modelWarnings(physics: Physics, mesh: Mesh, assignment: Assignment): string[] {
  return [
    ...sourceWarnings(physics, assignment),
    ...groundWarnings(physics, mesh, assignment),
    ...sizeWarnings(physics, mesh),
    ...mediumWarnings(physics),
    ...portWarnings(physics, mesh, assignment),
  ]
}

function* sourceWarnings(physics: Physics, { mediumOfCell }: Assignment): Generator<string> {
  const { problem, placement } = physics.input
  const isDriven = physics.materials.some(
    ({ data, walls, free }) => !free.isZero || !isZero(data) || walls.some((wall) => !isZero(wall.data)),
  )
  if (!isDriven) yield UNDRIVEN
  if (!physics.incident) return
  if (!problem.pml && !conditionsOf(problem).some(([, condition]) => isOpen(condition)))
    yield 'The incident wave has no way in: give the model an absorbing boundary or a matched layer.'
  else if (!mediumOfCell.includes(0) || placement?.layer?.media.some((medium) => medium !== 0))
    yield 'The incident wave is that of the main medium, so the space round the model should be of that medium too.'
}

/** A wall that runs out to the open boundary stands for an endless one, whose reflection would have to come in too. */
function* groundWarnings({ input, materials }: Physics, mesh: Mesh, assignment: Assignment): Generator<string> {
  const { incident } = input.problem
  if (!incident) return
  const { cells } = mesh
  const { twins, conditionOfSide, mediumOfCell } = assignment
  const conditions = conditionsOf(input.problem)
  const isLayer = (side: number): boolean => materials[mediumOfCell[cellOfSide(mesh, side)]].isLayer
  const cornersOf = (side: number): number[] => incident.direction.map((_, corner) => sideVertex(mesh, side, corner))
  const isOutside = new Uint8Array(vertexCount(mesh))
  const walls: number[] = []
  twins.forEach((twin, side) => {
    if (isLayer(side)) isOutside[cells[side]] = 1
    else if (twin !== NONE) return
    else if (!isOpen(conditions[conditionOfSide[side]][1])) walls.push(side)
    else for (const vertex of cornersOf(side)) isOutside[vertex] = 1
  })
  const centreOf = sidePoints(mesh, 0)
  const isStruck = (side: number): boolean => {
    const normal = centreOf(side).normals
    const along = incident.direction.reduce((sum, part, axis) => sum + part * normal[axis], 0)
    return Math.abs(along) > GRAZING * Math.hypot(...incident.direction)
  }
  if (walls.some((side) => cornersOf(side).some((vertex) => isOutside[vertex]) && isStruck(side)))
    yield (
      'The incident wave strikes a wall that runs out to the open boundary. What that wall would reflect beyond ' +
      'the model is missing, so the field may be wrong.'
    )
}

function* sizeWarnings({ input, main }: Physics, mesh: Mesh): Generator<string> {
  const { problem, wavenumber } = input
  // A case that gives the wavenumber need not be in metres at all.
  if (problem.frequency === undefined) return
  const extent = extentOf(mesh)
  const wavelengths = (wavenumber * extent) / (2 * Math.PI)
  const isLarge = extent > (LARGEST_USUAL * main.speed) / 343 && wavelengths > MANY_WAVELENGTHS
  if (isLarge || (extent < SMALLEST_USUAL && wavelengths < NO_WAVE))
    yield (
      `The mesh is ${rounded(extent, 3)} m across, which is very ${isLarge ? 'large' : 'small'} for the wavelength. ` +
      `Check mesh.unit, which is ${problem.mesh.unit ?? 'm'}.`
    )
}

function* mediumWarnings({ input, materials }: Physics): Generator<string> {
  const { problem, frequency } = input
  const advice = 'The time factor is e^{+iωt}: data for e^{−iωt} must be conjugated.'
  for (const [index, [name, region]] of Object.entries(problem.regions ?? {}).entries()) {
    // The wavenumber tells: ρ and κ of a passive medium may each have either sign.
    if ((materials[1 + index].medium.slowness.constant?.im ?? 0) > 0)
      yield `The medium of "${name}" amplifies sound: with losses, Im c > 0. ${advice}`
    yield* mikiWarnings(name, region, frequency)
  }
  for (const [index, [name]] of conditionsOf(problem).entries())
    if ((materials[0].walls[index].factor.constant?.im ?? 0) < 0)
      yield `The wall "${name}" amplifies sound: the real part of its impedance is negative.`
}

function* mikiWarnings(name: string, { flowResistivity }: NonNullable<Case['regions']>[string], frequency: number) {
  if (flowResistivity === undefined) return
  const [low, high] = MIKI_RANGE.map((ratio) => ratio * flowResistivity)
  if (frequency < low || frequency > high)
    yield `The porous model of "${name}" is fitted from ${rounded(low, 3)} to ${rounded(high, 3)} Hz, and is extrapolated outside that.`
}

function* portWarnings(physics: Physics, mesh: Mesh, assignment: Assignment): Generator<string> {
  for (const [name, sides] of portsOf(physics, assignment)) {
    const cutOn = cutOnFrequency(physics, mesh, assignment, sides)
    if (physics.input.frequency > cutOn)
      yield (
        `Above about ${rounded(cutOn, 3)} Hz cross modes travel in the port "${name}". It reflects them in part, ` +
        'so the field and the transmission loss may be wrong there.'
      )
  }
}
