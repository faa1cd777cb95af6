import type { Mesh } from '../../mesh/mesh.ts'
import { buildTopology } from '../../mesh/topology.ts'
import type { MeshDraft } from '../draft.ts'
import { findCoincidentNodes } from './coincident.ts'
import { resolveElements } from './elements.ts'
import { GroupBuilder } from './groups.ts'
import { inspectCells } from './inspect.ts'
import { buildSimplices } from './simplices.ts'
import { findTouchingFaces } from './touching.ts'
import { counted, placeOf } from './wording.ts'

/** The one clean-up for all formats. What the user should know of it is added to the draft's warnings. */
export function cleanMesh(draft: MeshDraft, mergeNodes: boolean): { mesh: Mesh; mergeableNodes: number } {
  const { warnings } = draft
  const elements = resolveElements(draft)
  const { dim, corners, points } = elements
  if (draft.hasHigherOrder[dim])
    warnings.add(
      'The cells are of second or higher order. Only their corner nodes are used, so their sides are straight.',
    )

  const { standIns, spare } = findCoincidentNodes(elements)
  if (spare.length > 0 && mergeNodes) {
    corners.forEach((node, corner) => (corners[corner] = standIns[node]))
    warnings.add(`Merged ${counted(spare.length, 'coincident node')}.`)
  } else if (spare.length > 0)
    warnings.add(
      `Parts touch without sharing nodes, and the joint acts as a hard wall: ${counted(spare.length, 'coincident node')}` +
        `, one at ${placeOf(points, dim, spare[0])}. If no wall is meant, merge the nodes (mesh.mergeNodes: true).`,
    )

  const simplices = buildSimplices(elements)
  if (simplices.splitCount > 0)
    warnings.add(`Split ${counted(simplices.splitCount, 'element')} into ${dim === 2 ? 'triangles' : 'tetrahedra'}.`)
  const topology = buildTopology(simplices.mesh)
  for (const warning of inspectCells(elements, simplices, topology)) warnings.add(warning)
  if (mergeNodes || spare.length === 0) {
    const touching = findTouchingFaces(simplices.mesh, topology)
    if (touching.count > 0)
      warnings.add(
        `Cells touch or overlap where their faces do not match, and the joint acts as a hard wall: ` +
          `${counted(touching.count, 'face')}, one at ${placeOf(touching.example, dim, 0)}. ` +
          'Mesh the parts together (in Gmsh, with BooleanFragments).',
      )
  }

  const groups = new GroupBuilder(draft, elements, simplices, topology)
  const boundaries = groups.boundaries(mergeNodes ? standIns : undefined)
  return {
    mesh: { ...simplices.mesh, boundaries, regions: groups.regions() },
    mergeableNodes: mergeNodes ? 0 : spare.length,
  }
}
