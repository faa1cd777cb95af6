import type { Adapt, Case } from '../../solver/problem/case.ts'
import type { Progress } from '../../solver/study/results.ts'

export interface OpenOptions {
  /** Joins nodes that coincide, so that parts which touch are connected. */
  mergeNodes?: boolean
  /** The user has agreed to run a Gmsh script. */
  allowScripts?: boolean
  /** A geometry is meshed to suit this case, if it is valid. */
  case?: Case
}

export interface JobOptions {
  /** Pauses after the first step. */
  paused?: boolean
  threads?: number
}

export interface ContinueOptions extends JobOptions {
  /** Replaces the case's `adapt`. A run that is done needs it, to have somewhere to go. */
  adapt?: Adapt
}

/** `pause` takes hold after the step under way; `step` does one more and pauses. `adapt` replaces the limits. */
export interface Steering {
  action?: 'pause' | 'step' | 'continue' | 'cancel'
  adapt?: Adapt
}

/** A run that this application has queued or is solving. Only the first in the queue is solved. */
export interface JobState {
  run: string
  state: 'queued' | 'running' | 'pausing' | 'paused'
  progress?: Progress
}

export type ServerEvent =
  /** The whole queue, sent on connecting and at each change. */
  | { type: 'jobs'; jobs: JobState[] }
  /** A run was added, changed or deleted, here or by another process: a new step, a new status, a new name. */
  | { type: 'run'; run: string }
  /** The user named a file outside the page: on the command line, in the menu or in a file manager. */
  | { type: 'open'; path: string }

/** Each is also the extension of its file. */
export const EXPORT_FORMATS = {
  html: 'Report, to read or print',
  vtu: 'Field of one step, for ParaView',
  pvd: 'Fields of every step, for ParaView',
  msh: 'Mesh of one step, for Gmsh',
  csv: 'Curves, for a spreadsheet',
  'steps.csv': 'Figures of every step',
  'polar.csv': 'Directivity',
  json: 'Case and figures',
  hwrun: 'Whole run, for another database',
} as const

export type ExportFormat = keyof typeof EXPORT_FORMATS

/** The largest request body, in bytes. */
export const MAX_UPLOAD_BYTES = 2 ** 30

export const MAX_THREADS = 256
