/** Where a perfectly matched layer lies, and which way it faces. Lengths are in metres. */
import { sidePoints } from '../mesh/cell-points.ts'
import { InputError } from '../input-error.ts'
import { boundsOf, extentOf } from '../mesh/bounds.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { cellOfSide, NONE, sideVertex } from '../mesh/topology.ts'
import { BOX_SIDES, metresPerUnit, type Case } from './case.ts'

/** The layer starts where a coordinate is `inner` and ends where it is `outer`. */
export interface Slab {
  readonly axis: number
  readonly inner: number
  readonly outer: number
}

export interface Shell {
  readonly centre: readonly number[]
  readonly inner: number
  readonly outer: number
}

export type LayerShape = { readonly slabs: readonly Slab[] } | Shell

type Thickness = Extract<Case['pml'], { thickness: number }>

/** What single precision may move a vertex by, as a share of the mesh's extent, or a unit normal by. */
const ROUNDING = 1e-6

/** From 0 at the inner face to 1 at the outer, and negative before the layer. */
export const depthIn = ({ inner, outer }: Slab | Shell, position: number): number =>
  (position - inner) / (outer - inner)

/** Of its thinnest part. */
export const thicknessOf = (shape: LayerShape): number =>
  Math.min(...('slabs' in shape ? shape.slabs : [shape]).map(({ inner, outer }) => Math.abs(outer - inner)))

export function isInLayer(shape: LayerShape, point: readonly number[]): boolean {
  if ('slabs' in shape) return shape.slabs.some((slab) => depthIn(slab, point[slab.axis]) > ROUNDING)
  return depthIn(shape, distance(point, shape.centre)) > ROUNDING
}

const distance = (a: ArrayLike<number>, b: readonly number[]): number => Math.hypot(...b.map((x, axis) => a[axis] - x))

export function slabsOfThickness(problem: Case, { thickness, sides }: Thickness, mesh: Mesh): Slab[] {
  const { min, max } = boundsOf(mesh)
  const bounds = min.flatMap((low, axis) => [low, max[axis]])
  const inner = [...bounds]
  const slabs = [...new Set(sides ?? BOX_SIDES.slice(0, 2 * mesh.dim))].map((name) => {
    const side = BOX_SIDES.indexOf(name)
    if (side >= bounds.length) throw new InputError(`pml.sides has ${name}, but the mesh is 2D.`)
    inner[side] += (side % 2 === 0 ? 1 : -1) * thickness * metresPerUnit(problem)
    return { axis: side >> 1, inner: inner[side], outer: bounds[side] }
  })
  const filled = slabs.find(({ axis }) => inner[2 * axis] >= inner[2 * axis + 1])
  if (filled)
    throw new InputError(
      `pml.thickness leaves nothing of the mesh along ${'xyz'[filled.axis]}: the layer lies inside the mesh, not round it.`,
    )
  return slabs
}

/** The cells that reach into a slab. */
export function cellsInSlabs(mesh: Mesh, slabs: readonly Slab[]): Uint32Array {
  const { dim, cells, coordinates } = mesh
  const reaches = (vertex: number): boolean =>
    slabs.some((slab) => depthIn(slab, coordinates[vertex * dim + slab.axis]) > 100 * ROUNDING)
  return new Uint32Array(cellCount(mesh))
    .map((_, cell) => cell)
    .filter((cell) => cells.subarray(cell * (dim + 1), (cell + 1) * (dim + 1)).some(reaches))
}

/** A side of a cell of the layer, with its outward normal. */
interface Side {
  readonly normal: number[]
  readonly corners: number[][]
}

/** Tells a frame from a shell by the faces between a region and the rest of the mesh. */
export function shapeOfRegion(mesh: Mesh, twins: Int32Array, inLayer: (cell: number) => boolean): LayerShape {
  const { dim, coordinates } = mesh
  const centreOf = sidePoints(mesh, 0)
  const [openings, walls]: Side[][] = [[], []]
  twins.forEach((twin, side) => {
    const cell = cellOfSide(mesh, side)
    if (!inLayer(cell) || (twin !== NONE && inLayer(cellOfSide(mesh, twin)))) return
    const normal = [...centreOf(side).normals.subarray(0, dim)]
    const corners = normal.map((_, corner) => {
      const first = dim * sideVertex(mesh, side, corner)
      return [...coordinates.subarray(first, first + dim)]
    })
    ;(twin === NONE ? walls : openings).push({ normal, corners })
  })
  if (openings.length === 0)
    throw new InputError('pml.region shares no face with the rest of the mesh, so no wave can enter it.')
  const shape = frameOf(openings, walls, ROUNDING * extentOf(mesh)) ?? shellOf(openings, walls)
  if (shape) return shape
  throw new InputError(
    'pml.region must begin at planes across the x, y or z axis, one for each side, or at a circle or a sphere.',
  )
}

function frameOf(openings: Side[], walls: Side[], slack: number): LayerShape | undefined {
  const inner = new Map<number, number>()
  for (const { normal, corners } of openings) {
    const axis = normal.findIndex((part) => Math.abs(part) > 1 - ROUNDING)
    if (axis < 0) return undefined
    const side = 2 * axis + (normal[axis] < 0 ? 1 : 0)
    if (Math.abs((inner.get(side) ?? corners[0][axis]) - corners[0][axis]) > slack) return undefined
    inner.set(side, corners[0][axis])
  }
  const corners = walls.flatMap((wall) => wall.corners)
  const slabs = [...inner].map(([side, position]) => {
    const [axis, further] = [side >> 1, side % 2 === 0 ? Math.min : Math.max]
    return { axis, inner: position, outer: corners.reduce((end, corner) => further(end, corner[axis]), position) }
  })
  return slabs.every((slab) => Math.abs(slab.outer - slab.inner) > slack) ? { slabs } : undefined
}

function shellOf(openings: Side[], walls: Side[]): Shell | undefined {
  const points = openings.flatMap(({ corners }) => corners)
  const centre = centreOfSphere(points)
  const radii = points.map((point) => distance(point, centre))
  const [least, inner] = [Math.min, Math.max].map((extreme) => radii.reduce((a, b) => extreme(a, b)))
  // Walls that face away from the centre end the layer; the others are planes of symmetry.
  const outer = walls
    .filter(({ normal, corners: [corner] }) => {
      const outward = normal.reduce((sum, part, axis) => sum + part * (corner[axis] - centre[axis]), 0)
      return outward > distance(corner, centre) / 2
    })
    .reduce((end, { corners }) => Math.min(end, ...corners.map((corner) => distance(corner, centre))), Infinity)
  return Number.isFinite(outer) && outer - inner > inner - least ? { centre, inner, outer } : undefined
}

/** The least-squares solution c of |x|² = 2 c·x + constant. It is not finite for points in a plane. */
function centreOfSphere(points: number[][]): number[] {
  const mean = points[0].map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length)
  const rows = mean.map(() => Array.from({ length: mean.length + 1 }, () => 0))
  for (const point of points) {
    const offset = point.map((position, axis) => position - mean[axis])
    const terms = [...offset, distance(point, mean) ** 2 / 2]
    rows.forEach((row, axis) => terms.forEach((term, col) => (row[col] += offset[axis] * term)))
  }
  rows.forEach((pivot, axis) => {
    for (const row of rows) {
      const factor = row[axis] / pivot[axis]
      if (row !== pivot) pivot.forEach((entry, col) => (row[col] -= factor * entry))
    }
  })
  return rows.map((row, axis) => mean[axis] + row.at(-1)! / row[axis])
}
