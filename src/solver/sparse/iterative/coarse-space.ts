import type { Records } from '../../runtime/compiled.ts'
import { elementCount, nodeSize, type Elements } from '../elements.ts'

export type CoarseSpace = Records['CoarseSpace']

export const coarseUnknowns = ({ elements }: CoarseSpace): number => elements.firstUnknown[elements.nodeCount]

export const columnCount = ({ firstColumn }: CoarseSpace, node: number): number =>
  firstColumn[node + 1] - firstColumn[node]

function checkStencils(fine: Elements, space: CoarseSpace): void {
  const { firstEntry, stencilOfNode } = space
  const [heights, widths] = [space.entryRows, space.entryColumns].map((indices) =>
    firstEntry.subarray(1).map((end, stencil) => 1 + Math.max(-1, ...indices.subarray(firstEntry[stencil], end))),
  )
  for (let node = 0; node < fine.nodeCount; node++) {
    const stencil = stencilOfNode[node]
    if (!(heights[stencil] <= nodeSize(fine, node) && widths[stencil] <= columnCount(space, node)))
      throw new RangeError(`Stencil ${stencil} does not fit node ${node}.`)
  }
}

/** Refuses a space that breaks the promises of ./wasm/coarse-space.ts, on which compiled code relies. */
export function checkCoarseSpace(fine: Elements, space: CoarseSpace): void {
  const { first, nodes, firstUnknown, isComplex } = space.elements
  const { firstColumn, columns } = space
  checkStencils(fine, space)
  const lastElement = new Int32Array(coarseUnknowns(space)).fill(-1)
  for (let element = 0; element < elementCount(fine); element++) {
    if (isComplex[element] !== fine.isComplex[element])
      throw new RangeError(`Coarse element ${element} must be complex just where the fine one is.`)
    for (let slot = first[element]; slot < first[element + 1]; slot++)
      for (let unknown = firstUnknown[nodes[slot]]; unknown < firstUnknown[nodes[slot] + 1]; unknown++)
        lastElement[unknown] = element
    for (let slot = fine.first[element]; slot < fine.first[element + 1]; slot++) {
      const node = fine.nodes[slot]
      for (let at = firstColumn[node]; at < firstColumn[node + 1]; at++)
        if (lastElement[columns[at]] !== element)
          throw new RangeError(`Coarse element ${element} lacks unknown ${columns[at]}, on which node ${node} depends.`)
    }
  }
}
