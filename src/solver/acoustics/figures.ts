import type { Topology } from '../mesh/topology.ts'
import { rounded } from '../text/format.ts'
import { boundaryFigures, sideIntegrals } from './boundaries.ts'
import { farFieldOf } from './far-field.ts'
import { cutOnFrequency, portsOf, transmissionLoss } from './ports.ts'
import { powerBalance } from './power.ts'
import type { AcousticFigures } from './results.ts'
import type { SoundField } from './sound-field.ts'

/** What a solution says about the model's boundaries and the sound that crosses them. */
export function acousticFigures(sound: SoundField, topology: Topology): AcousticFigures & { warnings: string[] } {
  const { problem, frequency } = sound.physics.input
  const [rim, sumsOf] = [sound.rim(), sideIntegrals(sound)]
  const power = problem.exact === undefined ? powerBalance(sound, rim.map(sumsOf)) : undefined
  const ports = [...portsOf(sound.physics, sound.assignment).values()]
  const isPhysical = (side: number): boolean => !sound.materialOf(sound.cellOf(side)).isLayer
  const loss = transmissionLoss(ports.map((sides) => sides.filter(isPhysical).map(sumsOf)))
  const cutOn = Math.min(
    ...ports.map((sides) => cutOnFrequency(sound.physics, sound.solved.mesh, sound.assignment, sides)),
  )
  const farField = problem.farField && farFieldOf(sound, rim, problem.farField)
  return {
    boundaries: boundaryFigures(sound, topology, sumsOf),
    ...(power && { power }),
    ...(loss !== undefined && { transmissionLoss: loss }),
    ...(frequency > cutOn && { crossModesAbove: rounded(cutOn, 3) }),
    ...(typeof farField === 'object' && { farField }),
    warnings: typeof farField === 'string' ? [`There is no far field: ${farField}.`] : [],
  }
}
