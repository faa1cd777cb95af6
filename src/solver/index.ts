// What `import … from 'helmholtz-workbench'` gives. These names must keep working for ever: see docs/library.md.
export { solve, solveSteps, type Solution, type SolveOptions } from './study/solve.ts'
export { parseCase } from './problem/parse-case.ts'
export { readMesh } from './formats/read-mesh.ts'
export { writeVtu } from './formats/write-vtu.ts'
export { valueAt } from './space/point-values.ts'
export { l2Difference } from './post/difference.ts'
export { InputError } from './input-error.ts'

export type { Case } from './problem/case.ts'
export type { Complex } from './complex.ts'
export type { Field } from './space/field.ts'
export type { Mesh } from './mesh/mesh.ts'
export type { Progress, Step, StepFigures, StopReason, StudyEvent } from './study/results.ts'
