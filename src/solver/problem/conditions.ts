import { InputError } from '../input-error.ts'
import { cellMeasurer, sideMeasurer } from '../mesh/measures.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { findSide, NONE, type Topology } from '../mesh/topology.ts'
import { nearestName } from '../text/nearest.ts'
import type { Case, Condition } from './case.ts'
import { cellsInSlabs, slabsOfThickness } from './layer-shape.ts'

export const EVERY_OTHER = '*'

/** Which of a case's conditions and media lie where on one mesh. */
export interface Assignment {
  /** As in Topology, but NONE on both sides of a thin wall too. */
  readonly twins: Int32Array
  /** For each side with no twin, an index into `conditionsOf(problem)`. */
  readonly conditionOfSide: Uint16Array
  /**
   * For each cell, 0 for the main medium, else 1 + an index into the keys of `regions`.
   * In a matched layer, `mediumCount` is added to that.
   */
  readonly mediumOfCell: Uint16Array
  readonly warnings: string[]
}

/** A case's conditions by boundary name. The first is the one for every other outer face. */
export function conditionsOf({ boundaries = {} }: Case): [string, Condition][] {
  const named = Object.entries(boundaries).filter(([name]) => name !== EVERY_OTHER)
  return [[EVERY_OTHER, boundaries[EVERY_OTHER] ?? { type: 'hard' }], ...named]
}

export const mediumCount = ({ regions = {} }: Case): number => 1 + Object.keys(regions).length

/** Without what cannot be seen: macOS stores accents apart, and copied text has no-break spaces. */
const lettersOf = (name: string): string => name.normalize('NFKC').toLowerCase()

function findGroup<Group extends { name: string }>(
  groups: readonly Group[],
  name: string,
  kind: 'boundaries' | 'regions',
  place = `${kind}.${name}`,
): Group {
  const sameLetters = groups.filter((group) => lettersOf(group.name) === lettersOf(name))
  const found = groups.find((group) => group.name === name) ?? (sameLetters.length === 1 ? sameLetters[0] : undefined)
  if (found) return found
  const names = groups.map((group) => group.name)
  const guess = nearestName(name, names)
  const listed = names.slice(0, 20).map((known) => `"${known}"`)
  const has =
    names.length === 0
      ? `It has no named ${kind}.`
      : `It has ${listed.join(', ')}${names.length > 20 ? ' and more' : ''}.`
  const noun = kind === 'boundaries' ? 'boundary' : 'region'
  throw new InputError(
    `${place}: the mesh has no ${noun} of that name. ${guess ? `Did you mean "${guess}"? ` : ''}${has}`,
  )
}

interface Claim {
  readonly name: string
  /** Sides or cells. */
  readonly members: readonly number[] | Uint32Array
}

/** Measures that differ by less than this share are equal but for rounding. */
const SAME_MEASURE = 1e-9

/** Gives each member 1 + the index of the last group in `order` that holds it, and describes the overlaps. */
function paint(target: Uint16Array, groups: Claim[], order: Iterable<number>, kind: string): string[] {
  const overlaps = new Set<string>()
  for (const index of order) {
    const { name, members } = groups[index]
    for (const member of members) {
      const before = target[member]
      if (before !== 0 && before !== index + 1)
        overlaps.add(`The ${kind} "${groups[before - 1].name}" and "${name}" overlap; "${name}" applies there.`)
      target[member] = index + 1
    }
  }
  return [...overlaps]
}

/**
 * The smallest group that holds a member gets it, so that a patch overrides the surface round it. Size is measured, not
 * counted, or refining one of two groups would hand their overlap to the other in the middle of a loop.
 */
function settle(target: Uint16Array, groups: Claim[], kind: string, measureOf: (member: number) => number): string[] {
  if (paint(target, groups, groups.keys(), kind).length === 0) return []
  const sizes = groups.map(({ members }) => Float64Array.from(members, measureOf).reduce((sum, size) => sum + size, 0))
  const largestFirst = [...groups.keys()].toSorted((a, b) =>
    Math.abs(sizes[b] - sizes[a]) > SAME_MEASURE * sizes[a] ? sizes[b] - sizes[a] : a - b,
  )
  return paint(target.fill(0), groups, largestFirst, kind)
}

export function assignConditions(problem: Case, mesh: Mesh, topology: Topology): Assignment {
  const twins = topology.twins.slice()
  const warnings: string[] = []
  const walls = conditionsOf(problem)
    .slice(1)
    .map(([name, { type }]) => {
      const { facets } = findGroup(mesh.boundaries, name, 'boundaries')
      const members: number[] = []
      let leftOpen = 0
      for (let facet = 0; facet < facets.length / mesh.dim; facet++) {
        const side = findSide(mesh, topology, facets, facet)
        if (side === NONE) continue
        const twin = topology.twins[side]
        if (twin === NONE) members.push(side)
        else if (type !== 'hard') leftOpen++
        else {
          members.push(side, twin)
          twins[side] = twins[twin] = NONE
        }
      }
      if (leftOpen > 0 && members.length === 0)
        throw new InputError(`boundaries.${name}: this surface lies inside the mesh, where a wall can only be hard.`)
      if (leftOpen > 0)
        warnings.push(
          `${leftOpen} faces of "${name}" lie inside the mesh and are left open: a wall there can only be hard.`,
        )
      return { name, members }
    })
  const regions = Object.keys(problem.regions ?? {}).map((name) => ({
    name,
    members: findGroup(mesh.regions, name, 'regions').cells,
  }))
  const conditionOfSide = new Uint16Array(twins.length)
  const mediumOfCell = new Uint16Array(cellCount(mesh))
  warnings.push(
    ...settle(conditionOfSide, walls, 'boundaries', sideMeasurer(mesh)),
    ...settle(mediumOfCell, regions, 'regions', cellMeasurer(mesh)),
  )
  for (const cell of layerCells(problem, mesh)) mediumOfCell[cell] += mediumCount(problem)
  return { twins, conditionOfSide, mediumOfCell, warnings }
}

function layerCells(problem: Case, mesh: Mesh): Iterable<number> {
  const { pml } = problem
  if (!pml) return []
  if ('region' in pml) return findGroup(mesh.regions, pml.region, 'regions', 'pml.region').cells
  return cellsInSlabs(mesh, slabsOfThickness(problem, pml, mesh))
}
