import { LagrangeBasis } from '../element/lagrange.ts'
import { curvedIndexOf, displacementsOf, withCurvature } from './curvature.ts'
import { cellCount, type Mesh, type Region } from './mesh.ts'
import type { Midpoints } from './midpoints.ts'
import { NONE } from './topology.ts'

/** A finer mesh. The coarser mesh's vertices keep their numbers, and its groups their names and order. */
export interface Refinement {
  readonly mesh: Mesh
  /** For each cell, the coarser cell that holds it. Ascending: a cell's children are next to each other. */
  readonly parents: Uint32Array
}

const DEEPEST_LEVEL = 255

/** Gives finer cells their parents' regions, levels and shape. `bisections` counts those between a cell and its parent. */
export function inherit(
  coarse: Mesh,
  fine: Pick<Mesh, 'cells' | 'boundaries'>,
  midpoints: Midpoints,
  parents: Uint32Array,
  bisections: Uint8Array,
): Refinement {
  const levels = new Uint8Array(parents.length)
  for (let cell = 0; cell < parents.length; cell++)
    levels[cell] = Math.min(DEEPEST_LEVEL, (coarse.levels?.[parents[cell]] ?? 0) + bisections[cell])
  const regions = childRegions(coarse, parents)
  const mesh = { dim: coarse.dim, coordinates: midpoints.allCoordinates(), ...fine, regions, levels }
  return { mesh: coarse.curvature ? restrictMaps(coarse, mesh, midpoints, parents) : mesh, parents }
}

/** A displacement below this share of its parent's largest is rounding. */
const ROUNDING = 1e-13

/**
 * Each child of a curved cell takes its part of the parent's map, which is a polynomial of the same order. So the shape
 * stays exactly what it was, and neighbours agree. The new vertices, which were midpoints of chords, move on to it.
 */
function restrictMaps(coarse: Mesh, fine: Mesh, midpoints: Midpoints, parents: Uint32Array): Mesh {
  const { dim, cells } = fine
  const width = dim + 1
  const shape = LagrangeBasis.of(dim, coarse.curvature!.order)
  const coordinates = fine.coordinates.slice()
  const corners = Array.from({ length: width }, () => new Float64Array(width))
  const [inParent, values, moves] = [width, shape.size, width * dim].map((length) => new Float64Array(length))
  const addDisplacement = (given: Float64Array, point: Float64Array, out: Float64Array, first: number): void => {
    shape.evaluate(point, 0, values)
    for (let node = 0, at = 0; node < shape.size; node++)
      for (let axis = 0; axis < dim; axis++) out[first + axis] += values[node] * given[at++]
  }
  const children = parents.keys().filter((cell) => curvedIndexOf(coarse, parents[cell]) !== NONE)
  return withCurvature({ ...fine, coordinates }, shape.order, children, (cell, own) => {
    const given = displacementsOf(coarse, parents[cell])!
    const parent = coarse.cells.subarray(parents[cell] * width, (parents[cell] + 1) * width)
    const vertices = cells.subarray(cell * width, (cell + 1) * width)
    if (vertices.every((vertex, corner) => vertex === parent[corner])) return own.set(given)
    moves.fill(0)
    vertices.forEach((vertex, corner) => {
      midpoints.addBarycentric(vertex, parent, 1, corners[corner].fill(0))
      addDisplacement(given, corners[corner], moves, corner * dim)
      for (let axis = 0; axis < dim; axis++)
        coordinates[vertex * dim + axis] = fine.coordinates[vertex * dim + axis] + moves[corner * dim + axis]
    })
    for (let node = 0; node < shape.size; node++) {
      inParent.fill(0)
      for (let corner = 0; corner <= dim; corner++) {
        const share = shape.nodes[node * width + corner]
        for (let at = 0; at <= dim; at++) inParent[at] += share * corners[corner][at]
        for (let axis = 0; axis < dim; axis++) own[node * dim + axis] -= share * moves[corner * dim + axis]
      }
      addDisplacement(given, inParent, own, node * dim)
    }
    const noise = ROUNDING * given.reduce((most, part) => Math.max(most, Math.abs(part)), 0)
    for (let at = 0; at < own.length; at++) if (Math.abs(own[at]) < noise) own[at] = 0
  })
}

/** The regions of finer cells, whose `parents` ascend. */
export function childRegions(coarse: Mesh, parents: Uint32Array): Region[] {
  const firstChild = new Uint32Array(cellCount(coarse) + 1)
  for (let cell = 0; cell < parents.length; cell++) firstChild[parents[cell] + 1] = cell + 1
  return coarse.regions.map((region) => childRegion(region, firstChild))
}

function childRegion({ name, cells }: Region, firstChild: Uint32Array): Region {
  const children = new Uint32Array(cells.reduce((sum, cell) => sum + firstChild[cell + 1] - firstChild[cell], 0))
  for (let index = 0, filled = 0; index < cells.length; index++) {
    const cell = cells[index]
    for (let child = firstChild[cell]; child < firstChild[cell + 1]; child++) children[filled++] = child
  }
  return { name, cells: children }
}
