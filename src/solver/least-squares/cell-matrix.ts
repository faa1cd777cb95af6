import type { ReferenceCell } from '../element/reference-cell.ts'
import { Block, padded } from '../dense/block.ts'
import type { Workspace } from '../dense/workspace.ts'
import type { Thread } from '../threads/thread.ts'
import type { Residual } from './residual.ts'
import type { Sampler } from './sampler.ts'
import type { Terms } from './terms.ts'
import { VaryingTerms } from './varying-terms.ts'

/** The normal equations on the own unknowns of a cell in which a coefficient varies. They are complex. */
export class CellMatrix {
  private readonly matrix: Block
  private readonly workspace: Workspace
  private readonly reference: ReferenceCell
  private readonly varying: VaryingTerms
  private readonly gramCount: number
  private readonly gramLength: number
  private readonly grams: number
  /** For each plane and each pair of components, the weight of each Gram matrix. */
  private readonly gramWeights: number
  private readonly weightsPerPlane: number
  private readonly sum: number

  constructor(thread: Thread, reference: ReferenceCell, sampler: Sampler) {
    const { workspace } = thread
    const { dim, size, grams } = reference
    const rows = padded((dim + 1) * size)
    this.workspace = workspace
    this.reference = reference
    this.matrix = new Block(0).reshape(rows, rows, true, true)
    this.varying = new VaryingTerms(thread, reference, sampler)
    this.gramCount = grams.length
    this.gramLength = padded(size * size)
    this.grams = workspace.allocate(grams.length * this.gramLength)
    grams.forEach((gram, index) => workspace.numbers.set(gram, this.grams + index * this.gramLength))
    this.weightsPerPlane = (((dim + 1) * (dim + 2)) / 2) * grams.length
    this.gramWeights = workspace.allocate(2 * this.weightsPerPlane)
    this.sum = workspace.allocate(this.gramLength)
  }

  /** Adds them to the lower block at `at`. */
  addTo(at: number, terms: Terms): void {
    this.matrix.at = at
    this.workspace.clear(this.gramWeights, 2 * this.weightsPerPlane)
    for (let index = 0; index < terms.count; index++) {
      const term = terms.residuals[index]
      if (term.isSampled) this.varying.addTo(this.matrix, term)
      else this.weighGrams(term)
    }
    this.addGrams()
  }

  /** Each pair of parts a, b adds weight · conj(c_a) c_b · Op_aᵀ Op_b to A. */
  private weighGrams({ weight, parts, components, operators, re, im }: Residual): void {
    const { numbers } = this.workspace
    const { reference } = this
    for (let a = 0; a < parts; a++) {
      for (let b = 0; b < parts; b++) {
        if (components[b] > components[a]) continue
        const pair = (components[a] * (components[a] + 1)) / 2 + components[b]
        const at = this.gramWeights + pair * this.gramCount + reference.gramIndex(operators[a], operators[b])
        numbers[at] += weight * (re[a] * re[b] + im[a] * im[b])
        numbers[at + this.weightsPerPlane] += weight * (re[a] * im[b] - im[a] * re[b])
      }
    }
  }

  private addGrams(): void {
    const { workspace, matrix, sum, gramCount } = this
    const { dim, size } = this.reference
    let weights = this.gramWeights
    for (const isImaginary of [false, true]) {
      for (let row = 0; row <= dim; row++) {
        for (let col = 0; col <= row; col++, weights += gramCount) {
          if (workspace.wasm.combine(8 * sum, 8 * this.grams, 8 * weights, gramCount, this.gramLength))
            workspace.addRectangle(matrix, isImaginary, row * size, col * size, sum, size, size)
        }
      }
    }
  }
}
