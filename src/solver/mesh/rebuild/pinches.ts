// A cell with two faces on one smooth wall opens to 180° between them once that wall is rebuilt, and so does one with
// two edges on one rim. No map of such a cell is sound, so it is split before it is curved.
import { cellCount, sortSimplices, type Mesh } from '../mesh.ts'
import { childRegions } from '../refinement.ts'
import { cross, dot, minus, plus, unit, vectorAt, type Vector } from '../vector.ts'
import { angleBetween } from './arc.ts'
import { faceKey, type WallShape } from './blend.ts'
import { edgeKey, verticesOnEdges } from './curves.ts'

/** Two edges that leave a corner at a wider angle than this are all but in line, in radians. */
const WIDEST = 2.8
/** Three unit vectors that span less volume than this all but share a plane. */
const FLATTEST = 0.15
/** Each round splits cells that do not touch, and a crowd of slivers takes several. */
const MOST_ROUNDS = 12
/** The share of a curve over which its direction is taken. */
const SHORT = 1e-3

const pairsOf = (items: number[]): number[][] => items.flatMap((b, at) => items.slice(0, at).map((a) => [a, b]))

/** Gives for any cell the edge or the face at whose centre it must be split, if it must. */
function pinchFinder(mesh: Mesh, { curves, projections }: WallShape, isFixed: (a: number, b: number) => boolean) {
  const { dim, cells, coordinates } = mesh
  const pointAt = (vertex: number): Vector => vectorAt(coordinates, vertex, dim)
  const chordOf = (from: number, to: number): Vector => unit(minus(pointAt(to), pointAt(from)))
  function tangentOf(from: number, to: number): Vector {
    const curve = curves.get(edgeKey(from, to))
    return curve ? unit(minus(curve(from < to ? SHORT : 1 - SHORT), pointAt(from))) : chordOf(from, to)
  }
  const volumeOf = ([a, b, c]: Vector[]): number => dot(a, cross(b, c))

  function pinchAt(corner: number, others: number[]): number[] | undefined {
    const onWall = others.filter((other) => isFixed(corner, other))
    if (onWall.length < 2 || !onWall.some((other) => curves.has(edgeKey(corner, other)))) return undefined
    const tangents = new Map(onWall.map((other) => [other, tangentOf(corner, other)]))
    const across = pairsOf(onWall)
      .map((edge) => ({ edge, angle: angleBetween(tangents.get(edge[0])!, tangents.get(edge[1])!) }))
      .sort((a, b) => b.angle - a.angle)
    const free = across.find(({ edge }) => !isFixed(edge[0], edge[1]))
    if (free && free.angle > WIDEST) return free.edge
    // An inner face between two edges of a wall comes to touch the wall, and squeezes the cell on that side.
    if (dim === 2 || (!free && onWall.length < 3)) return undefined
    const straight = volumeOf(others.map((other) => chordOf(corner, other)))
    const curved = Math.sign(straight) * volumeOf(others.map((other) => tangentOf(corner, other)))
    if (curved > Math.min(FLATTEST, Math.abs(straight) / 2)) return undefined
    return free?.edge ?? (projections.has(faceKey(others)) ? [corner, ...others] : others)
  }
  return (cell: number): number[] | undefined => {
    const vertices = [...cells.subarray(cell * (dim + 1), (cell + 1) * (dim + 1))]
    for (const [at, corner] of vertices.entries()) {
      const pinch = pinchAt(corner, vertices.toSpliced(at, 1))
      if (pinch) return pinch
    }
    return undefined
  }
}

/** Splits everything that holds one of some simplices at that one's centre. No cell may hold two of them. */
function splitAt(mesh: Mesh, simplices: number[][]): Mesh {
  const { dim, coordinates } = mesh
  const firstCentre = coordinates.length / dim
  const centres = simplices.flatMap((simplex) =>
    simplex
      .reduce((sum: Vector, vertex) => plus(sum, vectorAt(coordinates, vertex, dim), 1 / simplex.length), [0, 0, 0])
      .slice(0, dim),
  )
  const byFirstVertex = Map.groupBy(simplices.keys(), (index) => simplices[index][0])
  function split(all: Uint32Array, width: number): { pieces: Uint32Array; parents: Uint32Array } {
    const [pieces, parents]: number[][] = [[], []]
    for (let parent = 0; parent * width < all.length; parent++) {
      const own = [...all.subarray(parent * width, (parent + 1) * width)]
      const held = own
        .flatMap((vertex) => byFirstVertex.get(vertex) ?? [])
        .find((index) => simplices[index].every((vertex) => own.includes(vertex)))
      const children =
        held === undefined ? [own] : simplices[held].map((vertex) => own.with(own.indexOf(vertex), firstCentre + held))
      pieces.push(...children.flat())
      parents.push(...children.map(() => parent))
    }
    return { pieces: sortSimplices(Uint32Array.from(pieces), width), parents: Uint32Array.from(parents) }
  }
  const { pieces: cells, parents } = split(mesh.cells, dim + 1)
  return {
    dim,
    coordinates: Float64Array.from([...coordinates, ...centres]),
    cells,
    boundaries: mesh.boundaries.map(({ name, facets }) => ({ name, facets: split(facets, dim).pieces })),
    regions: childRegions(mesh, parents),
  }
}

/** The straight mesh with its pinched cells split, along with their neighbours. Curved walls keep their facets. */
export function splitPinchedCells(mesh: Mesh, shape: WallShape): Mesh {
  const fixed = new Set(shape.curves.keys())
  for (const key of shape.projections.keys())
    for (const [a, b] of pairsOf(key.split(',').map(Number))) fixed.add(edgeKey(a, b))
  const isOnWall = verticesOnEdges(mesh, fixed)
  const width = mesh.dim + 1
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const pinchOf = pinchFinder(mesh, shape, (a, b) => fixed.has(edgeKey(a, b)))
    const verticesOf = (cell: number): Uint32Array => mesh.cells.subarray(cell * width, (cell + 1) * width)
    const nearWall = new Uint32Array(cellCount(mesh))
      .map((_, cell) => cell)
      .filter((cell) => verticesOf(cell).reduce((count, vertex) => count + (isOnWall[vertex] ?? 0), 0) > 1)
    const pinches = Array.from(nearWall, pinchOf).filter((pinch) => pinch !== undefined)
    if (pinches.length === 0) break
    const cellsAt = Map.groupBy(
      Array.from(nearWall).flatMap((cell) => Array.from(verticesOf(cell), (vertex) => ({ vertex, cell }))),
      ({ vertex }) => vertex,
    )
    const isSplit = new Set<number>()
    const apart = pinches.filter((pinch) => {
      const holders = cellsAt
        .get(pinch[0])!
        .filter(({ cell }) => pinch.every((vertex) => verticesOf(cell).includes(vertex)))
      if (holders.some(({ cell }) => isSplit.has(cell))) return false
      for (const { cell } of holders) isSplit.add(cell)
      return true
    })
    mesh = splitAt(mesh, apart)
  }
  return mesh
}
