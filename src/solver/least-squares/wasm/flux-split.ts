import { Doubles, Ints, Span } from '../../runtime/wasm/span'
import { padded } from '../../dense/wasm/block'
import { Reference } from './operators'
import { INSIDE, NO_FACE_UNKNOWN, TermTable, U } from './term-table'

/**
 * A cell's terms, sorted by how p enters them. With constant coefficients there are three kinds:
 *
 * - a law for each axis, ∇u − kρp, which is μ ‖p − Γu‖² for that component of p;
 * - the fluxes ∇·p and n·p, which are ‖C p + E u − λ_p‖² with weights W and a real C;
 * - the traces of u, which have no p.
 *
 * The fluxes are stacked, each padded: the one inside first, cut to the rows that ∇·p has, then those on walls, then
 * those with a face unknown.
 */
@unmanaged
export class FluxSplit {
  /** By component of the unknowns. Γ is gamma times the law's parts in u. */
  readonly laws: Ints
  readonly mu: Doubles
  readonly gammaRe: Doubles
  readonly gammaIm: Doubles
  readonly fluxes: Ints
  readonly firstRow: Ints
  fluxCount: i32 = 0
  /** The first flux with a face unknown. */
  firstShared: i32 = 0
  private readonly terms: TermTable
  private readonly reference: Reference

  constructor(reference: Reference, terms: TermTable) {
    const components = reference.dim + 1
    this.reference = reference
    this.terms = terms
    this.laws = Span.allocate<i32>(components)
    this.mu = Span.allocate<f64>(components)
    this.gammaRe = Span.allocate<f64>(components)
    this.gammaIm = Span.allocate<f64>(components)
    this.fluxes = Span.allocate<i32>(components + 1)
    this.firstRow = Span.allocate<i32>(components + 2)
    this.firstRow[0] = 0
  }

  get rows(): i32 {
    return this.firstRow[this.fluxCount]
  }

  get mostRows(): i32 {
    return padded(this.reference.derivativeSize) + (this.reference.dim + 1) * padded(this.reference.faceSize)
  }

  rowsOf(flux: i32): i32 {
    return this.firstRow[flux + 1] - this.firstRow[flux]
  }

  isTrace(term: i32): bool {
    return this.terms.isOfU[term] === 1 && this.terms.places[term] !== INSIDE
  }

  /** Takes up the terms that are in the table now. */
  sort(): void {
    const terms = this.terms
    this.fluxCount = 0
    for (let term = 0; term < terms.count[0]; term++) {
      if (terms.isOfU[term] === 0 && terms.faceUnknowns[term] === NO_FACE_UNKNOWN) this.addFlux(term)
      else if (terms.places[term] === INSIDE) this.addLaw(term)
    }
    this.firstShared = this.fluxCount
    for (let term = 0; term < terms.count[0]; term++)
      if (terms.isOfU[term] === 0 && terms.faceUnknowns[term] !== NO_FACE_UNKNOWN) this.addFlux(term)
  }

  private addFlux(term: i32): void {
    const rows = this.terms.places[term] === INSIDE ? this.reference.derivativeSize : this.reference.faceSize
    this.fluxes[this.fluxCount] = term
    this.firstRow[this.fluxCount + 1] = this.firstRow[this.fluxCount] + padded(rows)
    this.fluxCount++
  }

  private addLaw(term: i32): void {
    const terms = this.terms
    let part = terms.firstPart[term]
    while (terms.components[part] === U) part++
    const component = terms.components[part]
    const square = terms.re[part] * terms.re[part] + terms.im[part] * terms.im[part]
    this.laws[component] = term
    this.mu[component] = terms.weights[term] * square
    this.gammaRe[component] = -terms.re[part] / square
    this.gammaIm[component] = terms.im[part] / square
  }
}
