import { CAD_EXTENSIONS, METRES_PER_UNIT, type Case, type Shape } from './case.ts'
import { scaledMesh, straightened } from '../mesh/curvature.ts'
import { checkCellCount } from '../mesh/limits.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { withPatches } from '../mesh/patches.ts'
import { rebuildWalls } from '../mesh/rebuild/index.ts'
import { refineUniformly } from '../mesh/uniform.ts'

type MeshOptions = Pick<Case['mesh'], 'unit' | 'refine' | 'patches' | 'curved'> & {
  shape?: Shape['shape']
  file?: string
}

/** What the walls of a prepared mesh came from, in metres. */
export interface Origin {
  /** Before any refinement, when its facets could still be told from flat faces. */
  readonly mesh: Mesh
  /** The same with the curvature that the case took away. */
  readonly curved?: Mesh
}

export interface PreparedMesh extends Mesh {
  /** Absent if the walls are known to be the true ones. */
  readonly origin?: Origin
  /** Of cells that rebuilding inverted. */
  readonly warnings?: readonly string[]
}

/** The mesh with the shape that `curved` chooses, in its own unit. Rebuilding may split a few cells. */
export function shapedMesh(mesh: Mesh, { curved }: Pick<MeshOptions, 'curved'>): { mesh: Mesh; warnings: string[] } {
  if (curved === false) return { mesh: straightened(mesh), warnings: [] }
  if (!curved || mesh.curvature || mesh.hasTrueFacets) return { mesh, warnings: [] }
  return rebuildWalls(mesh)
}

/** Whether a mesh that came straight, and was left so, is known to have the shape that is meant. */
function areFacetsTrue({ curved, shape, file = '' }: MeshOptions): boolean {
  const extension = file.toLowerCase().split('.').at(-1)!
  if (curved || (shape && shape !== 'annulus')) return true
  if (!CAD_EXTENSIONS.includes(extension)) return curved === false
  // A geometry's round walls are curved unless the case forbids it, but a script may have merged a faceted surface.
  return curved === undefined && extension !== 'geo'
}

/** The mesh that a study begins with: in metres, shaped, patched and refined as the case asks, with every cell at level 0. */
export function prepareMesh(mesh: Mesh, options: MeshOptions): PreparedMesh {
  const { unit = 'm', refine = 0, patches, curved } = options
  if (refine > 0) checkCellCount(cellCount(mesh) * 2 ** (mesh.dim * refine), 'mesh.refine')
  function inMetres(given: Mesh): Mesh {
    const { levels: _levels, ...scaled } = scaledMesh(given, METRES_PER_UNIT[unit])
    return scaled
  }
  const { mesh: shaped, warnings } = shapedMesh(mesh, options)
  const coarse = withPatches(shaped, patches)
  let fine = coarse
  for (let round = 0; round < refine; round++) fine = refineUniformly(fine).mesh
  const prepared = { ...inMetres(fine), ...(warnings.length > 0 && { warnings }) }
  if (mesh.hasTrueFacets) return prepared
  if (!mesh.curvature && !shaped.curvature && areFacetsTrue(options)) return prepared
  const origin = { mesh: inMetres(coarse), ...(curved === false && mesh.curvature && { curved: inMetres(mesh) }) }
  return { ...prepared, origin }
}
