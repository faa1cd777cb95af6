import { copy, Far } from '../../runtime/wasm/far'
import { callBack } from '../../runtime/wasm/host'
import { Block, padded } from '../../dense/wasm/block'
import { factor, solveRight, subtractProduct } from '../../dense/wasm/kernels'
import { dot, ENTRY } from '../../dense/wasm/vector'
import { FluxMatrices } from './flux-matrices'
import { FluxSolver } from './flux-solver'
import { FluxSplit } from './flux-split'
import { OpenCell } from './open-cell'
import { Operators, Reference } from './operators'
import { NO_FACE_UNKNOWN } from './term-table'

/**
 * Eliminates the open cell from normal equations [A Bᴴ; B C] on its unknowns and those of its faces: A = L Lᴴ,
 * W = B L⁻ᴴ, and the faces are left with C − W Wᴴ. With constant coefficients p has gone before, so A holds u alone,
 * and the cell's panel is L and the fluxes' factor. Otherwise A holds u and p, and the panel is L and W.
 */
@unmanaged
export class Elimination {
  private readonly cell: OpenCell
  private readonly reference: Reference
  private readonly split: FluxSplit
  private readonly matrices: FluxMatrices
  private readonly solver: FluxSolver
  private readonly l: Block
  private readonly w: Block
  private readonly fluxFactor: Block
  private readonly schur: Block

  constructor(cell: OpenCell, operators: Operators, mayVary: bool) {
    const reference = operators.reference
    const split = new FluxSplit(reference, cell.terms)
    const rows = padded((mayVary ? cell.sides : 1) * reference.size)
    this.cell = cell
    this.reference = reference
    this.split = split
    this.matrices = new FluxMatrices(cell, operators, split)
    this.solver = new FluxSolver(cell, operators, split)
    this.l = new Block(rows, rows, true)
    this.w = new Block(cell.mostFaceRows, rows, false)
    this.fluxFactor = new Block(split.mostRows, split.mostRows, true, false)
    this.schur = new Block(cell.mostFaceRows, cell.mostFaceRows, true)
  }

  /** Gives C − W Wᴴ, and keeps the panel if the solve does. */
  faceMatrix(): Block {
    const cell = this.cell
    const second = this.reshape()
    const keepsPanel = cell.state.keepsPanels
    if (keepsPanel) {
      this.l.create(this.panelAt(0))
      second.create(this.panelAt(this.l.bytes))
    }
    this.factorOwn()
    const schur = this.schur.reshape(cell.faceRows, cell.faceRows, true, cell.complex).clear()
    this.findW(schur)
    subtractProduct(schur, this.w, this.w)
    if (keepsPanel) {
      this.l.close()
      second.close()
    }
    return schur
  }

  /** Fetches the panel, or finds it again, for `condense` and `recover`. */
  findPanel(): void {
    const second = this.reshape()
    if (this.cell.state.keepsPanels) {
      this.l.open(this.panelAt(0))
      second.open(this.panelAt(this.l.bytes))
      return
    }
    this.factorOwn()
    // Nobody reads this C, so it need not be cleared.
    if (this.cell.varies) this.findW(this.schur.reshape(this.cell.faceRows, this.cell.faceRows, true, false))
  }

  /**
   * Passes the load in `descent` on to the faces' descent, and leaves in its place what `recover` needs.
   * Returns how much of J the cell's own unknowns can remove with the faces held still.
   */
  condense(descent: usize): f64 {
    const cell = this.cell
    if (cell.varies) {
      this.l.solveLower(descent)
      this.w.addTimes(cell.faceDescent, descent, -1)
      return dot(descent, descent, cell.bytes / ENTRY)
    }
    this.solver.condense(this.fluxFactor, this.l, descent)
    return abs(dot(descent, this.solver.x, cell.bytes / ENTRY))
  }

  /** Turns what `condense` left into the cell's solution, given that of its faces. */
  recover(reduced: usize): void {
    if (this.cell.varies) {
      this.w.addAdjointTimes(reduced, this.cell.faceUnknowns, -1)
      this.l.solveAdjoint(reduced)
      return
    }
    this.solver.recover(this.fluxFactor, this.l, reduced)
    copy(reduced, this.solver.x, this.cell.bytes)
  }

  private get unknowns(): i32 {
    return (this.cell.varies ? this.cell.sides : 1) * this.reference.size
  }

  private panelAt(bytes: usize): Far {
    return this.cell.state.panels.at(this.cell.state.panelAt[this.cell.index] + <f64>(bytes >> 3))
  }

  /** Shapes the blocks for the open cell. Returns the one that its panel has after L. */
  private reshape(): Block {
    const cell = this.cell
    const rows = padded(this.unknowns)
    this.l.reshape(rows, rows, true, cell.complex)
    this.w.reshape(cell.faceRows, rows, false, cell.complex)
    if (cell.varies) return this.w
    this.split.sort()
    return this.fluxFactor.reshape(this.split.rows, this.split.rows, true, false)
  }

  private factorOwn(): void {
    if (this.cell.varies) callBack(this.cell.services.assembleVarying, this.l.clear().at, 0)
    else this.matrices.eliminateP(this.fluxFactor, this.l)
    factor(this.l, this.unknowns)
  }

  /** Finds W, and adds C to `c`. A term that is left as it was has −weight · coefficient · trace in B, and is real. */
  private findW(c: Block): void {
    const cell = this.cell
    const terms = cell.terms
    const size = this.reference.size
    this.w.clear()
    if (!cell.varies) this.matrices.coupleFluxes(this.fluxFactor, this.w, c)
    for (let term = 0; term < terms.count[0]; term++) {
      if (terms.faceUnknowns[term] === NO_FACE_UNKNOWN || !(cell.varies || this.split.isTrace(term))) continue
      const row = cell.firstFaceRow(term)
      c.addToDiagonal(row, row + cell.faceSize, terms.weights[term])
      for (let part = terms.firstPart[term]; part < terms.firstPart[term + 1]; part++) {
        const trace = this.reference.matrixOf(terms.operators[part])
        this.w.addRectangle(
          row,
          size * terms.components[part],
          trace,
          cell.faceSize,
          size,
          -terms.weights[term] * terms.re[part],
        )
      }
    }
    solveRight(this.w, this.l)
  }
}
