// How large the cells of a try are from place to place.
import type { MeshingOptions } from '../protocol/meshing.ts'
import type { SizeAt } from './elements.ts'
import type { Misfit } from './misfits.ts'
import { SURVEY_SIDES } from './scripts.ts'
import { wallsOf, type Entity, type Survey } from './survey.ts'

/** Lengths are the geometry's own. */
export interface Sizing {
  readonly largest: number
  /** Whether the sizes at the geometry's points hold. Where it gives none, Gmsh takes a tenth of the model. */
  readonly usesPoints: boolean
  /** Whether Gmsh spreads the sizes on curves over the faces and volumes between them. */
  readonly spreads: boolean
  /** Cells grow away from these places. */
  readonly seeds: readonly SizeAt[]
  /** The sides of a circle, for a script whose own fields leave no room for seeds. */
  readonly sides: number
}

/** Straight cells need many sides to a circle, since a coarse one is an error that no order removes. */
const STRAIGHT_SIDES = 24
/** The fewest sides that a circle of a 2D script keeps. A small hole hardly shows in the area that is checked. */
const FEWEST_SIDES = 5
/** The largest cell, as a share of the model, unless the user chose one. It is Gmsh's own default. */
const LARGEST_SHARE = 1 / 10
/** How many times longer the cells along a fillet may be than its curvature asks. */
const FILLET_STRETCH = 4
/** A short straight edge asks for cells no smaller than this share of the largest. */
const LEAST_FOR_LINES = 1 / 4
/** The size that is tried where a cell had to be straightened, as a share of its diameter. */
const SHARE_OF_STRAIGHTENED = 0.35

/** What the survey's sizes are multiplied by for a kind of cell. */
export const finenessFor = ({ isStraight }: MeshingOptions): number => (isStraight ? SURVEY_SIDES / STRAIGHT_SIDES : 1)

/** Seeds that are finer than their spacing must hold as far as the next. */
const scaled = ({ at, size }: SizeAt, factor: number): SizeAt => ({
  at,
  size: factor * size,
  radius: factor < 1 ? size / 2 : 0,
})

function curvatureSeeds(walls: Entity[], { entities }: Survey, factor: number): SizeAt[] {
  const onFillets = new Set(entities.flatMap(({ isFillet, sizes }) => (isFillet ? sizes.map(({ at }) => at) : [])))
  return walls
    .flatMap(({ isCurved, sizes }) => (isCurved ? sizes : []))
    .map((seed) => scaled(seed, factor * (onFillets.has(seed.at) ? FILLET_STRETCH : 1)))
}

export function firstSizing(survey: Survey, options: MeshingOptions, hasOwnSizes: boolean): Sizing {
  const { cellSize = Infinity, isSizeChosen, isStraight } = options
  const largest = cellSize / survey.scale
  const asGiven = { largest, usesPoints: hasOwnSizes || !isSizeChosen, spreads: true, seeds: [], sides: 0 }
  if (survey.isFlat) return asGiven
  if (hasOwnSizes) {
    if (survey.dim === 3 && !isStraight) return asGiven
    const sides = isStraight ? STRAIGHT_SIDES : FEWEST_SIDES
    return { ...asGiven, seeds: curvatureSeeds(wallsOf(survey), survey, SURVEY_SIDES / sides), sides }
  }
  // Left to spread sizes itself, Gmsh fills a whole box with the cells of its fillets.
  const capped = isSizeChosen ? largest : Math.min(largest, LARGEST_SHARE * survey.diagonal)
  const fineness = finenessFor(options)
  const walls = wallsOf(survey)
  const onLines = walls
    .flatMap(({ dim, isCurved, sizes }) => (dim === 1 && !isCurved ? sizes : []))
    .map(({ at, size }) => ({ at, size: Math.max(size, LEAST_FOR_LINES * capped) }))
  const seeds = [...curvatureSeeds(walls, survey, fineness), ...onLines]
  return { largest: capped, usesPoints: false, spreads: false, seeds, sides: SURVEY_SIDES / fineness }
}

/** Finer where a mesh was off, or on all curved walls if none is known to be the cause. */
export function finerSizing(sizing: Sizing, survey: Survey, fineness: number, misfits?: Misfit[]): Sizing {
  const walls = wallsOf(survey)
  const blamed = misfits?.flatMap(({ entity }) => (entity && walls.includes(entity) ? entity : [])) ?? []
  const onWalls = curvatureSeeds(
    blamed.length > 0 ? blamed.filter((wall) => isOffAsAWhole(wall, misfits!)) : walls,
    survey,
    fineness,
  )
  const inCells = (misfits ?? []).flatMap(({ cells }) => cells ?? []).map((cell) => scaled(cell, SHARE_OF_STRAIGHTENED))
  return {
    ...sizing,
    seeds: [...sizing.seeds, ...onWalls, ...inCells],
    sides: Math.max(sizing.sides, SURVEY_SIDES / fineness),
  }
}

const isOffAsAWhole = (wall: Entity, misfits: Misfit[]): boolean =>
  misfits.some(({ entity, cells }) => entity === wall && !cells)
