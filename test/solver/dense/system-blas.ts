import { findBlas } from '../../../src/solver/dense/blas/find-blas.ts'

/** The library to test with, if there is one. CI names its own, and then the tests may not be skipped. */
export const systemBlas = process.env.HELMHOLTZ_TEST_BLAS ?? findBlas('libopenblas.so.0')
