import type { ReferenceCell } from '../element/reference-cell.ts'
import { padded, type Block } from '../dense/block.ts'
import type { Thread } from '../threads/thread.ts'
import type { Residual } from './residual.ts'
import type { Sampler } from './sampler.ts'

/** The quadrature points that go into one product. */
const BATCH = 64

/** Adds Rᴴ w R to a cell's matrix by quadrature, for a residual whose coefficients vary over the cell. */
export class VaryingTerms {
  private readonly thread: Thread
  private readonly reference: ReferenceCell
  private readonly sampler: Sampler
  private readonly adjoint: Block
  private readonly negated: Block
  private readonly tables: Float64Array[] = []

  constructor(thread: Thread, reference: ReferenceCell, sampler: Sampler) {
    const rows = padded((reference.dim + 1) * reference.size)
    this.thread = thread
    this.reference = reference
    this.sampler = sampler
    this.adjoint = thread.workspace.allocateBlock(rows, BATCH)
    this.negated = thread.workspace.allocateBlock(rows, BATCH)
  }

  /** `matrix` is complex. */
  addTo(matrix: Block, term: Residual): void {
    const { workspace, kernels } = this.thread
    const { numbers } = workspace
    const { size } = this.reference
    const { place, parts, components, operators } = term
    const points = this.reference.domain(place).rule.weights.length
    const factors = Array.from({ length: parts }, (_, part) => this.sampler.factorOf(term, part))
    for (let first = 0; first < points; first += BATCH) {
      const count = Math.min(BATCH, points - first)
      const adjoint = this.adjoint.reshape(matrix.rows, padded(count), false, true)
      const { plane } = adjoint
      workspace.clear(adjoint.at, adjoint.length)
      for (let part = 0; part < parts; part++) {
        const table = this.tableOf(operators[part], place)
        const [factor, re, im] = [factors[part], term.re[part], term.im[part]]
        for (let index = 0; index < size; index++) {
          let at = adjoint.entry(components[part] * size + index, 0)
          for (let point = first; point < first + count; point++, at += 4) {
            const value = table[index * points + point]
            numbers[at] += value * (factor ? re * factor[2 * point] - im * factor[2 * point + 1] : re)
            numbers[at + plane] -= value * (factor ? re * factor[2 * point + 1] + im * factor[2 * point] : im)
          }
        }
      }
      const negated = this.negated.reshape(adjoint.rows, adjoint.cols, false, true)
      workspace.clear(negated.at, negated.length)
      workspace.addScaled(negated.at, adjoint.at, plane, -term.weight, 0)
      kernels.subtractProduct(matrix, adjoint, negated)
    }
  }

  /** The weighted values of an operator's image of each basis function, function by function. */
  private tableOf(operator: number, place: number): Float64Array {
    if (this.tables[operator]) return this.tables[operator]
    const { size } = this.reference
    const matrix = this.reference.operators[operator]
    const { rule, size: functions, weightedValues } = this.reference.domain(place)
    const points = rule.weights.length
    return (this.tables[operator] = new Float64Array(size * points).map((_, at) => {
      const [index, point] = [Math.floor(at / points), at % points]
      let sum = 0
      for (let row = 0; row < functions; row++)
        sum += weightedValues[point * functions + row] * matrix[row * size + index]
      return sum
    }))
  }
}
