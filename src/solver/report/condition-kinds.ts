import type { Condition } from '../problem/case.ts'
import { EVERY_OTHER } from '../problem/conditions.ts'

export type ConditionType = Condition['type']

interface Input {
  key: string
  label: string
  unit?: string
  /** Its unit is the mesh's. */
  isLength?: boolean
  /** What holds when it is left out, where that is not 0 or what `exact` gives. */
  otherwise?: string
}

interface Kind {
  label: string
  colour: string
  meaning: string
  inputs: Input[]
}

export const CONDITIONS: Record<ConditionType, Kind> = {
  hard: { label: 'Hard wall', colour: 'var(--wall)', meaning: 'A rigid wall: ∂u/∂n = 0.', inputs: [] },
  pressure: {
    label: 'Pressure',
    colour: 'var(--series-7)',
    meaning: 'A given sound pressure: u = g₀. Zero makes a soft surface, such as an open end.',
    inputs: [{ key: 'value', label: 'Pressure g₀', unit: 'Pa' }],
  },
  velocity: {
    label: 'Velocity',
    colour: 'var(--series-1)',
    meaning: 'A vibrating surface, such as a piston. The velocity is normal to it and counts inward.',
    inputs: [{ key: 'value', label: 'Velocity', unit: 'm/s' }],
  },
  impedance: {
    label: 'Impedance',
    colour: 'var(--series-4)',
    meaning: 'A locally reacting lining. An impedance of ρc absorbs a wave that meets it head on.',
    inputs: [{ key: 'value', label: 'Impedance Z', unit: 'Pa·s/m', otherwise: '' }],
  },
  absorbing: {
    label: 'Absorbing',
    colour: 'var(--series-2)',
    meaning: 'Lets waves out: ∂u/∂n + ikβu = g. Waves that meet it at a slant are partly reflected.',
    inputs: [
      { key: 'value', label: 'Data g', unit: 'Pa/m' },
      { key: 'admittance', label: 'Admittance β', otherwise: 'matched' },
      { key: 'radius', label: 'Radius', isLength: true, otherwise: 'flat' },
    ],
  },
  port: {
    label: 'Port',
    colour: 'var(--series-0)',
    meaning: 'The end of a duct, which plane waves leave freely. Give the inlet an incident wave, and the outlet none.',
    inputs: [{ key: 'incident', label: 'Incident wave', unit: 'Pa', otherwise: '0' }],
  },
}

export const boundaryLabel = (name: string): string => (name === EVERY_OTHER ? 'All other faces' : name)
