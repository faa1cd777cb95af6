import { INSIDE, type ReferenceCell } from '../element/reference-cell.ts'
import { padded } from '../linalg/dense/block.ts'
import type { Workspace } from '../linalg/dense/workspace.ts'
import { NO_FACE_UNKNOWN, type Residual } from './residual.ts'
import type { Sampler } from './sampler.ts'
import type { Terms } from './terms.ts'

/** The projection of each cell's source and the mean square of what that leaves out, which is NaN until known. */
export type SourceCache = Float64Array

export const sourceCacheStride = (size: number): number => 2 * size + 1

/**
 * Evaluates a cell's residuals r term by term, and from them the direction of steepest descent −Rᴴ w r.
 * Forming b − A x instead would square the rounding's effect and stall the highest orders.
 */
export class CellResiduals {
  /** Inputs: the cell's unknowns, and those of its interior faces in the order of `slotOfFace`. */
  readonly unknowns: number
  readonly faceUnknowns: number
  /** Outputs, laid out like the inputs. */
  readonly descent: number
  readonly faceDescent: number
  /** Output: the terms of J inside the cell, then on each face. */
  readonly squares: Float64Array
  /** Output: the sum of the terms that measure an error of u. */
  uSquare = 0
  private readonly workspace: Workspace
  private readonly sampler: Sampler
  private readonly reference: ReferenceCell
  private readonly sources: SourceCache | undefined
  private readonly faceLength: number
  private readonly images: number
  private readonly adjointImages: number
  private readonly residual: number
  private readonly values: number

  constructor(workspace: Workspace, reference: ReferenceCell, sampler: Sampler, sources?: SourceCache) {
    this.workspace = workspace
    this.reference = reference
    this.sampler = sampler
    this.sources = sources
    this.faceLength = 2 * padded(2 * (reference.dim + 1) * reference.faceSize)
    this.unknowns = sampler.allocateUnknowns()
    this.descent = sampler.allocateUnknowns()
    this.faceUnknowns = workspace.allocate(this.faceLength)
    this.faceDescent = workspace.allocate(this.faceLength)
    this.images = workspace.allocate(sampler.imagesLength)
    this.adjointImages = workspace.allocate(sampler.imagesLength)
    this.residual = workspace.allocate(2 * sampler.mostPoints)
    this.values = workspace.allocate(2 * sampler.mostPoints)
    this.squares = new Float64Array(reference.dim + 2)
  }

  evaluate(terms: Terms, cell: number, slotOfFace: Int32Array): void {
    const { workspace, sampler, squares } = this
    sampler.findImages(this.images, this.unknowns)
    workspace.clear(this.adjointImages, sampler.imagesLength)
    workspace.clear(this.faceDescent, this.faceLength)
    for (let place = 0; place < squares.length; place++) squares[place] = 0
    this.uSquare = 0
    for (let index = 0; index < terms.count; index++) {
      const term = terms.residuals[index]
      const meanSquare = term.varies ? this.atPoints(term) : this.byCoefficients(term, cell, slotOfFace)
      squares[term.place + 1] += term.weight * meanSquare
      if (term.isOfU) this.uSquare += term.weight * meanSquare
    }
    sampler.findPreimage(this.descent, this.adjointImages)
  }

  /** With constant coefficients the residual is a polynomial, apart from what projecting the data leaves out. */
  private byCoefficients(term: Residual, cell: number, slotOfFace: Int32Array): number {
    const { workspace, sampler, residual } = this
    const { weight, parts, components, operators, re, im } = term
    const size = term.place === INSIDE ? this.reference.size : this.reference.faceSize
    for (let at = 0; at < 2 * padded(size); at++) workspace.numbers[residual + at] = 0
    const leftOut = term.data ? this.subtractData(term, cell, size) : 0
    for (let part = 0; part < parts; part++)
      workspace.addScaled(
        residual,
        this.images + sampler.imageOffset(components[part], operators[part]),
        size,
        re[part],
        im[part],
      )
    if (term.faceUnknown !== NO_FACE_UNKNOWN) {
      const offset = 2 * size * (2 * slotOfFace[term.place] + term.faceUnknown)
      workspace.addScaled(residual, this.faceUnknowns + offset, size, -1, 0)
      workspace.addScaled(this.faceDescent + offset, residual, size, weight, 0)
    }
    for (let part = 0; part < parts; part++) {
      const image = this.adjointImages + sampler.imageOffset(components[part], operators[part])
      workspace.addScaled(image, residual, size, -weight * re[part], weight * im[part])
    }
    return workspace.dot(residual, residual, size) + leftOut
  }

  /** residual ← −(projection of the data). Returns the mean square of the rest. */
  private subtractData({ data, place }: Residual, cell: number, size: number): number {
    const { workspace, sampler, residual, values } = this
    const cache = place === INSIDE ? this.sources : undefined
    const cachedAt = cell * sourceCacheStride(size)
    if (cache && !Number.isNaN(cache[cachedAt])) {
      workspace.read(residual, cache, cachedAt + 1, 2 * size)
      return cache[cachedAt]
    }
    const basis = sampler.valuesOn(place)
    sampler.sample(values, data!, place, -1)
    workspace.addAdjointTimes(residual, basis, values, 1)
    workspace.addTimes(values, basis, residual, -1)
    const leftOut = workspace.dot(values, values, basis.rows)
    if (cache) {
      workspace.write(residual, cache, cachedAt + 1, 2 * size)
      cache[cachedAt] = leftOut
    }
    return leftOut
  }

  private atPoints(term: Residual): number {
    const { workspace, sampler, residual, values } = this
    const { place, weight, parts, components, operators, re, im } = term
    const basis = sampler.valuesOn(place)
    if (term.data) sampler.sample(residual, term.data, place, -1)
    else workspace.clear(residual, 2 * basis.rows)
    const factors = Array.from(
      { length: parts },
      (_, part) => term.varying[part] && sampler.evaluate(term.varying[part], place),
    )
    for (let part = 0; part < parts; part++) {
      workspace.clear(values, 2 * basis.rows)
      workspace.addTimes(values, basis, this.images + sampler.imageOffset(components[part], operators[part]), 1)
      this.multiplyValues(factors[part], place, 1)
      workspace.addScaled(residual, values, basis.rows, re[part], im[part])
    }
    for (let part = 0; part < parts; part++) {
      workspace.clear(values, 2 * basis.rows)
      workspace.addScaled(values, residual, basis.rows, re[part], -im[part])
      this.multiplyValues(factors[part], place, -1)
      const image = this.adjointImages + sampler.imageOffset(components[part], operators[part])
      workspace.addAdjointTimes(image, basis, values, -weight)
    }
    return workspace.dot(residual, residual, basis.rows)
  }

  /** Multiplies `values` by the factors point by point, or by their conjugates if `sign` is −1. */
  private multiplyValues(factors: Float64Array | undefined, place: number, sign: number): void {
    if (!factors) return
    const { numbers } = this.workspace
    for (let point = 0; point < this.reference.domain(place).rule.weights.length; point++) {
      const at = this.values + 2 * point
      const re = numbers[at]
      const factorIm = sign * factors[2 * point + 1]
      numbers[at] = re * factors[2 * point] - numbers[at + 1] * factorIm
      numbers[at + 1] = re * factorIm + numbers[at + 1] * factors[2 * point]
    }
  }
}
