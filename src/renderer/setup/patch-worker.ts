import { expose } from 'comlink'
import { describeMesh, type MeshDescription } from '../../solver/mesh/describe.ts'
import type { Mesh } from '../../solver/mesh/mesh.ts'
import { withPatches } from '../../solver/mesh/patches.ts'
import type { Case } from '../../solver/problem/case.ts'

/** Takes seconds on a large mesh, so it is done away from the page's thread. */
export function splitIntoPatches(whole: Mesh, patches: Case['mesh']['patches']): { mesh: Mesh; info: MeshDescription } {
  const mesh = withPatches(whole, patches)
  return { mesh, info: describeMesh(mesh) }
}

expose(splitIntoPatches)
