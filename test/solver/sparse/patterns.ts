// A pattern is plain data: the nodes' `sizes`, each element's nodes and whether it is complex, and a graph to dissect.
import { buildTopology } from '../../../src/solver/mesh/topology.ts'
import { cellGraph } from '../../../src/solver/sparse/ordering/cell-graph.ts'
import { irregularBox, range, shuffled, simplicesOf } from '../mesh/support.ts'

export const oneOf = (items, random) => items[Math.floor(random() * items.length)]

const subsetsOf = (items) => items.reduce((sets, item) => [...sets, ...sets.map((set) => [...set, item])], [[]])
const binomial = (n, k) => range(k).reduce((product, index) => (product * (n - index)) / (index + 1), 1)

/** The nodes are the cells' sub-simplices of at least `fewestCorners`. The cells near one wall are complex. */
function onSimplices(dim, n, random, fewestCorners, sizeOf) {
  const mesh = irregularBox(dim, n, random)
  const graph = cellGraph(mesh, buildTopology(mesh).twins)
  const simplices = simplicesOf(mesh.cells, dim + 1).map((cell) =>
    subsetsOf(cell).filter(({ length }) => length >= fewestCorners),
  )
  const uses = simplices.flatMap((own, cell) => own.map((corners) => ({ corners, cell })))
  const nodes = shuffled([...Map.groupBy(uses, ({ corners }) => `${corners}`)], random)
  const numbers = new Map(nodes.map(([key], node) => [key, node]))
  return {
    graph,
    sizes: nodes.map(([, own]) =>
      sizeOf(
        own[0].corners.length,
        own.map(({ cell }) => cell),
      ),
    ),
    elements: simplices.map((own) => shuffled(own, random).map((corners) => numbers.get(`${corners}`))),
    isComplex: simplices.map((_, cell) => graph.centroids[dim * cell] < 0.2),
  }
}

/** Vertices, edges, faces and interiors, each with the least order of its cells. Low orders leave many of them empty. */
export function galerkinPattern(dim, n, orders, random) {
  const orderOfCell = range((dim === 2 ? 2 : 6) * n ** dim).map(() => oneOf(orders, random))
  return onSimplices(dim, n, random, 1, (corners, cells) =>
    binomial(Math.min(...cells.map((cell) => orderOfCell[cell])) - 1, corners - 1),
  )
}

/** Faces and interiors, so that a node lies in one element or in two. */
export const facePattern = (dim, n, sizes, random) => onSimplices(dim, n, random, dim, () => oneOf(sizes, random))

/** Elements in a row, with nodes thrown into up to `mostElements` of them anywhere. Only an empty node may be in none. */
export function scatteredPattern(count, nodeCount, sizes, mostElements, random) {
  const elements = range(count).map(() => [])
  const sizeOfNode = range(nodeCount).map((node) => {
    const owners = shuffled(elements, random).slice(0, oneOf(range(mostElements + 1), random))
    for (const nodes of owners) nodes.push(node)
    return owners.length > 0 ? oneOf(sizes, random) : 0
  })
  const neighbours = Int32Array.from(range(count).flatMap((at) => [at - 1, at + 1 < count ? at + 1 : -1]))
  return {
    graph: { dim: 2, degree: 2, neighbours, centroids: Float64Array.from(range(count).flatMap((at) => [at, 0])) },
    sizes: sizeOfNode,
    elements: elements.map((nodes) => shuffled(nodes, random)),
    isComplex: elements.map(() => random() < 0.3),
  }
}
