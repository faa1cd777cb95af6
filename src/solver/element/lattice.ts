/** A simplex cut into n^dim like it. */
export interface Lattice {
  /** dim + 1 barycentric coordinates per point. */
  readonly points: Float64Array
  /** dim + 1 points per small simplex. */
  readonly simplices: Uint32Array
}

const lattices = new Map<string, Lattice>()

/** Freudenthal's subdivision: the simplex is n ≥ i₁ ≥ … ≥ i_dim ≥ 0, and each small one a walk along all the axes. */
export function latticeOf(dim: number, n: number): Lattice {
  const known = lattices.get(`${dim} ${n}`)
  if (known) return known
  let nodes = [[n]]
  for (let axis = 0; axis < dim; axis++)
    nodes = nodes.flatMap((node) => Array.from({ length: node[axis] + 1 }, (_, next) => [...node, next]))
  const indices = new Map(nodes.map((node, index) => [node.join(), index]))

  function walks(node: number[], axes: number[]): number[][] {
    const index = indices.get(node.join())
    if (index === undefined) return []
    if (axes.length === 0) return [[index]]
    return axes.flatMap((axis, turn) =>
      walks(node.with(axis, node[axis] + 1), axes.toSpliced(turn, 1)).map((rest) => [index, ...rest]),
    )
  }
  const lattice = {
    points: Float64Array.from(nodes.flatMap((node) => node.map((i, axis) => (i - (node[axis + 1] ?? 0)) / n))),
    simplices: Uint32Array.from(nodes.flatMap((node) => walks(node, [1, 2, 3].slice(0, dim)).flat())),
  }
  lattices.set(`${dim} ${n}`, lattice)
  return lattice
}
