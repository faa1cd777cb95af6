import type { LengthUnit } from '../../solver/formats/draft.ts'
import { describeMesh, describeShape } from '../../solver/mesh/describe.ts'
import { withPatches } from '../../solver/mesh/patches.ts'
import { shapedMesh } from '../../solver/problem/prepare-mesh.ts'
import { formatCount } from '../../solver/text/format.ts'
import { loadMesh } from '../cases/load.ts'
import { isStl, meshingForShape } from '../protocol/meshing.ts'
import type { SourceMesh } from '../store/meshes.ts'
import { answer, type GlobalOptions } from '../terminal/terminal.ts'
import { paragraphs, plainNumber, table, warningLines } from '../terminal/text.ts'

interface Flags extends GlobalOptions {
  mergeNodes?: boolean
  size?: number
  unit?: LengthUnit
  curved?: boolean
}

export async function meshInfo(file: string, flags: Flags): Promise<void> {
  const { mergeNodes, size, unit, curved } = flags
  const meshing = { cellSize: size, isSizeChosen: size !== undefined, unit, ...meshingForShape(file, curved) }
  const source = await loadMesh(file, { mergeNodes, size, unit, meshing, allowScripts: true })
  const shaped = shapedMesh(source.mesh, { curved })
  const mesh = withPatches(shaped.mesh, isStl(file) ? {} : undefined)
  const info = mesh === source.mesh ? source.info : describeMesh(mesh)
  const assumed = source.isGeometry && source.unit && !unit ? [`The geometry was meshed in ${source.unit}.`] : []
  const warnings = [...assumed, ...source.warnings, ...shaped.warnings]
  answer(flags, { ...info, format: source.format, warnings }, () => meshReport({ ...source, info, warnings }))
}

function meshReport({ name, format, info, warnings, isGeometry, unit }: SourceMesh): string {
  const { dim, cells, vertices, measure, bounds, cellSize, quality, boundaries, regions, outerFacets, unnamedFacets } =
    info
  const [cellKind, cellMeasure, facetMeasure] =
    dim === 2 ? ['triangles', 'area', 'length'] : ['tetrahedra', 'volume', 'area']
  // Points of curved cells miss a plane through the origin by rounding.
  const coordinate = (value: number): string => plainNumber(Math.abs(value) < 1e-9 * cellSize.min ? 0 : value)
  const facts = {
    cells: `${formatCount(cells)} ${cellKind} on ${formatCount(vertices)} vertices`,
    shape: describeShape(info),
    extent: bounds.min
      .map((min, axis) => `${'xyz'[axis]} ${coordinate(min)} to ${coordinate(bounds.max[axis])}`)
      .join(', '),
    [cellMeasure]:
      plainNumber(measure) +
      (info.straightMeasure === undefined ? '' : `, or ${plainNumber(info.straightMeasure)} with straight cells`),
    'cell size': `${plainNumber(cellSize.min, 3)} to ${plainNumber(cellSize.max, 3)}, mean ${plainNumber(cellSize.mean, 3)}`,
    quality: `worst ${plainNumber(quality.min, 2)}, mean ${plainNumber(quality.mean, 2)} (1 is regular, 0 is flat)`,
    'outer facets': `${formatCount(outerFacets)}, of which ${formatCount(unnamedFacets)} are in no group`,
  }
  return paragraphs(
    `${name}: ${format}, ${dim}D, in ${(isGeometry && unit) || "the file's own unit"}`,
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
