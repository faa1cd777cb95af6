// A first, quick look at a geometry: what it measures, and how fine its curvature asks the cells to be.
import type { Dimension } from '../../solver/mesh/mesh.ts'
import { cross, minus, norm, unit, vectorAt, type Vector } from '../../solver/mesh/vector.ts'
import { readElements, sizesOn, type Corners, type SizeAt } from './elements.ts'
import { findFillets } from './fillets.ts'
import { refusal, runGmsh, type GmshRun, type Workplace } from './run-gmsh.ts'
import { AFTER_MODEL, FACTS_FILE, MESH_FILE, surveyScript } from './scripts.ts'

/** A curve, face or volume of the geometry. */
export interface Entity {
  readonly dim: number
  readonly tag: number
  /** Its true area or volume, if that could be found. */
  readonly measure?: number
  readonly isCurved: boolean
  readonly isFillet?: boolean
  /** Whether the mesh must have cells in it. */
  readonly isDomain: boolean
  /** At the vertices of its elements. None for a volume. */
  readonly sizes: SizeAt[]
}

/** Lengths are the geometry's own, which `scale` turns into the mesh's. */
export interface Survey {
  /** The script that gives the geometry. */
  readonly model: string
  readonly dim: Dimension
  readonly scale: number
  /** The largest cell that the model's own options allow. */
  readonly largest: number
  readonly box: Vector
  readonly diagonal: number
  readonly entities: Entity[]
  /** The triangles of each face. */
  readonly faces: Map<number, Corners[]>
  /** Whether all its curves are straight and all its faces flat. */
  readonly isFlat: boolean
  /** Whether it has no volume, though its faces do not lie in one plane of constant x, y or z. */
  readonly isHollow: boolean
  /** The algorithm for faces, if the model's own choice left one of them empty. */
  readonly algorithm?: number
  readonly run: GmshRun
}

/** Gmsh's number for MeshAdapt, which is slower than its default, but meshes faces that the default gives up on. */
export const MESH_ADAPT = 1
/** Reading a large CAD file takes minutes. */
const SECONDS = 900
/** A straight mesh of a flat entity has its measure, or keeps to its line, to within this share. */
const ROUNDING = 1e-9

export const wallsOf = ({ dim, entities }: Survey): Entity[] => entities.filter((entity) => entity.dim < dim)

export const keyOf = ({ dim, tag }: { dim: number; tag: number }): string => `${dim} ${tag}`

/** The numbers on each line of a run's facts that begins with a word. */
async function factsOf(run: GmshRun, word: string): Promise<number[][]> {
  const lines = String((await run.output(FACTS_FILE)) ?? '').split(/\r?\n/)
  return lines.filter((line) => line.startsWith(`${word} `)).map((line) => line.split(' ').slice(1).map(Number))
}

/** The facts that give one number for an entity, by its key. */
export const measuresOf = async (run: GmshRun, word: string): Promise<Map<string, number>> =>
  new Map((await factsOf(run, word)).map(([dim, tag, measure]) => [keyOf({ dim, tag }), Math.abs(measure)]))

const emptyFacesOf = ({ entities }: Survey): number =>
  entities.filter(({ dim, sizes }) => dim === 2 && sizes.length === 0).length

export async function surveyModel(model: string, workplace: Workplace): Promise<Survey> {
  const run = (algorithm?: number, mostRounds?: number): Promise<GmshRun> =>
    runGmsh(model + AFTER_MODEL + surveyScript(algorithm), workplace, SECONDS, mostRounds)

  // On a face that it is stuck on, such as a slender cone, the second algorithm is far quicker than another round.
  const firstRun = await run(undefined, 1)
  const first = await readSurvey(model, firstRun)
  if (first && emptyFacesOf(first) === 0) return first
  const wasRead = (await factsOf(firstRun, 'model')).length > 0
  const second = wasRead && firstRun.seconds < SECONDS ? await readSurvey(model, await run(MESH_ADAPT)) : undefined
  if (second && (!first || emptyFacesOf(second) < emptyFacesOf(first))) return { ...second, algorithm: MESH_ADAPT }
  if (!first) throw refusal(firstRun, 'it holds no face and no volume')
  return first
}

async function readSurvey(model: string, run: GmshRun): Promise<Survey | undefined> {
  const bytes = await run.output(MESH_FILE)
  const [whole] = await factsOf(run, 'model')
  const [straight, masses, curved, saved] = await Promise.all(
    ['straight', 'mass', 'curved', 'saved'].map((word) => measuresOf(run, word)),
  )
  if (run.failure || !whole || !bytes) return undefined
  const [dim, scale, largest, ...sides] = whole
  const elementsOf = readElements(bytes)
  const curves = Array.from(elementsOf(1), ([tag, lines]): Entity => {
    const sizes = sizesOn(lines)
    return { dim: 1, tag, isCurved: !areInLine(sizes), isDomain: false, sizes }
  })
  const onCurves = new Set(curves.flatMap(({ sizes }) => sizes.map(({ at }) => at)))
  const onFaces = elementsOf(2)
  const fillets = findFillets(onFaces, onCurves)
  const others = Array.from(masses, ([key, mass]): Entity => {
    const [ownDim, tag] = key.split(' ').map(Number)
    const measure = mass || curved.get(key) || undefined
    const isCurved =
      ownDim === 2 && measure !== undefined && Math.abs((straight.get(key) ?? 0) / measure - 1) > ROUNDING
    const sizes = sizesOn((ownDim === 2 && onFaces.get(tag)) || [])
    const isFillet = dim === 3 && isCurved && fillets.has(tag)
    return { dim: ownDim, tag, measure, isCurved, isFillet, isDomain: ownDim === dim && saved.has(key), sizes }
  })
  const entities = [...curves, ...others]
  const box = vectorAt(sides, 0)
  if (!entities.some(({ isDomain }) => isDomain)) return undefined
  const places = entities.flatMap(({ isDomain, sizes }) => (isDomain ? sizes.map(({ at }) => at) : []))
  const isHollow = [0, 1, 2].every((axis) =>
    places.some((at) => Math.abs(at[axis] - places[0][axis]) > 1e-4 * norm(box)),
  )
  return {
    model,
    isHollow,
    dim: dim as Dimension,
    scale,
    largest,
    box,
    diagonal: norm(box),
    entities,
    faces: onFaces,
    isFlat: !entities.some(({ isCurved }) => isCurved),
    run,
  }
}

function areInLine(sizes: SizeAt[]): boolean {
  const offsets = sizes.map(({ at }) => minus(at, sizes[0].at))
  const longest = offsets.reduce((one, other) => (norm(other) > norm(one) ? other : one), [0, 0, 0])
  return offsets.every((offset) => norm(cross(offset, unit(longest))) <= ROUNDING * norm(longest))
}
