import { sideMeasurer } from '../../solver/mesh/measures.ts'
import type { Mesh } from '../../solver/mesh/mesh.ts'
import { outerSides, sidesWhere } from '../../solver/mesh/skin.ts'
import { buildTopology, cellOfSide, NONE, type Topology } from '../../solver/mesh/topology.ts'
import { cross, dot, minus } from '../../solver/mesh/vector.ts'
import { cornersOf } from '../../solver/post/layer.ts'
import { outlineOf } from '../../solver/post/outline.ts'
import { piecesOf } from '../../solver/post/pieces.ts'
import { drawSides } from '../../solver/post/sides.ts'
import { shapeOf } from '../../solver/post/surface.ts'
import type { Case, Condition } from '../../solver/problem/case.ts'
import { assignConditions, conditionsOf, mediumCount, type Assignment } from '../../solver/problem/conditions.ts'
import { boundaryLabel, CONDITIONS } from '../../solver/report/condition-kinds.ts'
import { formatNumber, formatPlural } from '../../solver/text/format.ts'
import { markup, table, type Html } from './markup.ts'
import { drawOutline, focusOn, pictureOf, rasterFor } from './picture.ts'
import type { Colour, Raster } from './raster.ts'
import { cssOf, FLUID, paler, SERIES, WALL } from './style.ts'

/** Of what stands between the viewer and the far walls. A condition keeps its hue; a hard wall is left out. */
const OPACITY = { condition: 0.8, medium: 0.5 }
const LAYER = paler(WALL)

interface Painting {
  assignment: Assignment
  /** By the indices of the assignment. */
  conditions: Colour[]
  media: Colour[]
}

function drawPlane(raster: Raster, mesh: Mesh, topology: Topology, { assignment, conditions, media }: Painting): void {
  const { conditionOfSide, mediumOfCell } = assignment
  const shape = shapeOf(mesh, piecesOf(mesh, topology), focusOn(mesh))
  shape.cells.forEach((cell, triangle) => raster.triangle(shape, triangle, () => media[mediumOfCell[cell]] ?? LAYER))
  const { layer, sides } = drawSides(mesh, outerSides(topology))
  for (const colour of new Set([WALL, ...conditions]))
    sides.forEach((side, segment) => {
      if (conditions[conditionOfSide[side]] === colour)
        raster.line(cornersOf(layer, segment), colour, colour === WALL ? 2 : 4)
    })
}

/** The far walls, and then over them the faces of other media and the near walls. */
function drawSolid(raster: Raster, mesh: Mesh, topology: Topology, { assignment, conditions, media }: Painting): void {
  const { twins, conditionOfSide, mediumOfCell } = assignment
  const mediumOf = (side: number): number => mediumOfCell[cellOfSide(mesh, side)]
  const shown = sidesWhere(topology, (side, twin) => twin === NONE || mediumOf(side) > mediumOf(twin))
  const { layer, sides } = drawSides(mesh, shown, focusOn(mesh))
  const veils: [number, Colour][] = []
  sides.forEach((side, triangle) => {
    const [a, b, c] = cornersOf(layer, triangle)
    const isNear = dot(cross(minus(b, a), minus(c, a)), raster.projection.toward) > 0
    const wall = twins[side] === NONE ? conditions[conditionOfSide[side]] : undefined
    const medium = mediumOf(side) > 0 ? (media[mediumOf(side)] ?? LAYER) : undefined
    const colour = wall === WALL ? medium : (wall ?? medium)
    if (wall && !isNear) raster.triangle(layer, triangle, () => colour ?? FLUID)
    else if (colour) veils.push([triangle, colour])
  })
  for (const [triangle, colour] of veils)
    raster.triangle(
      layer,
      triangle,
      () => colour,
      media.includes(colour) || colour === LAYER ? OPACITY.medium : OPACITY.condition,
    )
}

function areasOf(mesh: Mesh, { twins, conditionOfSide }: Assignment): number[] {
  const measureOfSide = sideMeasurer(mesh)
  const areas: number[] = []
  twins.forEach((twin, side) => {
    if (twin !== NONE) return
    const area = measureOfSide(side)
    areas[conditionOfSide[side]] = (areas[conditionOfSide[side]] ?? 0) + area
  })
  return areas
}

function dataOf(condition: Condition, { mesh, exact }: Case): string {
  if ('table' in condition && Array.isArray(condition.table))
    return `Z from a table of ${formatPlural(condition.table.length, 'row')}`
  const given = CONDITIONS[condition.type].inputs.flatMap(({ key, label, unit = '', isLength, otherwise }) => {
    const value = (condition as Record<string, unknown>)[key]
    if (value !== undefined) return `${label} = ${value} ${isLength ? (mesh.unit ?? 'm') : unit}`.trim()
    return otherwise === undefined ? `${label} ${exact === undefined ? '= 0' : 'from the exact solution'}` : []
  })
  return given.join('; ')
}

/** What the solver applied where, after its rules for overlaps and for faces with no name. */
export function appliedConditions(problem: Case, mesh: Mesh): Html {
  const topology = buildTopology(mesh)
  const assignment = assignConditions(problem, mesh, topology)
  let used = 0
  const nextColour = (): Colour => SERIES[used++ % SERIES.length]
  const walls = conditionsOf(problem)
  const conditions = walls.map(([, { type }]) => (type === 'hard' ? WALL : nextColour()))
  const media = Array.from({ length: mediumCount(problem) }, (_, index) => (index ? paler(nextColour()) : FLUID))

  const raster = rasterFor(mesh)
  const draw = mesh.dim === 2 ? drawPlane : drawSolid
  draw(raster, mesh, topology, { assignment, conditions, media })
  if (mesh.dim === 3) drawOutline(raster, outlineOf(mesh, topology))

  const named = (name: string, colour: Colour): Html =>
    markup`<span class="swatch" style="background: ${cssOf(colour)}"></span>${name}`
  const areas = areasOf(mesh, assignment)
  const wallRows = walls.flatMap(([name, condition], index) => {
    const [place, kind] = [named(boundaryLabel(name), conditions[index]), CONDITIONS[condition.type].label]
    return areas[index] ? [[place, kind, dataOf(condition, problem), formatNumber(areas[index], 4)]] : []
  })
  const regionRows = Object.entries(problem.regions ?? {}).map(([name, region], index) => {
    const data = Object.entries(region).map(([key, value]) => `${key}: ${value}`)
    return [named(name, media[1 + index]), 'Medium', data.join('; '), '']
  })
  const layerRows = problem.pml ? [[named('Matched layer', LAYER), 'Takes up outgoing waves', '', '']] : []
  const headings = ['Where', 'Condition', 'Data', mesh.dim === 2 ? 'Length (m)' : 'Area (m²)']
  return markup`<figure>${pictureOf(raster, 'The applied conditions', problem, mesh.dim)}</figure>
    ${table(headings, [...wallRows.slice(areas[0] ? 1 : 0), ...wallRows.slice(0, areas[0] ? 1 : 0), ...regionRows, ...layerRows], 3)}`
}
