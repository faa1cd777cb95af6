// prettier-ignore
const EDGES = [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]]
// prettier-ignore
const FACES = [[0, 1, 3], [2, 3, 1], [0, 3, 2], [0, 2, 1]]

/**
 * The nodes of VTK's Lagrange triangle or tetrahedron in its order, as barycentric coordinates times `order`:
 * corners, edges, faces, and then the inside, which is a smaller cell of the same kind.
 */
export function lagrangeNodes(dim: number, order: number): number[][] {
  if (order < 0) return []
  const corners = Array.from({ length: dim + 1 }, (_, corner) => corner)
  const on = (part: number[], weights: number[]): number[] =>
    corners.map((corner) => weights[part.indexOf(corner)] ?? 0)
  if (order === 0) return [on([], [])]
  const inside = (partDim: number): number[][] =>
    lagrangeNodes(partDim, order - partDim - 1).map((node) => node.map((weight) => weight + 1))
  const steps = Array.from({ length: order - 1 }, (_, step) => [order - 1 - step, step + 1])
  return [
    ...corners.map((corner) => on([corner], [order])),
    ...EDGES.slice(0, dim === 2 ? 3 : 6).flatMap((edge) => steps.map((weights) => on(edge, weights))),
    ...(dim === 2 ? [] : FACES.flatMap((face) => inside(2).map((weights) => on(face, weights)))),
    ...inside(dim),
  ]
}
