import { expose } from 'comlink'
import { describeMesh, type MeshDescription } from '../../solver/mesh/describe.ts'
import type { Mesh } from '../../solver/mesh/mesh.ts'
import { withPatches } from '../../solver/mesh/patches.ts'
import type { Case } from '../../solver/problem/case.ts'
import { shapedMesh } from '../../solver/problem/prepare-mesh.ts'

/** The mesh with the shape and the patches that a case chooses. That takes seconds, so it is done off the page's thread. */
export function shapeAndSplit(
  stored: Mesh,
  options: Pick<Case['mesh'], 'patches' | 'curved'>,
): { mesh: Mesh; info: MeshDescription } {
  const mesh = withPatches(shapedMesh(stored, options).mesh, options.patches)
  return { mesh, info: describeMesh(mesh) }
}

expose(shapeAndSplit)
