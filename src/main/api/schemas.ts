import { z } from 'zod'
import { caseSchema } from '../../solver/problem/case.ts'
import { EXPORT_FORMATS, MAX_THREADS, type ExportFormat } from '../protocol/requests.ts'

const index = z.int().min(0)
const adapt = caseSchema.shape.adapt
const jobOptions = { paused: z.boolean().optional(), threads: z.int().min(1).max(MAX_THREADS).optional() }
const name = z.string().trim().min(1).max(200)

/** The case is checked by the task that uses it, which gives better messages. */
export const model = z.object({ case: z.unknown(), mesh: z.string().optional() })
export const start = model.extend(jobOptions)
export const save = model.extend({ path: z.string().optional() })
export const draft = z.looseObject({ case: z.unknown(), mesh: z.string().nullish() }).nullable()
export const settings = z.record(z.string(), z.unknown())

export const open = z.looseObject({ path: z.string() })

export const resume = z.object({ ...jobOptions, adapt })
export const steering = z.object({ action: z.enum(['pause', 'step', 'continue', 'cancel']).optional(), adapt })

export const edit = z.object({ name: name.optional(), notes: z.string().optional() })
export const probe = z.object({ name, point: z.array(z.number()) })
export const address = z.object({ run: z.string(), result: index.optional(), step: index.optional() })
export const comparison = z.object({ a: address, b: address })
export const exporting = address.extend({
  format: z.enum(Object.keys(EXPORT_FORMATS) as ExportFormat[]),
  view: z.base64().optional(),
  path: z.string().optional(),
})
