import type { MeshDescription } from '../../solver/mesh/describe.ts'
import type { Case } from '../../solver/problem/case.ts'
import type { Result, StepFigures } from '../../solver/study/results.ts'
import type { VerdictName } from '../../solver/study/verdict.ts'
import type { MeshingOptions } from './meshing.ts'

/** A mesh as it was read or built, in its own unit and before `refine`. The store keeps it under `id`. */
export interface MeshRecord {
  id: string
  /** The name of its file, without folders, or of its shape. */
  name: string
  format: string
  info: MeshDescription
  warnings: string[]
  /** How many nodes `mergeNodes` would remove. Above zero, the merge is worth offering. */
  mergeableNodes?: number
  /** The unit of length, where the file states one. */
  unit?: Case['mesh']['unit']
  /** Whether it was read with `mergeNodes`. */
  isMerged?: boolean
  /** Whether Gmsh made it from a geometry, which can be meshed again for another frequency. */
  isGeometry?: boolean
  /** What it was made for, and those of its warnings that reading it again would not give. Older records lack this. */
  meshing?: { options: MeshingOptions; warnings: string[]; hasTrueFacets?: boolean }
}

/** A case, and the id of the stored mesh that stands for its `mesh.file`. A built-in shape needs none. */
export interface Model {
  case: Case
  mesh?: string
}

/** The case being edited, which need not be valid. The window may keep keys of its own here. */
export interface Draft {
  case: unknown
  /** The store keeps this mesh for as long as the draft names it. */
  mesh?: string
}

export interface Example {
  /** The name of its file, without the extension. */
  id: string
  name: string
  description: string
}

/** What a user's files turned out to hold. `path` is known only for files opened by path. */
export type Opened =
  | { kind: 'mesh'; mesh: MeshRecord }
  | { kind: 'case'; case: Case; mesh: MeshRecord; path?: string }
  /** The case is sound, but its mesh was not among the files or could not be read: `reason` says which. */
  | { kind: 'case-without-mesh'; case: Case; reason: string; path?: string }
  /** Meshing `name` would run a script. Ask, then open again with `allowScripts`. */
  | { kind: 'script'; name: string }

/** A run that waits in the queue or is paused counts as running; its `JobState` tells more. */
export type RunStatus = 'running' | 'done' | 'cancelled' | 'interrupted' | 'failed'

/** A row of `runs list --json`. */
export interface RunSummary {
  run: string
  name: string
  status: RunStatus
  /** Why it failed or was interrupted. */
  error?: string
  notes: string
  /** In ISO 8601. */
  created: string
  dim: number
  /** The frequencies that the case asks for, and the steps saved so far over all of them. */
  frequencyCount: number
  stepCount: number
  /** The latest step. */
  last?: StepFigures & { frequency: number; wavenumber: number }
  /** The largest over the last steps of all frequencies. */
  worstExpectedError?: number
  /** The same for the error that the shape of the walls causes. Absent if no wall is known to be off. */
  worstShapeError?: number
  warningCount: number
  /** Over all frequencies. Never `accurate` for a run that is not finished. */
  verdict: VerdictName
  /** Whether every step has its field. With `keep: curves`, only the latest step has one. */
  hasFields: boolean
  hasThumbnail: boolean
  /** Grows with every change to the run. */
  revision: number
}

/** A result with the warnings that came when its loop stopped. */
export interface SavedResult extends Result {
  warnings: string[]
}

/** What `runs show --json` prints. With its `case` and `mesh.id` it is a `Model`, to start a new case from. */
export interface Run extends RunSummary {
  case: Case
  mesh: MeshRecord
  warnings: string[]
  results: SavedResult[]
}

/** One step of one frequency of a run, both counted from 0. What is left out is the last. */
export interface StepAddress {
  run: string
  result?: number
  step?: number
}

export interface StepRecord extends Required<StepAddress> {
  figures: StepFigures
  /** The ids of its arrays, which never change. Absent when only the figures were kept. */
  arrays?: StepArrays
}

export interface StepArrays {
  mesh: string
  /** Of u and p, or of u alone: their number tells which. */
  coefficients: string
  /** Absent when the step has none. */
  indicators?: string
  /** Absent when every cell has the order of the step's figures. */
  orders?: string
}

/** What `runs compare --json` prints. */
export interface Comparison {
  a: Required<StepAddress>
  b: Required<StepAddress>
  l2Difference: number
  /** Over the norm of a. */
  relativeDifference: number
  /** The share of each domain that the other covers. */
  overlap: { a: number; b: number }
  /** The keys in which the two cases differ, such as `adapt.steps`. */
  settings: { key: string; a?: unknown; b?: unknown }[]
  /** Reasons why the figure may mislead. */
  warnings: string[]
}

export interface About {
  version: string
  database: string
  cores: number
}
