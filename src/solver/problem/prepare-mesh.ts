import { METRES_PER_UNIT, type Case } from './case.ts'
import { scaledMesh } from '../mesh/curvature.ts'
import { checkCellCount } from '../mesh/limits.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { withPatches } from '../mesh/patches.ts'
import { refineUniformly } from '../mesh/uniform.ts'

/** The mesh that a study begins with: in metres, with patches and refined as the case asks, and with every cell at level 0. */
export function prepareMesh(mesh: Mesh, options: Pick<Case['mesh'], 'unit' | 'refine' | 'patches'>): Mesh {
  const { unit = 'm', refine = 0, patches } = options
  if (refine > 0) checkCellCount(cellCount(mesh) * 2 ** (mesh.dim * refine), 'mesh.refine')
  let fine = withPatches(mesh, patches)
  for (let round = 0; round < refine; round++) fine = refineUniformly(fine).mesh
  const { levels: _levels, ...inMetres } = scaledMesh(fine, METRES_PER_UNIT[unit])
  return inMetres
}
