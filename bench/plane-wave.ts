// One timed solve of a plane wave on the unit square or cube, in a process of its own so that it starts cold and its
// peak memory is its own. Takes a Trial as JSON and prints a Measurement.
import { buildShape } from '../src/solver/problem/shapes.ts'
import type { Case, Shape } from '../src/solver/problem/case.ts'
import { frequenciesOf } from '../src/solver/problem/frequencies.ts'
import { limitsOf } from '../src/solver/method/limits.ts'
import { methodOf } from '../src/solver/study/methods.ts'
import { StepSolver } from '../src/solver/study/step-solver.ts'
import { Team } from '../src/solver/threads/team.ts'
import { cellCount } from '../src/solver/mesh/mesh.ts'
import { straightened } from '../src/solver/mesh/curvature.ts'
import { bulging } from './bulge.ts'
import { jittered } from './jitter.ts'
import type { Measurement, Trial } from './measure.ts'

const {
  dim,
  cells,
  order,
  k,
  threads = 2,
  blas = 'off',
  solver,
  isRegular,
  bend,
  isWarm,
}: Trial = JSON.parse(process.argv[2])
const each = (value: number): number[] => Array(dim).fill(value)
const shape: Shape = { shape: 'box', min: each(0), max: each(1), cells: each(cells) }
const direction = dim === 2 ? 'x*cos(pi/5) + y*sin(pi/5)' : '(x*cos(pi/5) + y*sin(pi/5))*sin(pi/4) + z*cos(pi/4)'
const problem: Case = {
  mesh: shape,
  wavenumber: k,
  order,
  solver,
  source: 0,
  exact: `exp(i*k*(${direction}))`,
  boundaries: { '*': { type: 'absorbing' } },
}
const box = isRegular ? buildShape(shape) : jittered(buildShape(shape), cells)
const mesh = bend === 'curved' ? bulging(box) : bend ? straightened(bulging(box)) : box

const phases: Record<string, number> = {}
let current = { phase: 'starting', since: performance.now() }
function enter(phase: string): void {
  if (phase === current.phase) return
  phases[current.phase] = (performance.now() - current.since) / 1000
  current = { phase, since: performance.now() }
}

const team = await Team.start(threads)
const steps = new StepSolver(methodOf(problem), team, limitsOf(problem), blas)
const input = { problem, ...frequenciesOf(problem)[0], dim }
// On a copy of the mesh, so that only the compiled code and the memory carry over.
if (isWarm) steps.solve({ input, mesh: { ...mesh }, onPhase: () => {} })
const { seconds, errors, unknowns, solver: used } = steps.solve({ input, mesh, onPhase: enter }).figures
enter('done')
await team.close()

const peakMiB = Math.round(process.resourceUsage().maxRSS / 1024)
const measurement: Measurement = {
  seconds: seconds.solve,
  peakMiB,
  l2u: errors!.l2u,
  unknowns,
  phases,
  curvedShare: (mesh.curvature?.cells.length ?? 0) / cellCount(mesh),
  ...used,
}
console.log(JSON.stringify(measurement))
