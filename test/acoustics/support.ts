import { readFileSync } from 'node:fs'
import { withFreeFields } from '../../src/solver/acoustics/free-projection.ts'
import { SoundField } from '../../src/solver/acoustics/sound-field.ts'
import { absSquared, entryOf, minus, type Complex } from '../../src/solver/complex.ts'
import { simplexRule } from '../../src/solver/element/quadrature.ts'
import { readMesh } from '../../src/solver/formats/read-mesh.ts'
import type { Mesh } from '../../src/solver/mesh/mesh.ts'
import { prepareMesh } from '../../src/solver/problem/prepare-mesh.ts'
import { buildShape } from '../../src/solver/problem/shapes.ts'
import { buildTopology } from '../../src/solver/mesh/topology.ts'
import type { Case } from '../../src/solver/problem/case.ts'
import { assignConditions } from '../../src/solver/problem/conditions.ts'
import type { Tone } from '../../src/solver/problem/frequencies.ts'
import { withTables } from '../../src/solver/problem/impedance-table.ts'
import { Physics } from '../../src/solver/problem/physics.ts'
import { parseCase } from '../../src/solver/problem/parse-case.ts'
import { placeSources } from '../../src/solver/problem/placement.ts'
import type { Step, StepFigures, StopReason } from '../../src/solver/study/results.ts'
import { runStudy } from '../../src/solver/study/run-study.ts'

const read = (name: string) => readFileSync(new URL(`../../resources/examples/${name}`, import.meta.url))

export const example = (name: string, changes: Partial<Case> = {}): Case => ({
  ...withTables(parseCase(read(`${name}.yaml`), name), read),
  ...changes,
})

export function meshOf({ mesh }: Case): Mesh {
  return prepareMesh(
    'shape' in mesh ? buildShape(mesh) : readMesh({ name: mesh.file, bytes: read(mesh.file) }).mesh,
    mesh,
  )
}

/** The last step at one frequency. */
export interface Solved extends Step, Tone {
  problem: Case
  steps: StepFigures[]
  stop: StopReason
}

export async function solveAll(problem: Case, mesh = meshOf(problem), threads = 1): Promise<Solved[]> {
  const results: Solved[] = []
  for await (const event of runStudy(problem, mesh, { threads })) {
    if (event.type === 'stop') results[event.result].stop = event.reason
    else {
      const { step, frequency, wavenumber, result } = event
      const steps = [...(results[result]?.steps ?? []), step.figures]
      results[result] = { ...step, frequency, wavenumber, problem, steps, stop: 'single' }
    }
  }
  return results
}

export const solve = async (problem: Case, mesh?: Mesh): Promise<Solved> => (await solveAll(problem, mesh))[0]

export const distance = (a: Complex, b: Complex): number => Math.sqrt(absSquared(minus(a, b)))

export const deviation = (value: Complex, wanted: Complex): number =>
  distance(value, wanted) / Math.sqrt(absSquared(wanted))

export type Truth = (point: number[]) => Complex

/** The relative L² error of u outside any matched layer, by a rule of its own. */
export function relativeError({ problem, field, frequency, wavenumber }: Solved, truth: Truth): number {
  const { mesh, order } = field
  const assignment = assignConditions(problem, mesh, buildTopology(mesh))
  const placement = placeSources(problem, mesh, assignment)
  const physics = new Physics({ problem, frequency, wavenumber, dim: mesh.dim, placement })
  const sound = new SoundField(physics, assignment, withFreeFields(physics, assignment, field, -1))
  const sample = sound.at(simplexRule(mesh.dim, 2 * order + 2))
  let [error, norm] = [0, 0]
  for (const cell of assignment.mediumOfCell.keys()) {
    if (sound.materialOf(cell).isLayer) continue
    const { positions, weights, total } = sample(cell)
    weights.forEach((weight, at) => {
      const wanted = truth([positions[3 * at], positions[3 * at + 1], positions[3 * at + 2]])
      error += weight * absSquared(minus(entryOf(total, at * (mesh.dim + 1)), wanted))
      norm += weight * absSquared(wanted)
    })
  }
  return Math.sqrt(error / norm)
}
