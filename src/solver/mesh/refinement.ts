import { cellCount, type Mesh, type Region } from './mesh.ts'

/** A finer mesh. The coarser mesh's vertices keep their numbers, and its groups their names and order. */
export interface Refinement {
  readonly mesh: Mesh
  /** For each cell, the coarser cell that holds it. Ascending: a cell's children are next to each other. */
  readonly parents: Uint32Array
}

const DEEPEST_LEVEL = 255

/** Gives finer cells their parents' regions and levels. `bisections` counts those between a cell and its parent. */
export function inherit(
  coarse: Mesh,
  fine: Pick<Mesh, 'coordinates' | 'cells' | 'boundaries'>,
  parents: Uint32Array,
  bisections: Uint8Array,
): Refinement {
  const firstChild = new Uint32Array(cellCount(coarse) + 1)
  const levels = new Uint8Array(parents.length)
  for (let cell = 0; cell < parents.length; cell++) {
    firstChild[parents[cell] + 1] = cell + 1
    levels[cell] = Math.min(DEEPEST_LEVEL, (coarse.levels?.[parents[cell]] ?? 0) + bisections[cell])
  }
  const regions = coarse.regions.map((region) => childRegion(region, firstChild))
  return { mesh: { dim: coarse.dim, ...fine, regions, levels }, parents }
}

function childRegion({ name, cells }: Region, firstChild: Uint32Array): Region {
  const children = new Uint32Array(cells.reduce((sum, cell) => sum + firstChild[cell + 1] - firstChild[cell], 0))
  for (let index = 0, filled = 0; index < cells.length; index++) {
    const cell = cells[index]
    for (let child = firstChild[cell]; child < firstChild[cell + 1]; child++) children[filled++] = child
  }
  return { name, cells: children }
}
