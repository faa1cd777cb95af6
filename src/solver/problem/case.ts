import { z } from 'zod'

export const METRES_PER_UNIT = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254 } as const
export const AIR = { density: 1.204, speed: 343.2 } as const
export const DEFAULT_FRACTION = 0.45
export const MAX_ORDER = 8

/** A number, or a complex expression. */
const value = z.union([z.number(), z.string()])
const positive = z.number().positive()
const count = z.int().positive()
const point = z.array(z.number()).min(2).max(3)

const meshOptions = { unit: z.enum(['m', 'cm', 'mm', 'in']).optional(), refine: z.int().min(0).optional() }
const meshFile = z.strictObject({ file: z.string().min(1), mergeNodes: z.boolean().optional(), ...meshOptions })
const meshShape = z.discriminatedUnion('shape', [
  z.strictObject({
    shape: z.literal('box'),
    min: point,
    max: point,
    cells: z.array(count).min(2).max(3),
    ...meshOptions,
  }),
  // `cells` counts squares or cubes along one unit of length.
  z.strictObject({ shape: z.enum(['lshape', 'lprism', 'fichera']), cells: count.optional(), ...meshOptions }),
  // `cells` counts layers between the two circles.
  z.strictObject({
    shape: z.literal('annulus'),
    inner: positive.optional(),
    outer: positive.optional(),
    cells: count.optional(),
    ...meshOptions,
  }),
])

const condition = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('hard') }),
  z.strictObject({ type: z.literal('pressure'), value: value.optional() }),
  // ∂u/∂n + i k β u = g, with β the `admittance` and g the `value`.
  z.strictObject({ type: z.literal('absorbing'), value: value.optional(), admittance: value.optional() }),
  z.strictObject({ type: z.literal('velocity'), value: value.optional() }),
  z.strictObject({ type: z.literal('impedance'), value }),
  z.strictObject({ type: z.literal('port'), incident: value.optional() }),
])

const adapt = z.strictObject({
  fraction: z.number().gt(0).max(1).optional(),
  steps: z.int().min(0).optional(),
  tolerance: positive.optional(),
  maxUnknowns: count.optional(),
  marking: z.enum(['bulk', 'uniform']).optional(),
})

/** A case as its file holds it: nothing is filled in, so it saves as it was written. */
export const caseSchema = z.strictObject({
  name: z.string().optional(),
  description: z.string().optional(),
  mesh: z.union([meshFile, meshShape]),
  wavenumber: value.optional(),
  frequency: z
    .union([value, z.array(positive).min(1), z.strictObject({ from: positive, to: positive, step: positive })])
    .optional(),
  order: z.union([z.int().min(1).max(MAX_ORDER), z.literal('auto')]).optional(),
  medium: z.strictObject({ density: value.optional(), speed: value.optional() }).optional(),
  regions: z.record(z.string(), z.strictObject({ density: value.optional(), speed: value.optional() })).optional(),
  boundaries: z.record(z.string(), condition).optional(),
  source: value.optional(),
  exact: value.optional(),
  probes: z.record(z.string(), point).optional(),
  adapt: adapt.optional(),
  solver: z.enum(['auto', 'direct', 'iterative']).optional(),
})

export type Case = z.infer<typeof caseSchema>
export type Value = z.infer<typeof value>
export type Shape = z.infer<typeof meshShape>
export type Condition = z.infer<typeof condition>
export type Adapt = z.infer<typeof adapt>
