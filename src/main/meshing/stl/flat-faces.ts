// Gives the flat faces of a surface new triangles. Those of an exporter are as few and as thin as can be.
import { getOrCreate } from '../../../solver/formats/get-or-create.ts'
import { between, dot, minus, norm, unit } from '../../../solver/mesh/vector.ts'
import { readElements, type Corners, type SizeAt } from '../elements.ts'
import { runGmsh, type Workplace } from '../run-gmsh.ts'
import { AFTER_MODEL, MESH_FILE, SAVE_MESH } from '../scripts.ts'
import { sizingScript } from '../size-fields.ts'
import type { Soup } from './read.ts'
import type { RoundWalls } from './round-walls.ts'
import { edgesOf, type Surface, type Triangle } from './surface.ts'

/** A vertex this near a plane lies in it, as a share of the coordinates. A file holds six or seven digits of them. */
const IN_PLANE = 2e-6
/** The triangles of a flat face differ in direction by less than the angle of this cosine. */
const PARALLEL = Math.cos(0.005)
/** A flat face of more triangles than this is given new ones even if no edge of it is too long. */
const FEW = 2
/** Gmsh's number for the algorithm that adds no vertex inside a face. */
const RIM_ONLY = 3

/** The same surface, with no edge much longer than `size` but the chords of round walls. Undefined if nothing needs changing, or Gmsh fails. */
export async function remeshFlatFaces(
  surface: Surface,
  round: RoundWalls,
  size: number,
  workplace: Workplace,
  seconds: number,
): Promise<Soup | undefined> {
  const isLong = (triangle: Triangle): boolean =>
    edgesOf(triangle).some((edge) => surface.lengthOf(edge) > size && !round.isChord(...edge))
  const faces = flatFacesOf(surface).filter((face) => face.length > FEW || face.some(isLong))
  if (faces.length === 0) return undefined
  const run = await runGmsh(scriptFor(surface, round, faces, size), workplace, seconds)
  const bytes = run.failure || run.errors.reading.length > 0 ? undefined : await run.output(MESH_FILE)
  const meshed = bytes && readElements(bytes)(2)
  if (meshed?.size !== faces.length) return undefined

  const replaced = new Set(faces.flat())
  const triangles: { corners: Corners; name: string }[] = [
    ...[...surface.triangles]
      .filter((triangle) => !replaced.has(triangle))
      .map((triangle) => ({ corners: surface.cornersOf(triangle), name: triangle.name })),
    ...faces.flatMap(([{ name }], index) => meshed.get(index + 1)!.map((corners) => ({ corners, name }))),
  ]
  return { corners: triangles.flatMap(({ corners }) => corners.flat()), names: triangles.map(({ name }) => name) }
}

function flatFacesOf(surface: Surface): Triangle[][] {
  const normals = new Map(Array.from(surface.triangles, (triangle) => [triangle, surface.normalOf(triangle)]))
  const largestFirst = [...normals.keys()].sort((a, b) => norm(normals.get(b)!) - norm(normals.get(a)!))
  const tolerance = IN_PLANE * surface.points.reduce((most, point) => Math.max(most, norm(point)), 0)
  return surface.grow(largestFirst, (first, other) => {
    const [normal, origin] = [unit(normals.get(first)!), surface.points[first.vertices[0]]]
    return (
      first.name === other.name &&
      Math.abs(dot(normal, unit(normals.get(other)!))) > PARALLEL &&
      surface.cornersOf(other).every((corner) => Math.abs(dot(normal, minus(corner, origin))) <= tolerance)
    )
  })
}

/** The closed runs of vertices round a face and its holes. */
function rimsOf(surface: Surface, face: Triangle[]): number[][] {
  const inFace = new Set(face)
  const next = new Map<number, Set<number>>()
  for (const triangle of face) {
    for (const [a, b] of edgesOf(triangle).filter((edge) => !inFace.has(surface.across(triangle, edge)))) {
      getOrCreate(next, a, () => new Set()).add(b)
      getOrCreate(next, b, () => new Set()).add(a)
    }
  }
  const rims: number[][] = []
  for (const [start, ways] of next) {
    while (ways.size > 0) {
      const rim: number[] = []
      for (let at = start; at !== start || rim.length === 0;) {
        const [to] = next.get(at)!
        next.get(at)!.delete(to)
        next.get(to)!.delete(at)
        rim.push(at)
        at = to
      }
      rims.push(rim)
    }
  }
  const reachOf = (rim: number[]): number =>
    rim.reduce((most, vertex) => Math.max(most, norm(surface.points[vertex])), 0)
  return rims.sort((a, b) => reachOf(b) - reachOf(a))
}

/** An edge is split only if it is too long, and then both of its faces are among these, so the rest still fit. */
function scriptFor(surface: Surface, round: RoundWalls, faces: Triangle[][], size: number): string {
  const statements: string[] = ['Geometry.AutoCoherence = 0;']
  const [points, lines] = [new Set<number>(), new Map<number, number>()]
  const seeds: SizeAt[] = []
  function lineBetween(a: number, b: number): number {
    for (const vertex of [a, b].filter((end) => !points.has(end))) {
      points.add(vertex)
      statements.push(`Point(${vertex + 1}) = {${surface.points[vertex]}};`)
    }
    const line = getOrCreate(lines, surface.keyOf(a, b), () => {
      const tag = lines.size + 1
      seeds.push({ at: between(surface.points[a], surface.points[b], 0.5), size: surface.lengthOf([a, b]) })
      statements.push(
        `Line(${tag}) = {${Math.min(a, b) + 1}, ${Math.max(a, b) + 1}};`,
        `Transfinite Curve{${tag}} = ${round.isChord(a, b) ? 2 : 1 + Math.ceil(surface.lengthOf([a, b]) / size)};`,
      )
      return tag
    })
    return a < b ? line : -line
  }
  let loopCount = 0
  const facets: number[] = []
  faces.forEach((face, index) => {
    const loops = rimsOf(surface, face).map((rim) => {
      const sides = rim.map((vertex, at) => lineBetween(vertex, rim[(at + 1) % rim.length]))
      statements.push(`Curve Loop(${++loopCount}) = {${sides}};`)
      return loopCount
    })
    statements.push(`Plane Surface(${index + 1}) = {${loops}};`)
    const edges = face.flatMap(edgesOf).map((edge) => surface.lengthOf(edge))
    if (face.some(round.isFacet) || (face.length <= FEW && Math.min(...edges) <= size)) facets.push(index + 1)
  })
  return `${statements.join('\n')}
// A facet of a round wall gets no vertex inside it, which would lie off the wall that it stands for.
${facets.map((face) => `MeshAlgorithm Surface{${face}} = ${RIM_ONLY};`).join('\n')}
${AFTER_MODEL}
${sizingScript({ largest: size, usesPoints: false, spreads: false, seeds, sides: 0 })}
Mesh 2;
${SAVE_MESH}`
}
