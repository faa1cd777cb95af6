import { prepareMesh } from '../../../src/solver/problem/prepare-mesh.ts'
import { buildShape } from '../../../src/solver/problem/shapes.ts'
import { runStudy } from '../../../src/solver/study/run-study.ts'

const ABSORBING = { '*': { type: 'absorbing' } }
const PLANE_WAVE = { 2: 'exp(i*k*(0.8*x + 0.6*y))', 3: 'exp(i*k*(0.48*x + 0.6*y + 0.64*z))' }

function unitBox(dim, cellsPerSide) {
  const each = (value) => Array.from({ length: dim }, () => value)
  return { shape: 'box', min: each(0), max: each(1), cells: each(cellsPerSide) }
}

export const planeWave = (dim, cellsPerSide, order, wavenumber) => ({
  mesh: unitBox(dim, cellsPerSide),
  order,
  wavenumber,
  exact: PLANE_WAVE[dim],
  boundaries: ABSORBING,
})

export const singularCorner = (order, adapt?) => ({
  mesh: { shape: 'lshape', cells: 2 },
  order,
  wavenumber: 1,
  exact: 'besselj(2/3, k*r)*cos(2/3*theta)',
  boundaries: ABSORBING,
  adapt,
})

export const meshOf = (problem) => prepareMesh(buildShape(problem.mesh), problem.mesh)

/** Runs a case to its end, on one thread unless told otherwise. */
export async function study(problem, { mesh = meshOf(problem), ...options }: any = {}) {
  const events = await Array.fromAsync(runStudy(problem, mesh, { threads: 1, ...options }))
  const solved = events.filter((event) => event.type === 'step')
  const steps = solved.map(({ step }) => step)
  return {
    solved,
    steps,
    figures: steps.map((step) => step.figures),
    stop: events.findLast((event) => event.type === 'stop')!,
  }
}

export const solve = async (problem, options?) => (await study(problem, options)).figures.at(-1)!

/** Of two steps on one mesh, relative to the first's coefficients. */
export function difference({ field: a }, { field: b }) {
  const norm = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0))
  return norm(a.coefficients.map((value, index) => value - b.coefficients[index])) / norm(a.coefficients)
}
