import type { Mesh } from '../../mesh/mesh.ts'
import { buildTopology } from '../../mesh/topology.ts'
import { mendCurvature, type Mending } from '../../mesh/validity.ts'
import { formatPlural } from '../../text/format.ts'
import type { MeshDraft } from '../draft.ts'
import { bendSimplices } from './bend.ts'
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
  if (draft.hasHigherOrder[dim])
    warnings.add(
      'The cells are of second or higher order. Only their corner nodes are used, so their sides are straight.',
    )

  const merged = mergeNodes ? findCoincidentNodes(elements) : undefined
  if (merged && merged.spare.length > 0) {
    corners.forEach((node, corner) => (corners[corner] = merged.standIns[node]))
    warnings.add(`Merged ${formatPlural(merged.spare.length, 'coincident node')}.`)
  }

  const curved = findCurvedElements(draft, elements)
  const simplices = buildSimplices(elements)
  if (simplices.splitCount > 0)
    warnings.add(
      `Split ${formatPlural(simplices.splitCount, 'element')} into ${dim === 2 ? 'triangles' : 'tetrahedra'}.`,
    )
  const topology = buildTopology(simplices.mesh)
  const groups = new GroupBuilder(draft, elements, simplices, topology)
  const grouped = { ...simplices.mesh, boundaries: groups.boundaries(merged?.standIns), regions: groups.regions() }
  const { mesh, ...mending } =
    curved.size === 0
      ? { mesh: grouped, warnings: [], flattened: [] }
      : mendCurvature(bendSimplices(elements, { ...simplices, mesh: grouped }, [...curved.values()]).mesh)
  const faults = inspectCells(elements, { ...simplices, mesh }, topology)
  const { mergeableNodes, warning } = inspectJoints(mesh, topology, elements.size, mergeNodes)
  for (const fault of [...(warning ? [warning] : []), ...mending.warnings, ...faults]) warnings.add(fault)
  return { mesh, mergeableNodes, mending }
}
