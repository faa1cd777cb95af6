import { clear } from '../../runtime/wasm/far'
import { callBack } from '../../runtime/wasm/host'
import { padded } from '../../dense/wasm/block'
import { dot, ENTRY } from '../../dense/wasm/vector'
import { OpenCell } from './open-cell'
import { OF_P, OF_U, Operators } from './operators'
import { INSIDE, NO_FACE_UNKNOWN } from './term-table'

/** With constant coefficients the residual is a polynomial, apart from what projecting the data leaves out. */
function addConstantTerm(cell: OpenCell, operators: Operators, term: i32, isAtRest: bool): f64 {
  if (isAtRest && cell.terms.hasData[term] === 0) return 0
  const services = cell.services
  const residual = services.residual
  const weight = cell.terms.weights[term]
  const size = operators.sizeOf(term)
  clear(residual, ENTRY * padded(size))
  const leftOut = cell.terms.hasData[term] === 1 ? callBack(services.subtractData, term, cell.index) : 0
  operators.addImage(residual, size, term, services.unknowns, OF_U | OF_P)
  if (cell.terms.faceUnknowns[term] !== NO_FACE_UNKNOWN) {
    cell.addFaceUnknown(residual, term, -1)
    cell.addToFaceDescent(term, residual, weight)
  }
  operators.addPreimage(services.descent, term, residual, size, OF_U | OF_P, -weight)
  return dot(residual, residual, size) + leftOut
}

/**
 * Evaluates the open cell's residuals r term by term, and from them the direction of steepest descent −Rᴴ w r.
 * Forming b − A x instead would square the rounding's effect and stall the highest orders. Returns its part of J.
 * `isAtRest` promises that all its unknowns, and its faces', are zero.
 */
export function evaluateResiduals(cell: OpenCell, operators: Operators, isAtRest: bool): f64 {
  const terms = cell.terms
  const state = cell.state
  const firstSide = cell.index * cell.sides
  clear(cell.faceDescent, ENTRY * cell.faceRows)
  if (cell.varies) callBack(cell.services.evaluateVarying, 0, 0)
  else clear(cell.services.descent, cell.bytes)
  state.cellSquares[cell.index] = 0
  state.uSquares[cell.index] = 0
  for (let face = 0; face < cell.sides; face++) state.sideSquares[firstSide + face] = 0

  let sum: f64 = 0
  for (let term = 0; term < terms.count[0]; term++) {
    const meanSquare =
      terms.varies[term] === 1 ? cell.services.meanSquares[term] : addConstantTerm(cell, operators, term, isAtRest)
    const square = terms.weights[term] * meanSquare
    if (terms.places[term] === INSIDE) state.cellSquares[cell.index] += square
    else state.sideSquares[firstSide + terms.places[term]] += square
    if (terms.isOfU[term] === 1) state.uSquares[cell.index] += square
    sum += square
  }
  return sum
}
