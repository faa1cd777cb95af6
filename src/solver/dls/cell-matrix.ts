import type { ReferenceCell } from '../element/reference-cell.ts'
import { padded, type Block } from '../linalg/dense/block.ts'
import type { Workspace } from '../linalg/dense/workspace.ts'
import type { Thread } from '../threads/thread.ts'
import { NO_FACE_UNKNOWN, type Residual } from './residual.ts'
import type { Sampler } from './sampler.ts'
import type { Terms } from './terms.ts'
import { VaryingTerms } from './varying-terms.ts'

/**
 * One cell's normal equations, [A Bᴴ; B C] on its own unknowns and those of its faces, and their elimination:
 * A = L Lᴴ, W = B L⁻ᴴ, and the faces are left with C − W Wᴴ.
 */
export class CellMatrix {
  /** L */
  readonly factor: Block
  /** W */
  readonly coupling: Block
  private readonly schur: Block
  private readonly thread: Thread
  private readonly workspace: Workspace
  private readonly reference: ReferenceCell
  private readonly varying: VaryingTerms
  private readonly unknowns: number
  private readonly gramLength: number
  private readonly grams: number
  private readonly traces: number[]
  /** For each plane and each pair of components, the weight of each Gram matrix. */
  private readonly gramWeights: number
  private readonly weightsPerPlane: number
  private readonly sum: number

  constructor(thread: Thread, reference: ReferenceCell, sampler: Sampler) {
    const { workspace } = thread
    const { dim, size, faceSize, grams, operators } = reference
    const copy = (matrix: Float64Array, at: number): number => (workspace.numbers.set(matrix, at), at)
    const faceRows = padded(2 * (dim + 1) * faceSize)
    this.thread = thread
    this.workspace = workspace
    this.reference = reference
    this.unknowns = (dim + 1) * size
    this.factor = workspace.allocateBlock(padded(this.unknowns), padded(this.unknowns), true)
    this.coupling = workspace.allocateBlock(faceRows, padded(this.unknowns))
    this.schur = workspace.allocateBlock(faceRows, faceRows, true)
    this.varying = new VaryingTerms(thread, reference, sampler)
    this.gramLength = padded(size * size)
    this.grams = workspace.allocate(grams.length * this.gramLength)
    grams.forEach((gram, index) => copy(gram, this.grams + index * this.gramLength))
    this.traces = operators.slice(dim + 1).map((trace) => copy(trace, workspace.allocate(trace.length)))
    this.weightsPerPlane = (((dim + 1) * (dim + 2)) / 2) * grams.length
    this.gramWeights = workspace.allocate(2 * this.weightsPerPlane)
    this.sum = workspace.allocate(this.gramLength)
  }

  /** Sets the shapes of L and W for a cell with that many rows of face unknowns. */
  reshape(faceRows: number, complex: boolean): void {
    const { rows } = this.factor
    this.factor.reshape(rows, rows, true, complex)
    this.coupling.reshape(faceRows, rows, false, complex)
  }

  /** Finds L and W. */
  eliminate(terms: Terms, slotOfFace: Int32Array): void {
    const { workspace, factor, coupling } = this
    workspace.clear(factor.at, factor.length)
    workspace.clear(coupling.at, coupling.length)
    workspace.clear(this.gramWeights, 2 * this.weightsPerPlane)
    for (let index = 0; index < terms.count; index++) {
      const term = terms.residuals[index]
      if (term.varies) this.varying.addTo(factor, term)
      else this.weighGrams(term)
      if (term.faceUnknown !== NO_FACE_UNKNOWN) this.couple(term, this.firstFaceRow(term, slotOfFace))
    }
    this.addGrams()
    workspace.padDiagonal(factor, this.unknowns)
    this.thread.kernels.factor(factor)
    this.thread.kernels.solveRight(coupling, factor)
  }

  /** C − W Wᴴ, after `eliminate`. */
  faceMatrix(terms: Terms, slotOfFace: Int32Array): Block {
    const { workspace, coupling } = this
    const schur = this.schur.reshape(coupling.rows, coupling.rows, true, coupling.complex)
    workspace.clear(schur.at, schur.length)
    for (let index = 0; index < terms.count; index++) {
      const term = terms.residuals[index]
      if (term.faceUnknown === NO_FACE_UNKNOWN) continue
      const first = this.firstFaceRow(term, slotOfFace)
      for (let row = first; row < first + this.reference.faceSize; row++)
        workspace.numbers[schur.entry(row, row)] = term.weight
    }
    this.thread.kernels.subtractProduct(schur, coupling, coupling)
    return schur
  }

  private firstFaceRow({ place, faceUnknown }: Residual, slotOfFace: Int32Array): number {
    return this.reference.faceSize * (2 * slotOfFace[place] + faceUnknown)
  }

  /** Each pair of parts a, b adds weight · conj(c_a) c_b · Op_aᵀ Op_b to A. */
  private weighGrams({ weight, parts, components, operators, re, im }: Residual): void {
    const { numbers } = this.workspace
    const { reference } = this
    for (let a = 0; a < parts; a++) {
      for (let b = 0; b < parts; b++) {
        if (components[b] > components[a]) continue
        const pair = (components[a] * (components[a] + 1)) / 2 + components[b]
        const at = this.gramWeights + pair * reference.grams.length + reference.gramIndex(operators[a], operators[b])
        numbers[at] += weight * (re[a] * re[b] + im[a] * im[b])
        numbers[at + this.weightsPerPlane] += weight * (re[a] * im[b] - im[a] * re[b])
      }
    }
  }

  private addGrams(): void {
    const { workspace, factor, sum } = this
    const { dim, size, grams } = this.reference
    let weights = this.gramWeights
    for (let plane = 0; plane < (factor.complex ? 2 : 1); plane++) {
      for (let row = 0; row <= dim; row++) {
        for (let col = 0; col <= row; col++, weights += grams.length) {
          if (workspace.simd.combine(8 * sum, 8 * this.grams, 8 * weights, grams.length, this.gramLength))
            workspace.addRectangle(factor, plane === 1, row * size, col * size, sum, size, size, 1)
        }
      }
    }
  }

  /** B holds −weight · c · trace. Terms with a face unknown are real. */
  private couple({ place, weight, parts, components, re }: Residual, row: number): void {
    const { size, faceSize } = this.reference
    for (let part = 0; part < parts; part++) {
      const col = components[part] * size
      this.workspace.addRectangle(
        this.coupling,
        false,
        row,
        col,
        this.traces[place],
        faceSize,
        size,
        -weight * re[part],
      )
    }
  }
}
