// What a geometry is meshed for. The page shares it, to know when a case needs a new mesh.
import type { LengthUnit } from '../../solver/formats/draft.ts'
import { METRES_PER_UNIT, type Case } from '../../solver/problem/case.ts'
import { constantsAt, highestToneOf } from '../../solver/problem/frequencies.ts'
import { compileMedium, mainMedium } from '../../solver/problem/media.ts'

export const isStl = (name: string): boolean => /\.stl$/i.test(name)

export interface MeshingOptions {
  /** The largest cell size, in the unit of the mesh. Without it, the geometry decides. */
  readonly cellSize?: number
  /** Whether the user chose that size. It then holds even where Gmsh would choose smaller cells for want of one. */
  readonly isSizeChosen?: boolean
  /** A STEP or IGES file knows its own unit, and is converted to this one: millimetres unless given. */
  readonly unit?: LengthUnit
  /** Straight cells, and more of them round a circle. */
  readonly isStraight?: boolean
  /** The facets of an STL file are the true shape, so those that look round may be split too. */
  readonly splitsFacets?: boolean
}

/** For orders 1 to 8. Low orders need many, because an under-resolved least-squares solution damps the wave. */
const CELLS_PER_WAVELENGTH = [24, 16, 10, 6, 4, 3, 2.5, 2]
/** The order that `auto` is given room for. */
const AUTOMATIC_ORDER = 5

/** The cell size that suits a case's shortest wavelength and its order, in the unit of its mesh. */
function sizeForWaves(problem: Case): number {
  const highest = highestToneOf(problem)
  const constants = constantsAt(highest)
  const main = mainMedium(problem, constants)
  // A speed that varies in space has no one value.
  const slownesses = Object.entries(problem.regions ?? {}).flatMap(
    ([name, region]) => compileMedium(region, main, constants, `regions.${name}`).slowness.constant ?? [],
  )
  const largestK = highest.wavenumber * Math.max(1, ...slownesses.map(({ re, im }) => Math.hypot(re, im)))
  const wavelength = (2 * Math.PI) / largestK
  const order = typeof problem.order === 'number' ? problem.order : AUTOMATIC_ORDER
  return wavelength / CELLS_PER_WAVELENGTH[order - 1] / METRES_PER_UNIT[problem.mesh.unit ?? 'm']
}

/** What `mesh.curved` asks of meshing. An STL file gives straight cells either way. */
export const meshingForShape = (file: string, curved?: boolean): MeshingOptions =>
  curved === false && isStl(file) ? { isStraight: false, splitsFacets: true } : { isStraight: curved === false }

export function meshingFor(problem: Case): MeshingOptions {
  const { mesh } = problem
  const size = 'size' in mesh ? mesh.size : undefined
  return {
    cellSize: size ?? sizeForWaves(problem),
    isSizeChosen: size !== undefined,
    unit: mesh.unit ?? 'm',
    ...meshingForShape('file' in mesh ? mesh.file : '', mesh.curved),
  }
}

/** A mesh serves while the waves ask for cells between these multiples of its own. */
const [FINER, COARSER] = [0.8, 1.5]

/** Whether a mesh that was made for one set of options serves another. `longestEdge` is that of the mesh. */
export function isStillSuited(made: MeshingOptions, wanted: MeshingOptions, longestEdge: number): boolean {
  if (!made.isStraight !== !wanted.isStraight || !made.isSizeChosen !== !wanted.isSizeChosen) return false
  if (!made.splitsFacets !== !wanted.splitsFacets) return false
  const [before, now] = [made.cellSize ?? Infinity, wanted.cellSize ?? Infinity]
  if (wanted.isSizeChosen) return now === before
  // Where the shape and not the waves set the cells, longer waves would give the same mesh.
  return before < longestEdge ? now >= FINER * before && now <= COARSER * before : now >= FINER * longestEdge
}

export const unheededSize = (name: string): string =>
  `mesh.size has no effect, since ${name} is a mesh already. For smaller cells set mesh.refine, or open its geometry.`
