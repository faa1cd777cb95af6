import { boundsOf } from '../bounds.ts'
import type { Mesh } from '../mesh.ts'
import { sideVertex, type Topology } from '../topology.ts'
import { mendCurvature } from '../validity.ts'
import { blendIntoCells, type WallShape } from './blend.ts'
import { rebuildCurves, type Edge } from './curves.ts'
import { ROUNDING } from './limits.ts'
import { splitPinchedCells } from './pinches.ts'
import { shapeOfSurfaces } from './surfaces.ts'
import { wallsOf, type Walls } from './walls.ts'

/** By dimension. A circle of seven sides is then true to 1e-8 of its radius in 2D, and to 1e-5 in 3D. */
const SHAPE_ORDER = { 2: 6, 3: 4 }
/** A displacement below this share of the largest coordinate is noise. */
const NOISE = 1e-14

function shapeOfCurves(mesh: Mesh, { sides }: Walls, rounding: number): WallShape {
  const edges = Array.from(sides, (side): Edge => [sideVertex(mesh, side, 0), sideVertex(mesh, side, 1)])
  return { curves: rebuildCurves(mesh, edges, rounding), projections: new Map() }
}

function largestCoordinate(mesh: Mesh): number {
  const { min, max } = boundsOf(mesh)
  return Math.max(...[...min, ...max].map(Math.abs))
}

export const findWallShape = (mesh: Mesh, walls: Walls, order = 2): WallShape =>
  (mesh.dim === 2 ? shapeOfCurves : shapeOfSurfaces)(mesh, walls, ROUNDING * largestCoordinate(mesh), order)

/** Finds the walls' shape, and curves to it the cells that `cellsFor` gives. */
function curveToWalls(mesh: Mesh, walls: Walls, order: number, cellsFor: (shape: WallShape) => Mesh): Mesh {
  const shape = findWallShape(mesh, walls, order)
  return shape.curves.size === 0 ? mesh : blendIntoCells(cellsFor(shape), shape, order, NOISE * largestCoordinate(mesh))
}

/**
 * Curves a straight mesh to the smooth walls that its facets stand for. Sharp edges and flat faces stay, and so do the
 * vertices of the walls. Cells that could not follow are split, or else mended with a warning.
 */
export const rebuildWalls = (mesh: Mesh): { mesh: Mesh; warnings: string[] } =>
  mendCurvature(curveToWalls(mesh, wallsOf(mesh), SHAPE_ORDER[mesh.dim], (shape) => splitPinchedCells(mesh, shape)))

/** A quick look at those walls: the same cells, quadratic, and not checked for being inverted. */
export const sketchWalls = (mesh: Mesh, topology: Topology): Mesh =>
  curveToWalls(mesh, wallsOf(mesh, topology), 2, () => mesh)
