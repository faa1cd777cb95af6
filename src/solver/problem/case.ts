import { z } from 'zod'

export const METRES_PER_UNIT = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254 } as const
export const AIR = { density: 1.204, speed: 343.2 } as const
/** At 20 °C, in kg/m³ and m/s. */
export const PRESETS = { air: AIR, water: { density: 998.2, speed: 1482 } } as const
export const BOX_SIDES = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'] as const
/** The radii that are left out. */
export const ANNULUS = { inner: 1, outer: 2 } as const
/** The extensions of the files that describe true curves and surfaces, which Gmsh meshes. */
export const CAD_EXTENSIONS: readonly string[] = ['geo', 'step', 'stp', 'iges', 'igs']
export const DEFAULT_FRACTION = 0.45
export const MAX_ORDER = 8

/** A number, or a complex expression. */
const value = z.union([z.number(), z.string()])
const positive = z.number().positive()
const count = z.int().positive()
const point = z.array(z.number()).min(2).max(3)

const patches = z.strictObject({
  angle: z.number().min(0).max(180).optional().describe('A sharper bend parts two patches, in degrees. Default: 30.'),
  names: z.record(z.string(), z.string().min(1)).optional().describe('New names for patch1, patch2 and so on.'),
})
const meshOptions = {
  unit: z.enum(['m', 'cm', 'mm', 'in']).optional().describe('The unit of the coordinates and the probes. Default: m.'),
  refine: z.int().min(0).optional().describe('Uniform refinements before the first solve. Default: 0.'),
  curved: z
    .boolean()
    .optional()
    .describe(
      'true rebuilds the smooth walls of a straight mesh from its facets; false takes every cell as straight. ' +
        'Default: geometry and cells of higher order are curved.',
    ),
  patches: patches.optional().describe('Groups the outer faces that have no name into smooth patches.'),
}
const meshFile = z.strictObject({
  file: z.string().min(1).describe('The path of a mesh or geometry file, relative to the case file.'),
  size: positive.optional().describe("The largest cell when meshing a geometry, in the mesh's unit."),
  mergeNodes: z.boolean().optional().describe('Joins nodes that coincide, so that parts that touch are connected.'),
  ...meshOptions,
})
const meshShape = z.discriminatedUnion('shape', [
  z.strictObject({
    shape: z.literal('box').describe('A rectangle or a cuboid, with the sides xmin to zmax.'),
    min: point.describe("The lowest corner, in the mesh's unit."),
    max: point.describe("The highest corner, in the mesh's unit."),
    cells: z.array(count).min(2).max(3).describe('Squares or cubes along each axis.'),
    ...meshOptions,
  }),
  z.strictObject({
    shape: z.enum(['lshape', 'lprism', 'fichera']).describe('A domain with a re-entrant corner at the origin.'),
    cells: count.optional().describe('Squares or cubes along one unit of length.'),
    ...meshOptions,
  }),
  z.strictObject({
    shape: z.literal('annulus').describe('The ring between two circles about the origin.'),
    inner: positive.optional().describe("The inner radius, in the mesh's unit. Default: 1."),
    outer: positive.optional().describe("The outer radius, in the mesh's unit. Default: 2."),
    cells: count.optional().describe('Layers between the two circles.'),
    ...meshOptions,
  }),
])

const frequencyRange = z.strictObject({
  from: positive.describe('The first frequency, in Hz.'),
  to: positive.describe('The end of the range, in Hz. It is solved if a step lands on it.'),
  step: positive.optional().describe('The distance between frequencies, in Hz. Give this or perOctave.'),
  perOctave: count.max(48).optional().describe('Solves at the centres of standard bands: 1 for octaves, 3 for thirds.'),
})

const medium = z.strictObject({
  preset: z.enum(['air', 'water']).optional().describe('A fluid at 20 °C. A density or speed overrides its own.'),
  density: value.optional().describe('The density, in kg/m³.'),
  speed: value.optional().describe('The speed of sound, in m/s.'),
})

const region = medium.extend({
  flowResistivity: positive
    .optional()
    .describe('Makes it a porous absorber filled with that fluid, by the Delany–Bazley–Miki model. In Pa·s/m².'),
})

/** Hertz, and the real and imaginary parts. */
const tableRows = z.array(z.array(z.number()).length(3)).min(1)

const condition = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('hard').describe('A rigid wall: ∂u/∂n = 0.') }),
  z.strictObject({
    type: z.literal('pressure').describe('A given pressure: u = g₀.'),
    value: value.optional().describe('g₀, in Pa.'),
  }),
  z.strictObject({
    type: z.literal('absorbing').describe('The Robin condition ∂u/∂n + ikβu = g.'),
    value: value.optional().describe('g, in Pa/m.'),
    admittance: value.optional().describe('β, without unit. Default: matched to the adjacent medium.'),
    radius: positive
      .optional()
      .describe("Of a spherical or circular boundary, in the mesh's unit: allows for the spreading of the wave."),
  }),
  z.strictObject({
    type: z.literal('velocity').describe('A vibrating surface.'),
    value: value.optional().describe('The inward normal velocity, in m/s.'),
  }),
  z.strictObject({
    type: z.literal('impedance').describe('A locally reacting surface.'),
    value: value.optional().describe('The specific acoustic impedance Z, in Pa·s/m. Give this or table.'),
    table: z
      .union([z.string().min(1), tableRows])
      .optional()
      .describe('Z over frequency: the path of a CSV file, or rows of [Hz, Re Z, Im Z] in Pa·s/m.'),
  }),
  z.strictObject({
    type: z.literal('port').describe('The end of a duct, which plane waves leave without reflection.'),
    incident: value.optional().describe('The amplitude of the plane wave that comes in, in Pa.'),
  }),
])

const monopole = z.strictObject({
  at: point.describe("Where it is, in the mesh's unit. It may lie on a hard wall."),
  volumeVelocity: value.describe('The peak volume velocity, in m³/s. In 2D it is a line source, in m²/s.'),
})

const incident = z.strictObject({
  direction: point.describe('The way that it travels, as a vector of any length.'),
  amplitude: value.optional().describe('Its pressure at the origin, in Pa. Default: 1.'),
})

const pml = z.union([
  z.strictObject({
    region: z.string().min(1).describe('The region that is the layer: a frame round a box, or a round shell.'),
  }),
  z.strictObject({
    thickness: positive.describe(
      "The layer is this much of the inside of the mesh's bounding box, in the mesh's unit.",
    ),
    sides: z.array(z.enum(BOX_SIDES)).min(1).optional().describe('The sides that have a layer. Default: all.'),
  }),
])

const farField = z.strictObject({
  plane: z.enum(['xy', 'xz', 'yz']).optional().describe('Angles run from its first axis to its second. Default: xy.'),
  step: z.number().min(0.1).max(90).optional().describe('The angle between directions, in degrees. Default: 2.'),
})

const adapt = z.strictObject({
  fraction: z.number().gt(0).max(1).optional().describe('λ: the share of Σ η² in the marked cells. Default: 0.45.'),
  steps: z.int().min(0).optional().describe('The most refinements.'),
  tolerance: positive.optional().describe('The expected relative error to stop at: 0.01 is 1%.'),
  maxUnknowns: count.optional().describe('The limit on the unknowns of a step.'),
  marking: z.enum(['bulk', 'uniform']).optional().describe('bulk (default) refines the worst cells, uniform all.'),
})

/** A case as its file holds it: nothing is filled in, so it saves as it was written. */
export const caseSchema = z.strictObject({
  name: z.string().optional().describe('The name that runs are listed by.'),
  description: z.string().optional().describe('Free text about the case.'),
  mesh: z.union([meshFile, meshShape]).describe('A mesh file or a built-in shape.'),
  wavenumber: value.optional().describe('k in the main medium, in 1/m. Give this or frequency.'),
  frequency: z
    .union([value, z.array(positive).min(1), frequencyRange])
    .optional()
    .describe('One frequency, a list or a range, in Hz. Give this or wavenumber.'),
  order: z
    .union([z.int().min(1).max(MAX_ORDER), z.literal('auto')])
    .optional()
    .describe('The degree m of the polynomials. Default: auto.'),
  medium: medium.optional().describe('The main medium, real and positive. Default: air.'),
  regions: z.record(z.string(), region).optional().describe("Other media, possibly complex, by the mesh's regions."),
  boundaries: z
    .record(z.string(), condition)
    .optional()
    .describe('Conditions by the names of the mesh\'s boundaries. "*" is every other outer face. Default: hard.'),
  source: value.optional().describe('f in −Δu − k²u = f, in Pa/m².'),
  monopoles: z.record(z.string(), monopole).optional().describe('Named point sources.'),
  incident: incident.optional().describe('A plane wave in the main medium, which the model scatters.'),
  pml: pml.optional().describe('A perfectly matched layer, which takes up outgoing waves.'),
  farField: farField.optional().describe('Reports the directivity of the sound that leaves the model.'),
  exact: value.optional().describe('The exact u, in Pa. Data that is left out is derived from it.'),
  probes: z.record(z.string(), point).optional().describe("Named points to report u at, in the mesh's unit."),
  adapt: adapt.optional().describe('Refines and solves again until a limit is reached. Default: one solve.'),
  solver: z.enum(['auto', 'direct', 'iterative']).optional().describe('The linear solver. Default: auto.'),
  keep: z
    .enum(['fields', 'curves'])
    .optional()
    .describe("What a saved run holds: every step's field (default), or the figures and the latest field."),
  $schema: z
    .string()
    .optional()
    .describe('Where an editor finds the JSON Schema of this file. It has no other effect.'),
})

export type Case = Omit<z.infer<typeof caseSchema>, '$schema'>
export type Value = z.infer<typeof value>
export type Shape = z.infer<typeof meshShape>
export type Condition = z.infer<typeof condition>
export type Region = z.infer<typeof region>
export type TableRows = z.infer<typeof tableRows>
export type Adapt = z.infer<typeof adapt>

export const metresPerUnit = ({ mesh }: Case): number => METRES_PER_UNIT[mesh.unit ?? 'm']
