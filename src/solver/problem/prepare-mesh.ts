import { METRES_PER_UNIT, type Case } from './case.ts'
import { scaledMesh, straightened } from '../mesh/curvature.ts'
import { checkCellCount } from '../mesh/limits.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { withPatches } from '../mesh/patches.ts'
import { rebuildWalls } from '../mesh/rebuild/index.ts'
import { refineUniformly } from '../mesh/uniform.ts'
import { mendCurvature } from '../mesh/validity.ts'

type MeshOptions = Pick<Case['mesh'], 'unit' | 'refine' | 'patches' | 'curved'>

/** The mesh with the shape that `curved` chooses, in its own unit and with its own cells and vertices. */
export function shapedMesh(mesh: Mesh, { curved }: Pick<MeshOptions, 'curved'>): { mesh: Mesh; warnings: string[] } {
  if (curved === false) return { mesh: straightened(mesh), warnings: [] }
  if (!curved || mesh.curvature) return { mesh, warnings: [] }
  return mendCurvature(rebuildWalls(mesh))
}

/** The mesh that a study begins with: in metres, shaped, patched and refined as the case asks, with every cell at level 0. */
export function prepareMesh(mesh: Mesh, options: MeshOptions): Mesh {
  const { unit = 'm', refine = 0, patches } = options
  if (refine > 0) checkCellCount(cellCount(mesh) * 2 ** (mesh.dim * refine), 'mesh.refine')
  let fine = withPatches(shapedMesh(mesh, options).mesh, patches)
  for (let round = 0; round < refine; round++) fine = refineUniformly(fine).mesh
  const { levels: _levels, ...inMetres } = scaledMesh(fine, METRES_PER_UNIT[unit])
  return inMetres
}
