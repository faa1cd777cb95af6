import { formatCount } from '../../solver/text/format.ts'
import { loadMesh } from '../cases/load.ts'
import type { SourceMesh } from '../store/meshes.ts'
import { answer, type GlobalOptions } from '../terminal/terminal.ts'
import { paragraphs, plainNumber, table, warningLines } from '../terminal/text.ts'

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
    cells: `${formatCount(cells)} ${cellKind} on ${formatCount(vertices)} vertices`,
    extent: bounds.min
      .map((min, axis) => `${'xyz'[axis]} ${plainNumber(min)} to ${plainNumber(bounds.max[axis])}`)
      .join(', '),
    [cellMeasure]: plainNumber(measure),
    'cell size': `${plainNumber(cellSize.min, 3)} to ${plainNumber(cellSize.max, 3)}, mean ${plainNumber(cellSize.mean, 3)}`,
    quality: `worst ${plainNumber(quality.min, 2)}, mean ${plainNumber(quality.mean, 2)} (1 is regular, 0 is flat)`,
    'outer facets': `${formatCount(outerFacets)}, of which ${formatCount(unnamedFacets)} are in no group`,
  }
  return paragraphs(
    `${name}: ${format}, ${dim}D, in the file's own unit`,
    Object.entries(facts)
      .map(([label, text]) => label.padEnd(14) + text)
      .join('\n'),
    boundaries.length > 0 &&
      table(boundaries, [
        { title: 'boundary', text: (group) => group.name, isLeft: true },
        { title: 'facets', text: (group) => formatCount(group.facets) },
        {
          title: 'interior',
          text: (group) => (group.interiorFacets > 0 ? formatCount(group.interiorFacets) : undefined),
        },
        { title: facetMeasure, text: (group) => plainNumber(group.measure) },
      ]),
    regions.length > 0 &&
      table(regions, [
        { title: 'region', text: (group) => group.name, isLeft: true },
        { title: 'cells', text: (group) => formatCount(group.cells) },
        { title: cellMeasure, text: (group) => plainNumber(group.measure) },
      ]),
    warningLines(warnings),
  )
}
