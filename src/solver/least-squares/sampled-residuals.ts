import { INSIDE } from '../element/quadrature.ts'
import type { ReferenceCell } from '../element/reference-cell.ts'
import type { Workspace } from '../dense/workspace.ts'
import type { Residual } from './residual.ts'
import type { Sampler } from './sampler.ts'
import type { Terms } from './terms.ts'

/** The projection of each cell's source and the mean square of what that leaves out, which is NaN until known. */
export type SourceCache = Float64Array

export const sourceCacheStride = (size: number): number => 2 * size + 1

/** What ./wasm/residuals.ts leaves to quadrature: the data, and the terms whose coefficients vary. */
export class SampledResiduals {
  /** The cell's unknowns, and their descent. */
  readonly unknowns: number
  readonly descent: number
  readonly residual: number
  private readonly workspace: Workspace
  private readonly sampler: Sampler
  private readonly reference: ReferenceCell
  private readonly sources: SourceCache | undefined
  private readonly images: number
  private readonly adjointImages: number
  private readonly values: number

  constructor(workspace: Workspace, reference: ReferenceCell, sampler: Sampler, sources?: SourceCache) {
    this.workspace = workspace
    this.reference = reference
    this.sampler = sampler
    this.sources = sources
    this.unknowns = sampler.allocateUnknowns()
    this.descent = sampler.allocateUnknowns()
    this.images = workspace.allocate(sampler.imagesLength)
    this.adjointImages = workspace.allocate(sampler.imagesLength)
    this.residual = workspace.allocate(2 * sampler.mostPoints)
    this.values = workspace.allocate(2 * sampler.mostPoints)
  }

  /** Sets the descent from the varying terms, and writes the mean square of each. */
  evaluateVarying({ count, residuals }: Terms, meanSquares: Float64Array): void {
    const { workspace, sampler } = this
    sampler.findImages(this.images, this.unknowns)
    workspace.clear(this.adjointImages, sampler.imagesLength)
    for (let index = 0; index < count; index++)
      if (residuals[index].isSampled) meanSquares[index] = this.atPoints(residuals[index])
    sampler.findPreimage(this.descent, this.adjointImages)
  }

  /** residual ← −(projection of the data). Returns the mean square of the rest. */
  subtractData(term: Residual, cell: number): number {
    const { place } = term
    const { size } = this.reference
    const { workspace, sampler, residual, values } = this
    const cache = place === INSIDE && !term.isOfU ? this.sources : undefined
    const cachedAt = cell * sourceCacheStride(size)
    if (cache && !Number.isNaN(cache[cachedAt])) {
      workspace.read(residual, cache, cachedAt + 1, 2 * size)
      return cache[cachedAt]
    }
    const basis = sampler.valuesOn(place)
    sampler.sampleData(values, term, -1)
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
    if (term.data) sampler.sampleData(residual, term, -1)
    else workspace.clear(residual, 2 * basis.rows)
    const factors = Array.from({ length: parts }, (_, part) => sampler.factorOf(term, part))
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
