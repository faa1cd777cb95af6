// The WebAssembly kernels. Every address is in bytes; the layouts are those of ../block.ts.
export { addRectangle, fromColumnMajor, toColumnMajor } from './layout'
export { cholesky, solveRight, subtractProduct } from './matrix-matrix'
export { addHermitianTimes, addAdjointTimes, addTimes, solveAdjoint, solveLower } from './matrix-vector'
export { addScaled, combine, dot } from './vector'
