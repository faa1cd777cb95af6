// The cost of an expression at a point, as a ratio to a plane wave written by hand. Run: node bench/expressions.ts
import { compileExpression } from '../src/solver/problem/expression/index.ts'

const k = 40
const CELLS = 4096
const POINTS_PER_CELL = 100
const EXPRESSIONS = [
  'exp(i*k*(x*cos(pi/5) + y*sin(pi/5)))',
  'x^3*y - 2*x*y^2',
  'besselj(2/3, k*r)*sin(2*theta/3)',
  'hankel2(0, (k - 4*i)*r)',
]

/** Points in each square of a grid on the unit square, as the solver asks for them. */
const side = Math.sqrt(CELLS)
const cells = Array.from({ length: CELLS }, (_, cell) => {
  const inside = () => [((cell % side) + Math.random()) / side, (Math.floor(cell / side) + Math.random()) / side, 0]
  return Float64Array.from(Array.from({ length: POINTS_PER_CELL }, inside).flat())
})

function nanosecondsPerPoint(evaluate: (points: Float64Array) => unknown): number {
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now()
    for (const points of cells) evaluate(points)
    return performance.now() - start
  })
  return (1e6 * Math.min(...times)) / (CELLS * POINTS_PER_CELL)
}

const values = new Float64Array(2 * POINTS_PER_CELL)
const [kx, ky] = [k * Math.cos(Math.PI / 5), k * Math.sin(Math.PI / 5)]
const byHand = nanosecondsPerPoint((points) => {
  for (let p = 0; p < POINTS_PER_CELL; p++) {
    const phase = kx * points[3 * p] + ky * points[3 * p + 1]
    values[2 * p] = Math.cos(phase)
    values[2 * p + 1] = Math.sin(phase)
  }
})

console.log(`A plane wave written by hand takes ${byHand.toFixed(0)} ns a point. As ratios to that:`)
console.table(
  EXPRESSIONS.map((text) => {
    const expression = compileExpression(text, { k, freq: 1, omega: 2 * Math.PI }, 'exact')
    const ratio = (evaluate: (points: Float64Array) => unknown) => +(nanosecondsPerPoint(evaluate) / byHand).toFixed(1)
    return {
      expression: text,
      value: ratio((points) => expression.evaluate(points, POINTS_PER_CELL)),
      'with derivatives': ratio((points) => expression.differentiate(points, POINTS_PER_CELL, 2)),
    }
  }),
)
