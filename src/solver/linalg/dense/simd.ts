import { kernelsBase64 } from './compiled.ts'

type Bytes = number

/** The exports of assembly/index.ts, which says what each does. */
export interface Simd {
  subtractProduct(
    c: Bytes,
    a: Bytes,
    b: Bytes,
    rows: number,
    cols: number,
    depth: number,
    lower: boolean,
    complex: boolean,
    scratch: Bytes,
  ): void
  solveRight(b: Bytes, l: Bytes, rows: number, cols: number, complex: boolean): void
  cholesky(a: Bytes, size: number, complex: boolean): number
  addTimes(y: Bytes, a: Bytes, x: Bytes, rows: number, cols: number, complex: boolean, scale: number): void
  addAdjointTimes(x: Bytes, a: Bytes, y: Bytes, rows: number, cols: number, complex: boolean, scale: number): void
  addHermitianTimes(y: Bytes, a: Bytes, x: Bytes, size: number, complex: boolean): void
  solveLower(x: Bytes, l: Bytes, size: number, complex: boolean): void
  solveAdjoint(x: Bytes, l: Bytes, size: number, complex: boolean): void
  addScaled(y: Bytes, x: Bytes, count: number, re: number, im: number): void
  dot(x: Bytes, y: Bytes, count: number): number
  combine(out: Bytes, terms: Bytes, weights: Bytes, count: number, length: number): number
  addRectangle(
    plane: Bytes,
    planeCols: number,
    lower: boolean,
    row: number,
    col: number,
    source: Bytes,
    rows: number,
    cols: number,
    scale: number,
  ): void
  toColumnMajor(block: Bytes, matrix: Bytes, rows: number, cols: number, lower: boolean, complex: boolean): void
  fromColumnMajor(block: Bytes, matrix: Bytes, rows: number, cols: number, lower: boolean, complex: boolean): void
}

/** Threads share one compiled module, and with it the optimised code. */
export const compileSimd = (): WebAssembly.Module =>
  new WebAssembly.Module(Uint8Array.from(atob(kernelsBase64), (character) => character.charCodeAt(0)))

export const instantiateSimd = (module: WebAssembly.Module, memory: WebAssembly.Memory): Simd =>
  new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Simd
