// What the compiled code asks of its thread: see ../../threads/host.ts.

export declare function callBack(callback: i32, a: i32, b: i32): f64
export declare function workspaceIsFull(): void

export declare function fetchFar(to: usize, from: f64, bytes: usize): void
export declare function sendFar(to: f64, from: usize, bytes: usize): void

export declare function waitFor(flag: usize, value: i32): void
export declare function raiseFlag(flag: usize): void

export declare function brokeDown(): void
export declare function libraryFactor(a: usize, size: i32, complex: bool): void
export declare function librarySolveRight(b: usize, l: usize, rows: i32, cols: i32, complex: bool): void
export declare function librarySubtractProduct(
  c: usize,
  a: usize,
  b: usize,
  rows: i32,
  cols: i32,
  depth: i32,
  lower: bool,
  complex: bool,
): void
