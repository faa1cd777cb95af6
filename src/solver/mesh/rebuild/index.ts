import { boundsOf } from '../bounds.ts'
import type { Mesh } from '../mesh.ts'
import { sideVertex } from '../topology.ts'
import { blendIntoCells, type WallShape } from './blend.ts'
import { rebuildCurves, type Edge } from './curves.ts'
import { ROUNDING } from './limits.ts'
import { shapeOfSurfaces } from './surfaces.ts'
import { wallsOf, type Walls } from './walls.ts'

/** By dimension. A circle of seven sides is then true to 1e-9 of its radius in 2D, and to 1e-5 in 3D. */
const SHAPE_ORDER = { 2: 6, 3: 4 }
/** A displacement below this share of the largest coordinate is noise. */
const NOISE = 1e-14

function shapeOfCurves(mesh: Mesh, { sides }: Walls, rounding: number): WallShape {
  const edges = Array.from(sides, (side): Edge => [sideVertex(mesh, side, 0), sideVertex(mesh, side, 1)])
  return { curves: rebuildCurves(mesh, edges, rounding), projections: new Map() }
}

/**
 * Curves a straight mesh to the smooth walls that its facets stand for. Vertices stay where they are, and so do sharp
 * edges and flat faces. Thin cells may come out inverted: see `mendCurvature`.
 */
export function rebuildWalls(mesh: Mesh, order = SHAPE_ORDER[mesh.dim], walls = wallsOf(mesh)): Mesh {
  const { min, max } = boundsOf(mesh)
  const largest = Math.max(...[...min, ...max].map(Math.abs))
  const shape = (mesh.dim === 2 ? shapeOfCurves : shapeOfSurfaces)(mesh, walls, ROUNDING * largest, order)
  return shape.curves.size === 0 ? mesh : blendIntoCells(mesh, shape, order, NOISE * largest)
}
