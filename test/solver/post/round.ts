// Coarse round parts whose true walls are known.
import { CellMap } from '../../../src/solver/mesh/cell-map.ts'
import { sortSimplices, type Mesh } from '../../../src/solver/mesh/mesh.ts'
import { bent, unitBox } from '../mesh/curved.ts'

/** The ring between two radii with `around` cells round it, and in 3D that × (0, 1). */
export function ring(dim, around, order, { radii = [1, 2], turn = 0, across = 1 } = {}): Mesh {
  const box = unitBox(dim, [across, around, 1].slice(0, dim))
  const place = ([x, y, ...z]) => {
    const [radius, angle] = [radii[0] + x * (radii[1] - radii[0]), 2 * Math.PI * y + turn]
    return [radius * Math.cos(angle), radius * Math.sin(angle), ...z]
  }
  return welded(bent(box, place, order))
}

/** The shell between the spheres of radius 1 and 2, from an octahedron whose faces are cut in four. */
export function shell(order): Mesh {
  const directions: number[][] = []
  const indexOf = (point) => {
    const found = directions.findIndex((other) => other.every((x, axis) => x === point[axis]))
    return found >= 0 ? found : directions.push(point) - 1
  }
  const triangles = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((octant) => {
    const sign = (axis) => (octant & (1 << axis) ? -1 : 1)
    const at = (i, j) => indexOf([0, 1, 2].map((axis) => (sign(axis) * (+(axis === i) + +(axis === j))) / 2))
    const middles = [at(0, 1), at(1, 2), at(2, 0)]
    return [middles, ...[0, 1, 2].map((i) => [at(i, i), middles[i], middles[(i + 2) % 3]])]
  })
  const n = directions.length
  const cells = triangles.flatMap((triangle) => {
    const [a, b, c] = triangle.toSorted((x, y) => x - y)
    return [a, b, c, a + n, b, c, a + n, b + n, c, a + n, b + n, c + n]
  })
  const coordinates = Float64Array.from([1, 2].flatMap((radius) => directions.flat().map((x) => radius * x)))
  const inflate = (point) =>
    point.map((x) => (x * point.reduce((sum, y) => sum + Math.abs(y), 0)) / Math.hypot(...point))
  return bent({ dim: 3, coordinates, cells: Uint32Array.from(cells), boundaries: [], regions: [] }, inflate, order)
}

/** Joins the vertices that coincide, and keeps each cell's shape. */
function welded(mesh: Mesh): Mesh {
  const { dim, coordinates, curvature } = mesh
  const pointOf = (vertex) => coordinates.subarray(dim * vertex, dim * (vertex + 1))
  const firstAt = (vertex) => {
    let other = 0
    while (pointOf(other).some((x, axis) => Math.abs(x - pointOf(vertex)[axis]) > 1e-9)) other++
    return other
  }
  const renamed = mesh.cells.map(firstAt)
  const cells = sortSimplices(renamed.slice(), dim + 1)
  const { shape } = new CellMap(mesh)
  const displacements = curvature?.displacements.map((_, at) => {
    const [index, node] = [Math.floor(at / (dim * shape.size)), Math.floor(at / dim) % shape.size]
    const first = curvature.cells[index] * (dim + 1)
    const before = renamed
      .slice(first, first + dim + 1)
      .map((vertex) => shape.indices[node * (dim + 1) + cells.indexOf(vertex, first) - first])
    return curvature.displacements[(index * shape.size + shape.nodeOf(before)) * dim + (at % dim)]
  })
  return {
    dim,
    coordinates,
    cells,
    boundaries: [],
    regions: [],
    ...(curvature && { curvature: { ...curvature, displacements } }),
  }
}
