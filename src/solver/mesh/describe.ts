import { formatPlural } from '../text/format.ts'
import { CellMap } from './cell-map.ts'
import { boundsOf } from './bounds.ts'
import { straightened } from './curvature.ts'
import { cellMeasurer, measureOf, sideMeasurer } from './measures.ts'
import { cellCount, vertexCount, type Dimension, type Mesh } from './mesh.ts'
import { buildTopology, findSide, NONE } from './topology.ts'

/** What `mesh info --json` prints. Lengths, areas and volumes are in the mesh's own unit. */
export interface MeshDescription {
  dim: Dimension
  cells: number
  vertices: number
  /** Area or volume, of the cells as they are curved. */
  measure: number
  /** Only if some cells are curved: the measure of their corners alone, how many they are, and their shape's order. */
  straightMeasure?: number
  curvedCells?: number
  shapeOrder?: number
  /** `facets` includes the `interiorFacets`, which lie between two cells. `measure` is a length or an area. */
  boundaries: { name: string; facets: number; interiorFacets: number; measure: number }[]
  regions: { name: string; cells: number; measure: number }[]
  bounds: { min: number[]; max: number[] }
  /** Of each cell's longest edge. */
  cellSize: { min: number; mean: number; max: number }
  /** Of inradius over longest edge, from 0 (flat) to 1 (regular). `histogram` counts cells by tenths, `poorCells` the first. */
  quality: { min: number; mean: number; poorCells: number; histogram: number[] }
  /** The facets that have a cell on one side only, and how many of them are in no boundary group. */
  outerFacets: number
  unnamedFacets: number
}

export const describeShape = ({ curvedCells, shapeOrder }: MeshDescription): string =>
  curvedCells ? `${formatPlural(curvedCells, 'curved cell')}, of order ${shapeOrder}` : 'straight cells'

const QUALITY_BINS = 10

/** The inradius over the longest edge, scaled to be 1 for a regular cell and 0 for a flat one. */
function cellQuality({ dim, affineMeasure: measure, affineFaceMeasures: faceMeasures, diameter }: CellMap): number {
  if (measure === 0) return 0
  let surface = 0
  for (let face = 0; face <= dim; face++) surface += faceMeasures[face]
  const inradius = (dim * measure) / surface
  return Math.min(1, (Math.sqrt(2 * dim * (dim + 1)) * inradius) / diameter)
}

export function describeMesh(mesh: Mesh): MeshDescription {
  const cells = cellCount(mesh)
  const [map, measureOfCell] = [new CellMap(mesh), cellMeasurer(mesh)]
  const [measures, sizes, qualities] = [0, 1, 2].map(() => new Float64Array(cells))
  const histogram = Array.from({ length: QUALITY_BINS }, () => 0)
  for (let cell = 0; cell < cells; cell++) {
    measures[cell] = measureOfCell(cell)
    sizes[cell] = map.moveTo(cell).diameter
    qualities[cell] = cellQuality(map)
    histogram[Math.min(QUALITY_BINS - 1, Math.floor(qualities[cell] * QUALITY_BINS))]++
  }
  const { boundaries, outerFacets, unnamedFacets } = describeFacets(mesh)
  const { min, mean } = summarise(qualities)
  return {
    dim: mesh.dim,
    cells,
    vertices: vertexCount(mesh),
    measure: measures.reduce((sum, measure) => sum + measure, 0),
    ...(mesh.curvature && {
      straightMeasure: measureOf(straightened(mesh)),
      curvedCells: mesh.curvature.cells.length,
      shapeOrder: mesh.curvature.order,
    }),
    boundaries,
    regions: mesh.regions.map((region) => ({
      name: region.name,
      cells: region.cells.length,
      measure: region.cells.reduce((sum, cell) => sum + measures[cell], 0),
    })),
    bounds: boundsOf(mesh),
    cellSize: summarise(sizes),
    quality: { min, mean, poorCells: histogram[0], histogram },
    outerFacets,
    unnamedFacets,
  }
}

function describeFacets(mesh: Mesh): Pick<MeshDescription, 'boundaries' | 'outerFacets' | 'unnamedFacets'> {
  const { dim } = mesh
  const topology = buildTopology(mesh)
  const { twins } = topology
  const measureOfSide = sideMeasurer(mesh)
  const isNamed = new Uint8Array(twins.length)
  const boundaries = mesh.boundaries.map(({ name, facets }) => {
    const group = { name, facets: facets.length / dim, interiorFacets: 0, measure: 0 }
    for (let facet = 0; facet < group.facets; facet++) {
      const side = findSide(mesh, topology, facets, facet)
      if (side === NONE) continue
      isNamed[side] = 1
      if (twins[side] !== NONE) group.interiorFacets++
      group.measure += measureOfSide(side) || 0
    }
    return group
  })
  let outerFacets = 0
  let unnamedFacets = 0
  for (let side = 0; side < twins.length; side++) {
    if (twins[side] !== NONE) continue
    outerFacets++
    if (!isNamed[side]) unnamedFacets++
  }
  return { boundaries, outerFacets, unnamedFacets }
}

function summarise(values: Float64Array): { min: number; mean: number; max: number } {
  let [min, sum, max] = [Infinity, 0, -Infinity]
  for (let index = 0; index < values.length; index++) {
    min = Math.min(min, values[index])
    max = Math.max(max, values[index])
    sum += values[index]
  }
  return { min, mean: sum / values.length, max }
}
