import type { Complex } from '../complex.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { centreOfCell } from '../mesh/measures.ts'
import { locatorOf } from '../mesh/locate.ts'
import { middleOf } from '../element/quadrature.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { buildTopology, type Topology } from '../mesh/topology.ts'
import { between, type Vector } from '../mesh/vector.ts'
import { markBulk } from '../study/marking.ts'
import { arrowLayer, arrowsOn } from './arrows.ts'
import { isolinesOf, isosurfacesOf } from './contours.ts'
import type { Focus } from './divisions.ts'
import type { Layer } from './layer.ts'
import { outlineOf } from './outline.ts'
import { contourOf, readerOf, shareOf, variesInTime, type Scale } from './parts.ts'
import type { Pieces } from './piece-list.ts'
import { piecesOf, type Cut, type Selection } from './pieces.ts'
import { flux, hasP, QUANTITIES, quantitiesIn, sourceOf, type QuantityName, type Subject } from './quantities.ts'
import { raised } from './raised.ts'
import type { Source } from './sources.ts'
import { spreadOf, type Spread } from './spread.ts'
import { shapeOf, surfaceOf } from './surface.ts'

/** The cells whose value of a cell quantity lies between two limits. One that is left out is no limit. */
export interface Threshold {
  quantity: QuantityName
  from?: number
  to?: number
}

export interface Line {
  from: Vector
  to: Vector
}

/** A point, and on a face which cell's side of it is meant. */
export interface Spot {
  readonly point: Vector
  readonly cell?: number
}

export type Reading = Map<QuantityName, Complex>

/** A picture of a subject. Lengths are in metres. */
export interface Drawing {
  readonly quantity: QuantityName
  /** ωt in degrees. */
  readonly time: number
  readonly focus: Focus
  readonly cut?: Cut
  readonly threshold?: Threshold
  readonly shrink?: number
  /** The levels of each. Isosurfaces replace the surface, unless that is a slice. */
  readonly isolines?: readonly number[]
  readonly isosurfaces?: readonly number[]
  /** Lifts a 2D surface, so that the scale spans this height. */
  readonly raise?: { readonly scale: Scale; readonly height: number }
  readonly arrows?: boolean
  /** The λ whose cells to show. */
  readonly markFraction?: number
  readonly spot?: Spot
  readonly line?: Line
}

export interface Picture {
  readonly outline: Layer
  readonly surface?: Layer
  readonly isolines?: Layer
  readonly isosurfaces?: Layer
  readonly arrows?: Layer
  /** `balls` has the x, y, z of each marked cell's centre, and its diameter. */
  readonly marked?: Layer & { readonly balls: Float64Array }
  /** Every quantity that the field has at the spot, if that is in the mesh. */
  readonly reading?: Reading
  /** (re, im) at even steps along the line, its ends included; NaN outside the mesh. */
  readonly profile?: Float64Array
}

const PROFILE_POINTS = 1001

/** What can be worked out from a mesh while its field is still on its way. */
export interface Skeleton {
  readonly topology: Topology
  readonly outline: Layer
  /** Of the whole model, uncut. */
  readonly skin: Pieces
}

export function skeletonOf(mesh: Mesh): Skeleton {
  const topology = buildTopology(mesh)
  return { topology, outline: outlineOf(mesh, topology), skin: piecesOf(mesh, topology) }
}

/** Draws one subject again and again. What a change does not touch is the very same object as before. */
export class ResultScene {
  private readonly subject: Subject
  private readonly skeleton: Skeleton
  private readonly memos = new Map<string, { key: string; value: unknown }>()

  constructor(subject: Subject, skeleton = skeletonOf(subject.field.mesh)) {
    this.subject = subject
    this.skeleton = skeleton
  }

  spread(name: QuantityName): Spread {
    return this.memo(`spread ${name}`, [], () =>
      spreadOf(this.subject.field.mesh, this.source(name), QUANTITIES[name].part),
    )
  }

  draw(drawing: Drawing): Picture {
    const { subject } = this
    const { topology, outline, skin } = this.skeleton
    const { mesh } = subject.field
    const { quantity, focus, cut, threshold, shrink, isolines, isosurfaces, raise, markFraction, spot, line } = drawing
    const { part } = QUANTITIES[quantity]
    const time = variesInTime(part) ? drawing.time : 0
    const contours = (levels: readonly number[]) => levels.map((level) => contourOf(part, time, level))
    const selection = (): Selection => ({ cut, shrink, included: threshold && this.within(threshold) })

    // Each key lists all that its stage depends on.
    const shape = [cut, threshold, shrink]
    const isWhole = !cut && !threshold && (shrink ?? 1) === 1
    const pieces = () => (isWhole ? skin : this.memo('pieces', shape, () => piecesOf(mesh, topology, selection())))
    const flatKey = [shape, quantity, focus]
    const flat = () => this.memo('flat', flatKey, () => surfaceOf(mesh, pieces(), this.source(quantity), focus, shrink))
    const surfaceKey = [flatKey, raise && [raise, time]]
    const surface = () =>
      this.memo('surface', surfaceKey, () => {
        if (!raise) return flat()
        const [read, ground] = [readerOf(part, time), shareOf(raise.scale, 0)]
        return raised(flat(), (re, im) => raise.height * (shareOf(raise.scale, read(re, im)) - ground))
      })
    const arrows = () =>
      this.memo('seeds', [shape, focus], () => arrowsOn(mesh, pieces(), flux(subject), focus, shrink))

    const hasSurface = !isosurfaces || cut?.kind === 'slice'
    return {
      outline,
      surface: hasSurface ? surface() : undefined,
      isolines:
        hasSurface && isolines
          ? this.memo('isolines', [surfaceKey, isolines, time], () => isolinesOf(surface(), contours(isolines)))
          : undefined,
      isosurfaces:
        isosurfaces &&
        this.memo(
          'isosurfaces',
          [cut?.kind === 'slice' ? undefined : cut, threshold, quantity, isosurfaces, time],
          () => isosurfacesOf(mesh, this.source(quantity), contours(isosurfaces), selection()),
        ),
      arrows:
        drawing.arrows && hasP(subject)
          ? this.memo('arrows', [shape, focus, drawing.time], () => arrowLayer(arrows(), focus, drawing.time))
          : undefined,
      marked: markFraction
        ? this.memo('marked', [markFraction, mesh.curvature && focus], () => this.marked(markFraction, focus))
        : undefined,
      reading: spot && this.memo('reading', [spot], () => this.read(spot)),
      profile: line && this.memo('profile', [line, quantity], () => this.along(quantity, line)),
    }
  }

  private read({ point, cell }: Spot): Reading | undefined {
    const { mesh } = this.subject.field
    const host = cell ?? locatorOf(mesh).find(point)?.cell
    if (host === undefined) return undefined
    const shares = new CellMap(mesh).moveTo(host).barycentric(point, new Float64Array(mesh.dim + 1))
    const names = quantitiesIn(this.subject.problem, this.subject.subtract !== undefined)
    return new Map(
      names
        .filter((name) => !QUANTITIES[name].needsP || hasP(this.subject))
        .map((name) => {
          const [re, im] = this.source(name).at(shares)(host)
          return [name, { re, im }]
        }),
    )
  }

  private along(name: QuantityName, { from, to }: Line): Float64Array {
    const locator = locatorOf(this.subject.field.mesh)
    const values = new Float64Array(2 * PROFILE_POINTS).fill(NaN)
    for (let index = 0; index < PROFILE_POINTS; index++) {
      const found = locator.find(between(from, to, index / (PROFILE_POINTS - 1)))
      if (found) values.set(this.source(name).at(found.barycentric)(found.cell), 2 * index)
    }
    return values
  }

  private source(name: QuantityName): Source {
    return this.memo(`source ${name}`, [], () => sourceOf(QUANTITIES[name], this.subject))
  }

  private within({ quantity, from = -Infinity, to = Infinity }: Threshold): Uint8Array {
    const sample = this.source(quantity).at(middleOf(this.subject.field.mesh.dim))
    return new Uint8Array(this.subject.indicators.length).map((_, cell) => {
      const value = sample(cell)[0]
      return Number(value >= from && value <= to)
    })
  }

  private marked(fraction: number, focus: Focus): Picture['marked'] {
    const { field, indicators } = this.subject
    const cells = markBulk(indicators, fraction)
    const included = new Uint8Array(indicators.length)
    const geometry = new CellMap(field.mesh)
    const balls = new Float64Array(4 * cells.length)
    cells.forEach((cell, index) => {
      included[cell] = 1
      balls.set([...centreOfCell(geometry.moveTo(cell)), geometry.diameter], 4 * index)
    })
    const pieces = piecesOf(field.mesh, this.skeleton.topology, { included })
    return { ...shapeOf(field.mesh, pieces, focus), balls }
  }

  private memo<T>(stage: string, inputs: unknown[], compute: () => T): T {
    const key = JSON.stringify(inputs)
    if (this.memos.get(stage)?.key !== key) this.memos.set(stage, { key, value: compute() })
    return this.memos.get(stage)!.value as T
  }
}
