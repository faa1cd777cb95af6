import { InputError } from '../../../input-error.ts'
import type { NumberArray } from '../../../mesh/number-list.ts'
import { areFewEnoughForTags, type MeshDraft } from '../../draft.ts'
import { elementType } from '../../elements/type.ts'
import { vtkType } from '../../elements/vtk-types.ts'
import { checkLimit, MESH_LIMITS } from '../../limits.ts'
import * as shapes from '../../shapes.ts'

export const CELL_TYPES = { polyVertex: 2, polyLine: 4, strip: 6, polygon: 7, pixel: 8, voxel: 11 }
const [QUADRATIC_TRIANGLE, QUADRATIC_QUADRILATERAL, QUADRATIC_POLYGON, POLYHEDRON] = [22, 23, 36, 42]

/** The likeliest names for the array that tags cells, best first. */
const TAG_NAMES = [
  /^gmsh:physical$/i,
  /^(CellEntityIds|material_?ids?|mat_?id|material|attribute|label|subdomains?|markers?|tags?)$/i,
  /region|material|domain|physical|marker|label|tag|zone|group|block|entity|bound|(^|[^a-z])(ref|bc)($|[^a-z])/i,
]
/** Whole numbers that say nothing of the model. */
const NOT_TAGS = /^vtk|^level$|global|pedigree|original|^(cell|elem(ent)?)?_?(ids?|index|number)$/i

/** A cell array with one component. */
export interface CellArray {
  readonly name: string
  readonly values: Float64Array
}

/** An unstructured grid, or one piece of one. */
export interface Grid {
  /** x, y, z for each point. */
  points: Float64Array
  connectivity: NumberArray
  /** Where each cell's points end. */
  ends: NumberArray
  types: NumberArray
  arrays: CellArray[]
}

const rankOf = (name: string): number => [...TAG_NAMES, /^/].findIndex((pattern) => pattern.test(name))

/** Whether an array is worth reading as tags. Real numbers are so only under a name that suggests it. */
export const mayHoldTags = (name: string, isInteger: boolean): boolean =>
  !NOT_TAGS.test(name) && (isInteger || rankOf(name) < TAG_NAMES.length)

export function addGrid(grid: Grid, draft: MeshDraft): void {
  const { points, connectivity, ends, types } = grid
  const offset = draft.nodeLabels.length
  const pointCount = points.length / 3
  for (let point = 0; point < pointCount; point++)
    draft.addNode(offset + point, points[3 * point], points[3 * point + 1], points[3 * point + 2])
  if (types.length !== ends.length) throw new InputError(`It has ${ends.length} cells but ${types.length} cell types.`)

  const tag = tagger(grid.arrays, draft)
  for (let cell = 0, start = 0; cell < ends.length; start = ends[cell++]) {
    if (!(Number.isInteger(ends[cell]) && start <= ends[cell] && ends[cell] <= connectivity.length))
      throw new InputError(`The offset of cell ${cell} is outside the list of the cells' points.`)
    const nodes = []
    for (let at = start; at < ends[cell]; at++) {
      if (!(connectivity[at] >= 0 && connectivity[at] < pointCount))
        throw new InputError(`Cell ${cell} uses point ${connectivity[at]}, which is not in the file.`)
      nodes.push(offset + connectivity[at])
    }
    for (const [shape, corners] of elementsOf(cell, types[cell], nodes)) {
      if (corners.length < shape.corners) throw new InputError(`Cell ${cell} has too few points for its type.`)
      tag(cell, draft.addElement(cell, shape, corners), shape, corners)
    }
  }
}

function elementsOf(cell: number, type: number, nodes: number[]): [shapes.ElementShape, number[]][] {
  const shape = type === POLYHEDRON && nodes.length === 4 ? shapes.TETRAHEDRON : vtkType(type, nodes.length)
  if (shape) {
    const isInGridOrder = (type === CELL_TYPES.pixel || type === CELL_TYPES.voxel) && nodes.length === shape.corners
    return [[shape, isInGridOrder ? shapes.fromGridOrder(nodes, shape.corners) : nodes]]
  }
  if (type <= CELL_TYPES.polyVertex) return []
  if (type === CELL_TYPES.polyLine)
    return nodes.slice(1).map((_, first) => [shapes.LINE, nodes.slice(first, first + 2)])
  if (type === CELL_TYPES.strip)
    return nodes.slice(2).map((_, first) => [shapes.TRIANGLE, nodes.slice(first, first + 3)])
  if (type !== CELL_TYPES.polygon && type !== QUADRATIC_POLYGON)
    throw new InputError(
      `Cell ${cell} is of VTK type ${type}${type === POLYHEDRON ? ', a general polyhedron' : ''}, which cannot be ` +
        "split here. ParaView's Tetrahedralize filter can do it.",
    )
  const corners = Math.max(3, type === QUADRATIC_POLYGON ? nodes.length >> 1 : nodes.length)
  checkLimit(corners, MESH_LIMITS.polygonCorners, 'corners of a polygon')
  if (type === QUADRATIC_POLYGON && corners <= 4)
    return elementsOf(cell, corners === 3 ? QUADRATIC_TRIANGLE : QUADRATIC_QUADRILATERAL, nodes)
  return [[elementType(shapes.polygon(corners), nodes.length), nodes]]
}

type Tagger = (cell: number, element: number, shape: shapes.ElementShape, corners: number[]) => void

/** The likeliest array gives the numbered groups, and each other one gives groups called `array=value`. */
function tagger(arrays: CellArray[], draft: MeshDraft): Tagger {
  const named = arrays.filter(({ name }) => /^(region|boundary):./s.test(name))
  if (named.length > 0) return namedTagger(named, draft)
  const [main, ...others] = arrays
    .filter(({ values }) => values.every(Number.isSafeInteger) && areFewEnoughForTags(values))
    .sort((a, b) => rankOf(a.name) - rankOf(b.name))
  return (cell, element, { dim }) => {
    if (main) draft.tag(element, dim, main.values[cell])
    for (const { name, values } of others) draft.addToSet(`${name}=${values[cell]}`, element)
  }
}

/** Reads the arrays that `writeVtu` writes for each name. */
function namedTagger(arrays: CellArray[], draft: MeshDraft): Tagger {
  return (cell, element, { dim, corners: count }, nodes) => {
    for (const { name, values } of arrays) {
      if (values[cell] === 0) continue
      const group = name.slice(name.indexOf(':') + 1)
      if (name.startsWith('region')) draft.addToSet(group, element)
      else if (dim > 1 && count === dim + 1)
        for (let face = 0; face < count; face++)
          if (values[cell] & (1 << face))
            draft.addToSet(group, draft.addElement(cell, { dim: dim - 1, corners: dim }, nodes.toSpliced(face, 1)))
    }
  }
}
