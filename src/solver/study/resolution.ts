import { ReferenceCell } from '../element/reference-cell.ts'
import { Terms } from '../dls/terms.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import { MAX_ORDER, type Case } from '../problem/case.ts'
import type { Assignment } from '../problem/conditions.ts'
import type { Model } from '../problem/model.ts'

/** What `order: auto` aims at when the case asks for no tolerance. */
const DEFAULT_GOAL = 0.003
/** Below this the method needs far more cells than a higher order costs, on any problem. */
const LOWEST_AUTO_ORDER = 3

/** The relative error of the best polynomial of degree n − 1 for a wave over an interval of phase kh. */
function waveResidual(kh: number, n: number): number {
  let term = 1 / Math.sqrt(2 * n + 1)
  for (let factor = n + 1; factor <= 2 * n; factor++) term *= kh / factor
  return term
}

/** How finely a mesh resolves the waves, before any solve. */
export class Resolution {
  /** Along the longest edge of the worst cell. */
  readonly cellsPerWavelength: number
  /** k times the diagonal of the mesh's bounding box. */
  private readonly phaseAcross: number
  /** For each order from 0, the mean over the domain of waveResidual². */
  private readonly meanSquares = new Float64Array(MAX_ORDER + 2)

  constructor(model: Model, mesh: Mesh, assignment: Assignment) {
    const { dim, coordinates } = mesh
    const terms = new Terms(model, mesh, assignment, ReferenceCell.of(dim, 1))
    let [total, meanK, worst] = [0, 0, 0]
    for (let cell = 0; cell < cellCount(mesh); cell++) {
      const { measure, diameter } = terms.locate(cell).geometry
      const k = model.k * terms.magnitudeAtCentre(terms.material.medium.slowness)
      // The side of a square or cube that is cut into such cells.
      const kh = (k * diameter) / Math.SQRT2
      for (let order = 1; order <= MAX_ORDER + 1; order++)
        this.meanSquares[order] += measure * waveResidual(kh, order) ** 2
      total += measure
      meanK += measure * k
      worst = Math.max(worst, k * diameter)
    }
    const extents = Array.from({ length: dim }, (_, axis) => {
      let [low, high] = [Infinity, -Infinity]
      for (let at = axis; at < coordinates.length; at += dim) {
        low = Math.min(low, coordinates[at])
        high = Math.max(high, coordinates[at])
      }
      return high - low
    })
    this.meanSquares = this.meanSquares.map((sum) => sum / total)
    this.phaseAcross = (meanK / total) * Math.hypot(...extents)
    this.cellsPerWavelength = (2 * Math.PI) / worst
  }

  /**
   * The relative error to expect of a smooth travelling wave. Damping grows as the square of the distance in
   * wavelengths; its factor 3 is fitted to matched ducts. Corners and resonances add to it.
   */
  predictedError(order: number): number {
    const damping = 3 * (1 + this.phaseAcross) ** 2 * this.meanSquares[order]
    return Math.min(1, damping + 2 * Math.sqrt(this.meanSquares[order + 1]))
  }

  orderFor({ order, adapt }: Case): number {
    if (typeof order === 'number') return order
    let chosen = LOWEST_AUTO_ORDER
    while (chosen < MAX_ORDER && this.predictedError(chosen) > (adapt?.tolerance ?? DEFAULT_GOAL)) chosen++
    return chosen
  }
}
