// Meshes a geometry, checks the mesh against it, and meshes again more finely where it is off.
import { InputError } from '../../solver/input-error.ts'
import { measureOf } from '../../solver/mesh/measures.ts'
import { cellCount } from '../../solver/mesh/mesh.ts'
import type { MeshingOptions } from '../protocol/meshing.ts'
import { cellsInBox, checkCellsInBox } from './cell-count.ts'
import { misfitsOf, misfitWarning, type Measured, type Misfit } from './misfits.ts'
import { complaintsOf, refusal, runGmsh, type GmshRun, type Workplace } from './run-gmsh.ts'
import { AFTER_MODEL, MESH_FILE, meshScript } from './scripts.ts'
import { finenessFor, finerSizing, firstSizing, type Sizing } from './sizing.ts'
import { sizingScript } from './size-fields.ts'
import { keyOf, measuresOf, MESH_ADAPT, type Survey } from './survey.ts'
import { asMended, readWritten, type GroupName, type Meshed, type Written } from './written.ts'

const MOST_TRIES = 5
/** For faces, in turn after each failure: Gmsh's numbers for Delaunay, Frontal-Delaunay and MeshAdapt. */
const ALGORITHMS = [5, 6, MESH_ADAPT]
/** What each further try multiplies the sizes by, where the last was off. */
const FINER = 0.65
/** No further try follows a mesh that has grown this many times, and has this many cells. */
const [MOST_GROWTH, MANY_CELLS] = [4, 20_000]

type Try = Written & Measured

export interface Job {
  readonly hasOwnSizes: boolean
  readonly survey: Survey
  readonly options: MeshingOptions
  readonly workplace: Workplace
  readonly names: readonly GroupName[]
}

/** The first mesh that is sound, or else the best, with a warning of what is still off. */
export async function meshUntilSound(job: Job): Promise<Meshed> {
  const { survey, options, hasOwnSizes } = job
  const { isFlat } = survey
  if (survey.isHollow)
    throw refusal(
      survey.run,
      'it has faces but no volume. In 3D they must enclose one without gaps; in 2D they must lie in a plane of constant x, y or z',
    )
  checkCellsInBox(survey, options)
  const tries: Try[] = []
  const misfits = (each: Try): Misfit[] => misfitsOf(each, tries, survey, options.isStraight)
  let sizing = firstSizing(survey, options, hasOwnSizes)
  let { algorithm } = survey
  let firstFault: InputError | undefined

  for (let number = 0; number < (isFlat ? 2 : MOST_TRIES); number++) {
    const script = meshScript(sizingScript(sizing), {
      algorithm,
      isCurved: !isFlat && !options.isStraight,
      keepsOwnMesh: isFlat && options.cellSize === undefined,
    })
    const run = await runGmsh(survey.model + AFTER_MODEL + script, job.workplace, secondsFor(survey, sizing))
    const outcome = await readTry(job, run)
    // A script's own sizes have had no regard to curvature yet.
    const fineness = finenessFor(options) * FINER ** (hasOwnSizes && !options.isStraight ? number : number + 1)
    if (outcome instanceof InputError) {
      // Another algorithm may have better luck at an apex. If not, the usual cause is a thin wall, whose two sides
      // cross where they are coarse. Gmsh does not say where.
      if (firstFault) sizing = finerSizing(sizing, survey, fineness)
      firstFault ??= outcome
      algorithm = ALGORITHMS[number % ALGORITHMS.length]
      continue
    }
    tries.push(outcome)
    const sound = tries.find((each) => misfits(each).length === 0)
    if (sound) return { ...asMended(sound), warnings: complaintsOf(survey.run) }
    if (cellCount(outcome.read.mesh) > Math.max(MANY_CELLS, MOST_GROWTH * cellCount(tries[0].read.mesh))) break
    sizing = finerSizing(sizing, survey, fineness, misfits(outcome))
  }
  if (tries.length === 0) throw firstFault!
  const worstOf = (each: Try): number => Math.abs(misfits(each)[0].share)
  const best = tries.reduce((one, other) => (worstOf(other) < worstOf(one) ? other : one))
  return { ...asMended(best), warnings: [...complaintsOf(survey.run), misfitWarning(misfits(best), survey)] }
}

/** Many times what Gmsh should need, since it sometimes never ends. */
function secondsFor(survey: Survey, { seeds, spreads, largest }: Sizing): number {
  // Sizes that are not all chosen here may ask for any number of cells.
  const least = spreads ? 3600 : 20
  return (
    least +
    10 * survey.run.seconds +
    0.01 * seeds.length +
    0.005 * cellsInBox(survey, Math.min(largest, survey.largest))
  )
}

async function readTry(job: Job, run: GmshRun): Promise<Try | InputError> {
  const { entities, scale, dim } = job.survey
  const bytes = run.failure ? undefined : await run.output(MESH_FILE)
  if (!bytes) return refusal(run, 'it wrote no mesh')
  const areas = await measuresOf(run, 'meshed')
  const empty = entities.find((entity) => entity.isDomain && !areas.get(keyOf(entity)))
  if (empty) return refusal(run, `it left ${dim === 3 ? 'volume' : 'face'} ${empty.tag} empty`)
  try {
    const written = readWritten(bytes, job.names)
    return { ...written, areas, measure: measureOf(written.read.mesh) / scale ** dim }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return refusal(run, error.message.replace(/\.$/, ''))
  }
}
