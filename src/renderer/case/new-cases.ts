import { isStl } from '../../main/protocol/meshing.ts'
import type { MeshRecord } from '../../main/protocol/records.ts'
import { AIR, METRES_PER_UNIT, type Case, type Shape } from '../../solver/problem/case.ts'

export const FIRST_FREQUENCY = 500

export const SHAPES = {
  Rectangle: { shape: 'box', min: [0, 0], max: [1, 1], cells: [8, 8] },
  Box: { shape: 'box', min: [0, 0, 0], max: [1, 1, 1], cells: [4, 4, 4] },
  'L-shape': { shape: 'lshape' },
  'L-prism': { shape: 'lprism' },
  'Fichera corner': { shape: 'fichera' },
  Annulus: { shape: 'annulus' },
} satisfies Record<string, Shape>

export type ShapeName = keyof typeof SHAPES

export function shapeNameOf(shape: Shape): ShapeName {
  if (shape.shape === 'box') return shape.min.length === 2 ? 'Rectangle' : 'Box'
  return (Object.keys(SHAPES) as ShapeName[]).find((name) => SHAPES[name].shape === shape.shape)!
}

export const EMPTY_CASE: Case = { name: 'Untitled', mesh: SHAPES.Rectangle, frequency: FIRST_FREQUENCY }

/** The solver forgives the letter case of a group's name. The tree and the picture need the mesh's own spelling. */
export function spelledAsIn(problem: Case, { info }: MeshRecord): Case {
  return (['boundaries', 'regions'] as const).reduce((next, key) => {
    const names = info[key].map(({ name }) => name)
    const entries = Object.entries(problem[key] ?? {}).map(([given, value]) => {
      const alike = names.filter((name) => name.toLowerCase() === given.toLowerCase())
      return [alike.length === 1 && !Object.hasOwn(problem[key]!, alike[0]) ? alike[0] : given, value]
    })
    return entries.length > 0 ? { ...next, [key]: Object.fromEntries(entries) } : next
  }, problem)
}

/** The case with another mesh. A mesh of the same geometry keeps its options; any other starts afresh. */
export function withMeshFile(problem: Case, record: MeshRecord, { isSameGeometry = false } = {}): Case {
  if (isSameGeometry) return { ...problem, mesh: { ...problem.mesh, file: record.name } }
  const unit = record.unit ?? ('file' in problem.mesh ? problem.mesh.unit : undefined)
  const patches =
    record.info.unnamedFacets > 0 && (record.info.boundaries.length === 0 || isStl(record.name)) ? {} : undefined
  return { ...problem, mesh: { file: record.name, ...(unit && { unit }), ...(patches && { patches }) } }
}

/** A round frequency at which a wave spans three cells or more, so that a first run is quick and sound. */
function frequencyFor({ info, unit = 'm' }: MeshRecord): number {
  const highest = AIR.speed / (3 * info.cellSize.max * METRES_PER_UNIT[unit])
  // A mesh that is too coarse for any of them is more likely not in metres.
  return [FIRST_FREQUENCY, 200, 100, 50].find((hertz) => hertz <= highest) ?? FIRST_FREQUENCY
}

export function caseForMesh(record: MeshRecord): Case {
  const name = record.name.replace(/(?<=.)\.\w+(\.gz)?$/i, '')
  return withMeshFile({ ...EMPTY_CASE, name, frequency: frequencyFor(record) }, record)
}
