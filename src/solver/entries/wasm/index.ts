// All the compiled code. Every address is in bytes.
export {
  addOnFaces,
  descend,
  eliminateCell,
  loadDual,
  measureDual,
  newCellLoop,
} from '../../least-squares/wasm/cell-loop'
export { SHAPED } from '../../least-squares/wasm/term-table'
export { factorSharedTile, factorSubtree, newFrontWorker } from '../../sparse/cholesky/wasm/front-worker'
export { measureFronts, stackBelow } from '../../sparse/cholesky/wasm/measures'
export {
  FIRST_BAND_FLAG,
  GATHER,
  newSubstitutionWorker,
  NO_FLAGS,
  solveBackward,
  solveForward,
  WHOLE_SUBTREE,
} from '../../sparse/cholesky/wasm/substitution-worker'
export { numberFronts } from '../../sparse/cholesky/wasm/symbolic'
export { findBorders, placeBorders } from '../../sparse/cholesky/wasm/borders'
export { bandCount } from '../../sparse/cholesky/wasm/tiling'
export { useLibrary } from '../../dense/wasm/kernels'
export { addRectangle, fromColumnMajor, subtractScaledColumns, toColumnMajor } from '../../dense/wasm/layout'
export { simdFactor, simdSolveRight, simdSubtractProduct } from '../../dense/wasm/matrix-matrix'
export { addAdjointTimes, addTimes, solveAdjoint, solveLower } from '../../dense/wasm/matrix-vector'
export { addScaled, combine, dot } from '../../dense/wasm/vector'
export {
  addUpRestricted,
  advance,
  newIterationWorker,
  scaleLoad,
  relaxBackward,
  relaxForward,
  turn,
  unscaleSolution,
} from '../../sparse/iterative/wasm/iteration-worker'
export { elementMatrix, factorDiagonals, newLinkWorker, scaleLinks } from '../../sparse/iterative/wasm/link-worker'
export { SQUARE_LENGTH } from '../../sparse/iterative/wasm/system'
export { cutListedPart, newDissector, SCRATCH_PER_CELL } from '../../sparse/ordering/wasm/dissector'
export { maximiseFlow } from '../../sparse/ordering/wasm/network'
export { BUFFER_SPAN } from '../../runtime/wasm/far'
export {
  allocate,
  setWorkspaceLimit,
  setWorkspaceTop,
  workspaceLimit,
  workspaceTop,
} from '../../runtime/wasm/workspace'
