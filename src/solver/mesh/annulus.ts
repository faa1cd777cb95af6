import { checkCellCount } from './limits.ts'
import { sortSimplices, type Mesh } from './mesh.ts'

const FEWEST_RING_VERTICES = 12
const FEWEST_DEFAULT_LAYERS = 4
/** Round a small hole, the radius grows by at most this factor a layer, if there are layers enough. */
const GROWTH = 1.5
/** The side of an equilateral triangle of height 1. */
const SIDE_PER_HEIGHT = 2 / Math.sqrt(3)

interface Ring {
  readonly radius: number
  readonly size: number
  readonly firstVertex: number
  /** Every other ring is turned by half an edge. */
  readonly turn: number
}

/** Rings of vertices joined by nearly equilateral triangles. */
export function buildAnnulus(inner: number, outer: number, layers?: number): Mesh {
  layers ??= Math.max(FEWEST_DEFAULT_LAYERS, Math.ceil((Math.log(outer) - Math.log(inner)) / Math.log(GROWTH)))
  // Layer j has at least 2π j edges on each side, so this count is too low, but it needs no rings.
  checkCellCount(Math.floor(Math.PI * layers ** 2), 'mesh.cells', 'at least ')
  const rings = placeRings(layerRadii(inner, outer, layers))
  const [first, last] = [rings[0], rings[layers]]
  const vertices = last.firstVertex + last.size
  const triangles = 2 * vertices - first.size - last.size
  checkCellCount(triangles, 'mesh.cells')

  const coordinates = new Float64Array(2 * vertices)
  for (const ring of rings) {
    for (let index = 0; index < ring.size; index++) {
      coordinates[2 * vertexAt(ring, index)] = ring.radius * Math.cos(angleAt(ring, index))
      coordinates[2 * vertexAt(ring, index) + 1] = ring.radius * Math.sin(angleAt(ring, index))
    }
  }
  const cells = new Uint32Array(3 * triangles)
  for (let layer = 0, filled = 0; layer < layers; layer++) filled = join(rings[layer], rings[layer + 1], cells, filled)
  const boundaries = [
    { name: 'inner', facets: edgesOf(first) },
    { name: 'outer', facets: edgesOf(last) },
  ]
  return { dim: 2, coordinates, cells: sortSimplices(cells, 3), boundaries, regions: [] }
}

const vertexAt = (ring: Ring, index: number): number => ring.firstVertex + (index % ring.size)

const angleAt = (ring: Ring, index: number): number => (2 * Math.PI * (index + ring.turn)) / ring.size

/** Layers of equal thickness, but thinner near a hole that is small beside them. */
function layerRadii(inner: number, outer: number, layers: number): number[] {
  const radii = [inner]
  for (let left = layers, radius = inner; left > 1; left--) {
    const growth = Math.max(GROWTH, (outer / radius) ** (1 / left))
    radius = Math.min(radius + (outer - radius) / left, radius * growth)
    radii.push(radius)
  }
  return [...radii, outer]
}

function placeRings(radii: number[]): Ring[] {
  let vertices = 0
  return radii.map((radius, index) => {
    const [below, above] = [Math.max(index - 1, 0), Math.min(index + 1, radii.length - 1)]
    const thickness = (radii[above] - radii[below]) / (above - below)
    const size = Math.max(FEWEST_RING_VERTICES, Math.round((2 * Math.PI * radius) / (SIDE_PER_HEIGHT * thickness)))
    vertices += size
    return { radius, size, firstVertex: vertices - size, turn: (index % 2) / 2 }
  })
}

/** Goes round both rings, always taking the edge whose middle comes next. Returns where the triangles end. */
function join(inner: Ring, outer: Ring, cells: Uint32Array, filled: number): number {
  for (let i = 0, o = 0; i < inner.size || o < outer.size;) {
    cells[filled++] = vertexAt(inner, i)
    cells[filled++] = vertexAt(outer, o)
    const isInnerNext = o === outer.size || (i < inner.size && angleAt(inner, i + 0.5) < angleAt(outer, o + 0.5))
    cells[filled++] = isInnerNext ? vertexAt(inner, ++i) : vertexAt(outer, ++o)
  }
  return filled
}

function edgesOf(ring: Ring): Uint32Array {
  return sortSimplices(
    Uint32Array.from({ length: 2 * ring.size }, (_, end) => vertexAt(ring, Math.ceil(end / 2))),
    2,
  )
}
