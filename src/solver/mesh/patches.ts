import { sideMeasurer } from './measures.ts'
import { InputError } from '../input-error.ts'
import { DisjointSets } from './disjoint-sets.ts'
import type { Mesh } from './mesh.ts'
import { outerSides, ridgesOf } from './skin.ts'
import { buildTopology, findSide, sideVertex } from './topology.ts'
import { boxOf } from './bounds.ts'
import { diagonalOf, minus, plus, times, vectorAt, type Vector } from './vector.ts'

export interface PatchOptions {
  /** A sharper bend parts two patches, in degrees. */
  readonly angle?: number
  readonly names?: Readonly<Record<string, string>>
}

/** Centres closer than this share of the model count as level. */
const LEVEL = 1e-3

/**
 * Adds a boundary for each patch: a run of outer faces that are in no group and meet at no sharp edge.
 * They are `patch1`, `patch2`, … by the x, then y, then z of their centres, then by size, so that a finer mesh of the
 * same shape numbers them alike. `names` renames them, and boundaries of one name merge.
 */
export function withPatches(mesh: Mesh, patches: PatchOptions | undefined): Mesh {
  if (!patches) return mesh
  const runs = inSpatialOrder(mesh, smoothRuns(mesh, patches.angle))
  const names = new Map(runs.map((_, index) => [`patch${index + 1}`, `patch${index + 1}`]))
  for (const [patch, name] of Object.entries(patches.names ?? {})) {
    if (!names.has(patch)) {
      const known = ['none', 'only patch1'][runs.length] ?? `patch1 to patch${runs.length}`
      throw new InputError(`mesh.patches.names: there is no patch "${patch}". This mesh has ${known}.`)
    }
    names.set(patch, name)
  }

  const facetsByName = new Map(mesh.boundaries.map(({ name, facets }) => [name, facets]))
  Array.from(names.values()).forEach((name, index) => {
    const before = facetsByName.get(name) ?? []
    const facets = new Uint32Array(before.length + mesh.dim * runs[index].length)
    facets.set(before)
    runs[index].forEach((side, facet) => {
      for (let corner = 0; corner < mesh.dim; corner++)
        facets[before.length + facet * mesh.dim + corner] = sideVertex(mesh, side, corner)
    })
    facetsByName.set(name, facets)
  })
  return { ...mesh, boundaries: Array.from(facetsByName, ([name, facets]) => ({ name, facets })) }
}

/** The sides of each patch. */
function smoothRuns(mesh: Mesh, degrees: number | undefined): number[][] {
  const topology = buildTopology(mesh)
  const isGrouped = new Uint8Array(mesh.cells.length)
  for (const { facets } of mesh.boundaries)
    for (let facet = 0; facet < facets.length / mesh.dim; facet++)
      isGrouped[findSide(mesh, topology, facets, facet)] = 1
  const sides = outerSides(topology).filter((side) => !isGrouped[side])

  const runs = new DisjointSets(sides.length)
  for (const { first, second, isSharp } of ridgesOf(mesh, sides, degrees)) if (!isSharp) runs.join(first, second)
  return Array.from(Map.groupBy(sides, (_, index) => runs.rootOf(index)).values())
}

function inSpatialOrder(mesh: Mesh, runs: number[][]): number[][] {
  const { dim, coordinates } = mesh
  const measureOfSide = sideMeasurer(mesh)
  const tolerance = LEVEL * diagonalOf(boxOf(mesh))
  const placed = runs.map((sides) => {
    let moment: Vector = [0, 0, 0]
    let size = 0
    for (const side of sides) {
      const measure = measureOfSide(side)
      for (let corner = 0; corner < dim; corner++)
        moment = plus(moment, vectorAt(coordinates, sideVertex(mesh, side, corner), dim), measure / dim)
      size += measure
    }
    return { sides, size, centre: times(moment, 1 / size) }
  })
  placed.sort((a, b) => minus(a.centre, b.centre).find((gap) => Math.abs(gap) > tolerance) ?? a.size - b.size)
  return placed.map(({ sides }) => sides)
}
