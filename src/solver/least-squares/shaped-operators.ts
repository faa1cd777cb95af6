import { Block, padded } from '../dense/block.ts'
import { Basis } from '../element/basis.ts'
import { INSIDE, onFace, simplexRule, type Rule } from '../element/quadrature.ts'
import type { ReferenceCell } from '../element/reference-cell.ts'
import type { CellMap } from '../mesh/cell-map.ts'
import { CellPoints } from '../mesh/cell-points.ts'
import type { Thread } from '../threads/thread.ts'
import type { Residual } from './residual.ts'

/**
 * Of the rule that projects. The equations hold at each point, so any rule that is exact for products of the basis is
 * consistent; at a low order it must also see the shape.
 */
export const projectionDegree = (order: number, shapeOrder: number): number => 2 * Math.max(order, shapeOrder - 1)

/** A rule on the cell or on a face. Its blocks have a column for each point, times the root of its weight. */
interface Tables {
  readonly points: CellPoints
  /** The basis of the place itself. */
  readonly basis: Block
  /** Each reference operator's image of the cell's basis. */
  readonly images: Block[]
}

/**
 * For a term of a curved cell, the matrix from the coefficients of u to those of the term's shaped parts, projected on
 * the polynomials of its place. With it, the cell is eliminated much as a straight one is, and stays real.
 */
export class ShapedOperators {
  private readonly thread: Thread
  private readonly reference: ReferenceCell
  private readonly tables: Tables[]
  private readonly sum: Block
  private readonly factors: number
  private readonly result = new Block(0)

  constructor(thread: Thread, reference: ReferenceCell, order: number, map: CellMap) {
    const { workspace } = thread
    const { dim, size } = reference
    const degree = projectionDegree(order, map.shape.order)
    const [inside, onAFace] = [dim, dim - 1].map((own) => simplexRule(own, degree))
    this.thread = thread
    this.reference = reference
    this.tables = [
      this.tabulate(new CellPoints(map, inside), inside, order),
      ...Array.from({ length: dim + 1 }, (_, face) =>
        this.tabulate(new CellPoints(map, onFace(onAFace, face), face), onAFace, order),
      ),
    ]
    const mostPoints = padded(inside.weights.length)
    this.sum = new Block(workspace.allocate(padded(size) * mostPoints))
    this.factors = workspace.allocate(mostPoints)
  }

  /** Writes the matrix's transpose, as a real block at `at`. */
  write(at: number, { place, parts, operators, shapes }: Residual): void {
    const { workspace, kernels } = this.thread
    const { points, basis, images } = this.tables[place + 1]
    const sum = this.sum.reshape(padded(this.reference.size), basis.cols, false, false)
    workspace.clear(sum.at, sum.length)
    workspace.clear(this.factors, sum.cols)
    for (let part = 0; part < parts; part++) {
      const shape = shapes[part]
      if (!shape) continue
      workspace.read(this.factors, shape(points), 0, points.count)
      workspace.wasm.subtractScaledColumns(
        8 * sum.at,
        8 * images[operators[part]].at,
        8 * this.factors,
        sum.rows,
        sum.cols,
      )
    }
    const result = this.result.reshape(sum.rows, basis.rows, false, false)
    result.at = at
    workspace.clear(at, result.length)
    kernels.subtractProduct(result, sum, basis)
  }

  /** `rule` is that of the points, in the place's own dimension. */
  private tabulate(points: CellPoints, rule: Rule, order: number): Tables {
    const { workspace, kernels } = this.thread
    const { reference } = this
    const { count, face } = points
    const own = new Basis(reference.dim - (face === INSIDE ? 0 : 1), order)
    const byPoint = own
      .tabulate(rule.points)
      .map((value, at) => value * Math.sqrt(rule.weights[Math.floor(at / own.size)]))
    const basis = workspace.blockOf(transposed(byPoint, own.size), count)
    const images: Block[] = []
    if (face === INSIDE) images[reference.valueOn(INSIDE)] = basis
    const operators = face === INSIDE ? [1, 2, 3].slice(0, reference.dim) : [reference.valueOn(face)]
    for (const operator of operators) {
      const image = new Block(workspace.allocate(padded(reference.size) * basis.cols))
      images[operator] = image.reshape(padded(reference.size), basis.cols, false, false)
      const { top } = workspace
      const negated = transposed(reference.operators[operator], reference.size).map((entry) => -entry)
      workspace.clear(image.at, image.length)
      kernels.subtractProduct(image, workspace.blockOf(negated, own.size), workspace.blockOf(byPoint, own.size))
      workspace.top = top
    }
    return { points, basis, images }
  }
}

function transposed(matrix: Float64Array, cols: number): Float64Array {
  const rows = matrix.length / cols
  return matrix.map((_, at) => matrix[(at % rows) * cols + Math.floor(at / rows)])
}
