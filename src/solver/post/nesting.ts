import { LagrangeBasis } from '../element/lagrange.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { CellPoints } from '../mesh/cell-points.ts'
import { locatorOf } from '../mesh/locate.ts'
import { cellMeasurer, centreOfCell } from '../mesh/measures.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { Nest } from '../mesh/nest.ts'
import { NONE } from '../mesh/topology.ts'

/** How far a corner may lie outside its host, in barycentric coordinates. */
const SLACK = 1e-9
/** How far two maps may differ, as a share of the host's diameter. */
const SAME_SHAPE = 1e-8

/**
 * For each cell of `mesh`, the cell of `other` whose map it has a part of, as refinement leaves them; or NONE. There
 * the polynomials of both cells are polynomials of the smaller. A cell that has a host in `taken` is no host itself.
 */
export function hostsOf(mesh: Mesh, other: Mesh, taken?: Int32Array): Int32Array {
  const locator = locatorOf(other)
  const nest = new Nest(new CellMap(mesh), new CellMap(other))
  const { own, host } = nest
  // Two polynomials that agree at these nodes are the same.
  const { nodes, size } = LagrangeBasis.of(mesh.dim, Math.max(own.shape.order, host.shape.order))
  const [ownNodes, hostNodes] = [new CellPoints(own, nodes), new Float64Array(3 * size)]
  function hasSameShape(): boolean {
    host.mapPoints(nest.inHost(nodes), hostNodes)
    return ownNodes.positions.every((x, at) => Math.abs(x - hostNodes[at]) < SAME_SHAPE * host.diameter)
  }
  return new Int32Array(cellCount(mesh)).map((_, cell) => {
    const found = locator.findInside(centreOfCell(own.moveTo(cell)))?.cell
    if (found === undefined || (taken && taken[found] !== NONE) || !nest.moveTo(cell, found).hasCornersInside(SLACK))
      return NONE
    return !(own.isCurved || host.isCurved) || hasSameShape() ? found : NONE
  })
}

/** The cells of `mesh` that have no host, and are not filled by the cells of `other` that they host. */
export function crossingCells(mesh: Mesh, hosts: Int32Array, other: Mesh, otherHosts: Int32Array): Uint32Array {
  const [measureOfOwn, measureOfOther] = [mesh, other].map(cellMeasurer)
  const filled = new Float64Array(hosts.length)
  otherHosts.forEach((host, cell) => {
    if (host !== NONE) filled[host] += measureOfOther(cell)
  })
  const crosses = (cell: number): boolean => hosts[cell] === NONE && filled[cell] < (1 - SLACK) * measureOfOwn(cell)
  return Uint32Array.from(hosts.keys()).filter(crosses)
}
