import { INSIDE } from '../element/quadrature.ts'
import type { ReferenceCell } from '../element/reference-cell.ts'
import { padded, type Block } from '../dense/block.ts'
import type { Workspace } from '../dense/workspace.ts'
import { constant, type Coefficient } from '../problem/coefficient.ts'
import type { ShapeFactor } from './pull-back.ts'
import type { Residual } from './residual.ts'
import type { Terms } from './terms.ts'

const ONE = constant(1)

/**
 * Moves between three forms of a function on one cell, all complex vectors in the workspace: the cell's unknowns;
 * their images under each reference operator; and values at quadrature points, times √weight, so that a sum of
 * squares is a mean square in either of the last two forms.
 */
export class Sampler {
  /** The numbers in the images of all components. */
  readonly imagesLength: number
  /** The most points of any place, padded. */
  readonly mostPoints: number
  private readonly workspace: Workspace
  private readonly reference: ReferenceCell
  private readonly terms: Terms
  private readonly stackedOperators: Block
  private readonly firstRows: number[] = [0]
  private readonly insideValues: Block
  private readonly faceValues: Block

  constructor(workspace: Workspace, reference: ReferenceCell, terms: Terms) {
    const { size, operators, dim } = reference
    this.workspace = workspace
    this.reference = reference
    this.terms = terms
    for (const operator of operators) this.firstRows.push(this.firstRows.at(-1)! + padded(operator.length / size))
    const stacked = new Float64Array(this.firstRows.at(-1)! * size)
    operators.forEach((operator, index) => stacked.set(operator, this.firstRows[index] * size))
    this.stackedOperators = workspace.blockOf(stacked, size)
    this.imagesLength = 2 * (dim + 1) * this.stackedOperators.rows
    ;[this.insideValues, this.faceValues] = [INSIDE, 0].map((place) =>
      workspace.blockOf(reference.domain(place).weightedValues, reference.domain(place).size),
    )
    this.mostPoints = this.insideValues.rows
  }

  /** Workspaces for a cell's unknowns. The kernels work in whole strips, so zeros follow it. */
  allocateUnknowns(): number {
    const length = 2 * ((this.reference.dim + 1) * this.reference.size + 4)
    const at = this.workspace.allocate(length)
    this.workspace.clear(at, length)
    return at
  }

  /** Where one operator's image of one component is, from the start of the images. */
  imageOffset(component: number, operator: number): number {
    return 2 * (component * this.stackedOperators.rows + this.firstRows[operator])
  }

  findImages(images: number, unknowns: number): void {
    const { dim, size } = this.reference
    this.workspace.clear(images, this.imagesLength)
    for (let component = 0; component <= dim; component++)
      this.workspace.addTimes(
        images + this.imageOffset(component, 0),
        this.stackedOperators,
        unknowns + 2 * component * size,
        1,
      )
  }

  /** The adjoint of `findImages`. */
  findPreimage(unknowns: number, images: number): void {
    const { dim, size } = this.reference
    this.workspace.clear(unknowns, 2 * padded((dim + 1) * size))
    for (let component = 0; component <= dim; component++)
      this.workspace.addAdjointTimes(
        unknowns + 2 * component * size,
        this.stackedOperators,
        images + this.imageOffset(component, 0),
        1,
      )
  }

  /** The matrix from coefficients on a place to weighted values there. */
  valuesOn(place: number): Block {
    return place === INSIDE ? this.insideValues : this.faceValues
  }

  /** What multiplies a part at each of its place's points, besides `re` and `im`. Undefined if nothing does. */
  factorOf({ place, varying, shapes }: Residual, part: number): Float64Array | undefined {
    const [coefficient, shape] = [varying[part], shapes[part]]
    return coefficient || shape ? this.evaluate(coefficient ?? ONE, shape, place) : undefined
  }

  private evaluate(coefficient: Coefficient, shape: ShapeFactor | undefined, place: number): Float64Array {
    const points = this.terms.pointsOn(place)
    const values = coefficient.evaluate(points.positions, points.count, place === INSIDE ? undefined : points.normals)
    if (!shape) return values
    const factors = shape(points)
    return values.subarray(0, 2 * points.count).map((value, at) => value * factors[at >> 1])
  }

  /** out ← scale · the weighted values of a term's data. */
  sampleData(out: number, { data, stretch, place }: Residual, scale: number): void {
    const { numbers } = this.workspace
    const { weights } = this.reference.domain(place).rule
    const values = this.evaluate(data!, stretch, place)
    for (let point = 0; point < weights.length; point++) {
      const factor = scale * Math.sqrt(weights[point])
      numbers[out + 2 * point] = factor * values[2 * point]
      numbers[out + 2 * point + 1] = factor * values[2 * point + 1]
    }
    for (let at = 2 * weights.length; at < 2 * this.valuesOn(place).rows; at++) numbers[out + at] = 0
  }
}
