import { ReferenceCell } from '../element/reference-cell.ts'
import { Terms } from './terms.ts'
import { extentOf } from '../mesh/bounds.ts'
import { cellCount, type Mesh } from '../mesh/mesh.ts'
import type { AccuracyForecast } from '../method/method.ts'
import { MAX_ORDER } from '../problem/case.ts'
import type { Assignment } from '../problem/conditions.ts'
import { thicknessOf } from '../problem/layer-shape.ts'
import type { Physics } from '../problem/physics.ts'
import { NEPERS } from '../problem/stretch.ts'
import { shapeResiduals } from './shape-residuals.ts'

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

export class Resolution implements AccuracyForecast {
  readonly cellsPerWavelength: number
  /** k times the diagonal of the mesh's bounding box. */
  private readonly phaseAcross: number
  /** For each order from 0, the mean over the domain of waveResidual². */
  private readonly meanSquares = new Float64Array(MAX_ORDER + 2)
  /** The same for the decay in a matched layer, which spoils the field near it but damps little. */
  private readonly layerSquares = new Float64Array(MAX_ORDER + 2)
  /** The same for what the shape of curved cells adds, at any frequency. It ends below the shape's order. */
  private readonly shapeSquares: Float64Array

  constructor(physics: Physics, mesh: Mesh, assignment: Assignment) {
    const terms = new Terms(physics, mesh, assignment, ReferenceCell.of(mesh.dim, 1))
    const layer = physics.input.placement?.layer
    const decay = layer ? NEPERS / thicknessOf(layer.shape) : 0
    let [total, meanK, worst] = [0, 0, 0]
    for (let cell = 0; cell < cellCount(mesh); cell++) {
      const { affineMeasure: measure, diameter } = terms.locate(cell).map
      const k = physics.k * terms.magnitudeAtCentre(terms.material.medium.slowness)
      // The side of a square or cube that is cut into such cells.
      const kh = (k * diameter) / Math.SQRT2
      for (let order = 1; order <= MAX_ORDER + 1; order++) {
        this.meanSquares[order] += measure * waveResidual(kh, order) ** 2
        if (terms.material.isLayer)
          this.layerSquares[order] += measure * waveResidual((decay * diameter) / Math.SQRT2, order) ** 2
      }
      total += measure
      meanK += measure * k
      worst = Math.max(worst, k * diameter)
    }
    this.meanSquares = this.meanSquares.map((sum) => sum / total)
    this.layerSquares = this.layerSquares.map((sum) => sum / total)
    this.shapeSquares = shapeResiduals(mesh).map((sum) => sum / total)
    this.phaseAcross = (meanK / total) * extentOf(mesh)
    this.cellsPerWavelength = (2 * Math.PI) / worst
  }

  /** Damping grows as the square of the distance in wavelengths; its factor 3 is fitted to matched ducts. */
  predictedError(order: number): number {
    const damping = 3 * (1 + this.phaseAcross) ** 2 * (this.meanSquares[order] + this.shapeSquare(order))
    return Math.min(1, damping + 2 * Math.sqrt(this.meanSquares[order + 1] + this.layerSquares[order + 1]))
  }

  /** The wave multiplies the shape, so their degrees add. */
  private shapeSquare(order: number): number {
    let sum = this.shapeSquares[order] ?? 0
    for (let degree = 1; degree < Math.min(order, this.shapeSquares.length); degree++)
      sum += this.shapeSquares[degree] * this.meanSquares[order - degree]
    return sum
  }

  orderFor(tolerance = DEFAULT_GOAL): number {
    let chosen = LOWEST_AUTO_ORDER
    while (chosen < MAX_ORDER && this.predictedError(chosen) > tolerance) chosen++
    return chosen
  }
}
