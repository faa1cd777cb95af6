import { loadMesh } from '../files/load.ts'
import type { SourceMesh } from '../store/meshes.ts'
import { answer, type GlobalOptions } from './terminal.ts'
import { count, paragraphs, rounded, table, warningLines } from './text.ts'

export async function meshInfo(file: string, flags: GlobalOptions & { mergeNodes?: boolean }): Promise<void> {
  const source = await loadMesh(file, { mergeNodes: flags.mergeNodes, allowScripts: true })
  answer(flags, { ...source.info, format: source.format, warnings: source.warnings }, () => meshReport(source))
}

function meshReport({ name, format, info, warnings }: SourceMesh): string {
  const { dim, cells, vertices, measure, bounds, cellSize, quality, boundaries, regions, outerFacets, unnamedFacets } =
    info
  const [cellKind, cellMeasure, facetMeasure] =
    dim === 2 ? ['triangles', 'area', 'length'] : ['tetrahedra', 'volume', 'area']
  const facts = {
    cells: `${count(cells)} ${cellKind} on ${count(vertices)} vertices`,
    extent: bounds.min.map((min, axis) => `${'xyz'[axis]} ${rounded(min)} to ${rounded(bounds.max[axis])}`).join(', '),
    [cellMeasure]: rounded(measure),
    'cell size': `${rounded(cellSize.min, 3)} to ${rounded(cellSize.max, 3)}, mean ${rounded(cellSize.mean, 3)}`,
    quality: `worst ${rounded(quality.min, 2)}, mean ${rounded(quality.mean, 2)} (1 is regular, 0 is flat)`,
    'outer facets': `${count(outerFacets)}, of which ${count(unnamedFacets)} are in no group`,
  }
  return paragraphs(
    `${name}: ${format}, ${dim}D, in the file's own unit`,
    Object.entries(facts)
      .map(([label, text]) => label.padEnd(14) + text)
      .join('\n'),
    boundaries.length > 0 &&
      table(boundaries, [
        { title: 'boundary', text: (group) => group.name, isLeft: true },
        { title: 'facets', text: (group) => count(group.facets) },
        { title: 'interior', text: (group) => (group.interiorFacets > 0 ? count(group.interiorFacets) : undefined) },
        { title: facetMeasure, text: (group) => rounded(group.measure) },
      ]),
    regions.length > 0 &&
      table(regions, [
        { title: 'region', text: (group) => group.name, isLeft: true },
        { title: 'cells', text: (group) => count(group.cells) },
        { title: cellMeasure, text: (group) => rounded(group.measure) },
      ]),
    warningLines(warnings),
  )
}
