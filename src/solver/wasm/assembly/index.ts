// All the compiled code. Every address is in bytes.
export {
  addOnFaces,
  descend,
  eliminateCell,
  loadDual,
  measureDual,
  newCellWorker,
} from '../../dls/assembly/cell-worker'
export { factorSharedTile, factorSubtree, newFrontHand } from '../../linalg/cholesky/assembly/front-hand'
export { measureFronts, stackBelow } from '../../linalg/cholesky/assembly/measures'
export {
  FIRST_BAND_FLAG,
  GATHER,
  newSweepHand,
  NO_FLAGS,
  solveBackward,
  solveForward,
  WHOLE_SUBTREE,
} from '../../linalg/cholesky/assembly/sweep-hand'
export { findBorders, numberFronts, placeBorders } from '../../linalg/cholesky/assembly/symbolic'
export { bandCount } from '../../linalg/cholesky/assembly/tiling'
export { useLibrary } from '../../linalg/dense/assembly/kernels'
export { addRectangle, fromColumnMajor, toColumnMajor } from '../../linalg/dense/assembly/layout'
export { simdFactor, simdSolveRight, simdSubtractProduct } from '../../linalg/dense/assembly/matrix-matrix'
export { addAdjointTimes, addTimes, solveAdjoint, solveLower } from '../../linalg/dense/assembly/matrix-vector'
export { addScaled, combine, dot } from '../../linalg/dense/assembly/vector'
export {
  addUpRestricted,
  advance,
  newIterationHand,
  scaleLoad,
  sweepBackward,
  sweepForward,
  turn,
  unscaleSolution,
} from '../../linalg/iterative/assembly/iteration-hand'
export { elementMatrix, factorDiagonals, newLinkHand, scaleLinks } from '../../linalg/iterative/assembly/link-hand'
export { IMAGE_COLS } from '../../linalg/iterative/assembly/system'
export { cutListedPart, newDissector, SCRATCH_PER_CELL } from '../../linalg/ordering/assembly/dissector'
export { maximiseFlow } from '../../linalg/ordering/assembly/network'
export { BUFFER_SPAN } from './far'
export { allocate, setWorkspaceLimit, setWorkspaceTop, workspaceLimit, workspaceTop } from './workspace'
