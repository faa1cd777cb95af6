import type { Pool } from '../runtime/pool.ts'
import { constants, type Records } from '../runtime/compiled.ts'
import { MOST_PARTS } from './residual.ts'
import type { Terms } from './terms.ts'

/** A cell's terms, where compiled code can read them. */
export type TermTable = Records['TermTable']

export function reserveTermTable(workspace: Pool, terms: Terms): TermTable {
  const most = terms.residuals.length
  const ints = (length: number): Int32Array => workspace.zeros(Int32Array, length)
  const flags = (): Uint8Array => workspace.zeros(Uint8Array, most)
  const doubles = (length: number): Float64Array => workspace.zeros(Float64Array, length)
  return {
    count: ints(1),
    cellMeasure: doubles(1),
    places: ints(most),
    weights: doubles(most),
    isOfU: flags(),
    varies: flags(),
    hasData: flags(),
    faceUnknowns: ints(most),
    firstPart: ints(most + 1),
    components: ints(most * MOST_PARTS),
    operators: ints(most * MOST_PARTS),
    re: doubles(most * MOST_PARTS),
    im: doubles(most * MOST_PARTS),
  }
}

/**
 * In a cell that `varies`, terms with factors of the shape go to quadrature too. In any other, a term's shaped parts
 * are written as one, whose operator is the matrix of ./shaped-operators.ts.
 */
export function writeTermTable(table: TermTable, { count, residuals, map }: Terms, varies: boolean): void {
  table.count[0] = count
  table.cellMeasure[0] = map.affineMeasure
  for (let index = 0, next = 0; index < count; index++) {
    const term = residuals[index]
    table.places[index] = term.place
    table.weights[index] = term.weight
    table.isOfU[index] = term.isOfU ? 1 : 0
    table.varies[index] = varies && term.isSampled ? 1 : 0
    table.hasData[index] = term.data ? 1 : 0
    table.faceUnknowns[index] = term.faceUnknown
    for (let part = 0; part < term.parts; part++) {
      const isShaped = term.isShaped && term.shapes[part] !== undefined
      if (isShaped && part > 0 && term.shapes[part - 1]) continue
      table.components[next] = term.components[part]
      table.operators[next] = isShaped ? constants.SHAPED : term.operators[part]
      table.re[next] = term.re[part]
      table.im[next++] = term.im[part]
    }
    table.firstPart[index + 1] = next
  }
}
