import { clear, copy } from '../../runtime/wasm/far'
import { allocate } from '../../runtime/wasm/workspace'
import { Block, padded } from '../../dense/wasm/block'
import { addMultiple, addScaled, ENTRY, setMultiple } from '../../dense/wasm/vector'
import { FluxSplit } from './flux-split'
import { OpenCell } from './open-cell'
import { OF_P, OF_U, Operators } from './operators'
import { NO_FACE_UNKNOWN, TermTable } from './term-table'

/** Of C μ⁻¹ Cᵀ over W⁻¹, which goes as (kh)⁻². Beyond it, cancellation costs a solve more than six digits. */
const STIFF = 1e5

/**
 * Solves a cell's own equations, given the two factors that ./flux-matrices.ts leads to: L of the fluxes, and that of
 * A. Everything else is applied from the terms, so nothing more of the cell need be kept.
 */
@unmanaged
export class FluxSolver {
  /** The result, laid out like the cell's unknowns. */
  readonly x: usize
  private readonly cell: OpenCell
  private readonly terms: TermTable
  private readonly operators: Operators
  private readonly split: FluxSplit
  private readonly size: i32
  /** The weighted residuals of the fluxes. */
  private readonly t: usize
  private readonly rest: usize
  private readonly scalar: usize
  private readonly load: usize
  private readonly step: usize

  constructor(cell: OpenCell, operators: Operators, split: FluxSplit) {
    this.cell = cell
    this.terms = cell.terms
    this.operators = operators
    this.split = split
    this.size = operators.reference.size
    this.x = allocate(cell.bytes)
    this.load = allocate(cell.bytes)
    this.step = allocate(cell.bytes)
    this.rest = allocate(cell.bytes)
    this.t = allocate(ENTRY * split.mostRows)
    this.scalar = allocate(ENTRY * padded(operators.reference.size))
  }

  /** x ← the minimiser under a load g with the faces at zero, whose pull on them is added to their descent. */
  condense(l: Block, factorOfA: Block, g: usize): void {
    const cell = this.cell
    const split = this.split
    this.solveOnce(this.x, l, factorOfA, g, false)
    // From t, because the rounding in p would pull on the divergence-free fields, which give way to anything.
    for (let flux = split.firstShared; flux < split.fluxCount; flux++)
      cell.addToFaceDescent(split.fluxes[flux], this.t + ENTRY * split.firstRow[flux], 1)
    for (let term = 0; term < this.terms.count[0]; term++) {
      if (!this.isSharedTrace(term)) continue
      this.operators.addImage(this.clearScalar(), this.size, term, this.x, OF_U)
      cell.addToFaceDescent(term, this.scalar, this.terms.weights[term])
    }
  }

  /** x ← the minimiser under a load g, with the faces' unknowns as they are in the open cell. */
  recover(l: Block, factorOfA: Block, g: usize): void {
    this.solveOnce(this.x, l, factorOfA, g, true)
    const reciprocal = load<f64>(l.at)
    if (this.terms.weights[this.split.fluxes[0]] < STIFF * reciprocal * reciprocal) return
    // A stiff cell takes one step of refinement.
    copy(this.load, g, this.cell.bytes)
    for (let term = 0; term < this.terms.count[0]; term++) {
      this.operators.addImage(this.clearScalar(), this.size, term, this.x, OF_U | OF_P)
      if (this.terms.faceUnknowns[term] !== NO_FACE_UNKNOWN) this.cell.addFaceUnknown(this.scalar, term, -1)
      this.operators.addPreimage(this.load, term, this.scalar, this.size, OF_U | OF_P, -this.terms.weights[term])
    }
    this.solveOnce(this.step, l, factorOfA, this.load, false)
    addMultiple(this.x, this.step, this.cell.bytes, 1)
  }

  private solveOnce(x: usize, l: Block, factorOfA: Block, g: usize, hasFaces: bool): void {
    const split = this.split
    const bytes = ENTRY * this.size
    const rest = this.rest
    const scalar = this.scalar

    // With u = 0, p would be g / μ but for the fluxes.
    clear(x, bytes)
    for (let component = 1; component < this.cell.sides; component++)
      setMultiple(x + bytes * component, g + bytes * component, bytes, 1 / split.mu[component])
    this.findResiduals(l, x, OF_P, hasFaces)
    copy(rest, g, this.cell.bytes)
    this.subtractPull(OF_U | OF_P)

    // A u = rest_u + Γᴴ rest_p + the pull of λ_u
    for (let component = 1; component < this.cell.sides; component++) {
      this.clearScalar()
      addScaled(scalar, rest + bytes * component, this.size, split.gammaRe[component], -split.gammaIm[component])
      this.operators.addPreimage(rest, split.laws[component], scalar, this.size, OF_U, 1)
    }
    for (let term = 0; hasFaces && term < this.terms.count[0]; term++) {
      if (!this.isSharedTrace(term)) continue
      this.cell.addFaceUnknown(this.clearScalar(), term, 1)
      this.operators.addPreimage(rest, term, scalar, this.size, OF_U, this.terms.weights[term])
    }
    copy(this.clearScalar(), rest, bytes)
    factorOfA.solveLower(scalar)
    factorOfA.solveAdjoint(scalar)
    copy(x, scalar, bytes)

    // p = g / μ + Γ u − Cᵀ t / μ
    for (let component = 1; component < this.cell.sides; component++) {
      this.operators.addImage(this.clearScalar(), this.size, split.laws[component], x, OF_U)
      addScaled(x + bytes * component, scalar, this.size, split.gammaRe[component], split.gammaIm[component])
    }
    this.findResiduals(l, x, OF_U | OF_P, hasFaces)
    clear(rest, this.cell.bytes)
    this.subtractPull(OF_P)
    for (let component = 1; component < this.cell.sides; component++)
      addMultiple(x + bytes * component, rest + bytes * component, bytes, 1 / split.mu[component])
  }

  /** t ← (L Lᵀ)⁻¹ (C p + E u − λ_p) */
  private findResiduals(l: Block, x: usize, which: i32, hasFaces: bool): void {
    const split = this.split
    clear(this.t, ENTRY * split.rows)
    for (let flux = 0; flux < split.fluxCount; flux++) {
      const term = split.fluxes[flux]
      const t = this.t + ENTRY * split.firstRow[flux]
      this.operators.addImage(t, split.rowsOf(flux), term, x, which)
      if (hasFaces && flux >= split.firstShared) this.cell.addFaceUnknown(t, term, -1)
    }
    l.solveLower(this.t)
    l.solveAdjoint(this.t)
  }

  /** rest −= (E C)ᴴ t */
  private subtractPull(which: i32): void {
    const split = this.split
    for (let flux = 0; flux < split.fluxCount; flux++)
      this.operators.addPreimage(
        this.rest,
        split.fluxes[flux],
        this.t + ENTRY * split.firstRow[flux],
        split.rowsOf(flux),
        which,
        -1,
      )
  }

  private isSharedTrace(term: i32): bool {
    return this.split.isTrace(term) && this.terms.faceUnknowns[term] !== NO_FACE_UNKNOWN
  }

  private clearScalar(): usize {
    clear(this.scalar, ENTRY * padded(this.size))
    return this.scalar
  }
}
