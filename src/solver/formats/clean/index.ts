import type { Mesh } from '../../mesh/mesh.ts'
import { buildTopology } from '../../mesh/topology.ts'
import type { Mending } from '../../mesh/validity.ts'
import { mergedNote, splitNote } from '../../text/mesh-notes.ts'
import type { MeshDraft } from '../draft.ts'
import { curveMesh } from './bend.ts'
import { findCoincidentNodes } from './coincident.ts'
import { findCurvedElements } from './curved-elements.ts'
import { resolveElements } from './elements.ts'
import { GroupBuilder } from './groups.ts'
import { inspectCells } from './inspect.ts'
import { buildSimplices } from './simplices.ts'
import { inspectJoints } from './joints.ts'

/** The one clean-up for all formats. What the user should know of it is added to the draft's warnings. */
export function cleanMesh(
  draft: MeshDraft,
  mergeNodes: boolean,
): { mesh: Mesh; mergeableNodes: number; mending: Mending } {
  const { warnings } = draft
  const elements = resolveElements(draft)
  const { dim, corners } = elements

  const merged = mergeNodes ? findCoincidentNodes(elements) : undefined
  if (merged && merged.spare.length > 0) {
    corners.forEach((node, corner) => (corners[corner] = merged.standIns[node]))
    warnings.add(mergedNote(merged.spare.length))
  }

  const curved = findCurvedElements(draft, elements)
  const simplices = buildSimplices(elements, curved)
  if (simplices.splitCount > 0) warnings.add(splitNote(simplices.splitCount, dim))
  const topology = buildTopology(simplices.mesh)
  const groups = new GroupBuilder(draft, elements, simplices, topology)
  const grouped = { ...simplices.mesh, boundaries: groups.boundaries(merged?.standIns), regions: groups.regions() }
  const { mesh, mending, notes } = curveMesh(elements, { ...simplices, mesh: grouped }, [...curved.values()])
  const faults = inspectCells(elements, { ...simplices, mesh }, topology)
  const { mergeableNodes, warning } = inspectJoints(mesh, topology, elements.size, mergeNodes)
  for (const note of [warning ?? [], notes, mending.warnings, faults, groups.warnings].flat()) warnings.add(note)
  return { mesh, mergeableNodes, mending }
}
