export interface CellGraph {
  degree: number
  neighbours: Int32Array
  dim: number
  centroids: Float64Array
}
export class Bisector {
  g: CellGraph
  constructor(g: CellGraph) {
    this.g = g
  }
  split(o: Uint32Array, a: number, b: number) {
    const { dim, centroids: c } = this.g
    let best = 0,
      w = -1
    const s = o.subarray(a, b)
    for (let x = 0; x < dim; x++) {
      let l = 1e99,
        h = -1e99
      for (const i of s) {
        l = Math.min(l, c[i * dim + x])
        h = Math.max(h, c[i * dim + x])
      }
      if (h - l > w) {
        w = h - l
        best = x
      }
    }
    s.sort((i, j) => c[i * dim + best] - c[j * dim + best])
    return (a + b) >> 1
  }
}
