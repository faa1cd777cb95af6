import { cellCount, type Mesh } from '../../mesh/mesh.ts'
import { NONE } from '../../mesh/topology.ts'
import type { CellGraph } from './dissection.ts'

export function cellGraph(mesh: Mesh, twins: Int32Array): CellGraph {
  const { dim, cells, coordinates } = mesh
  const centroids = new Float64Array(dim * cellCount(mesh))
  cells.forEach((vertex, slot) => {
    const first = dim * Math.floor(slot / (dim + 1))
    for (let axis = 0; axis < dim; axis++) centroids[first + axis] += coordinates[vertex * dim + axis] / (dim + 1)
  })
  return {
    dim,
    degree: dim + 1,
    centroids,
    neighbours: twins.map((twin) => (twin === NONE ? NONE : Math.floor(twin / (dim + 1)))),
  }
}
