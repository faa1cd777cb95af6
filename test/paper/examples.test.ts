import { expect, test } from 'vitest'
import { examplePath, listExamples } from '../../src/main/cases/examples.ts'
import { loadCase, loadMeshOf } from '../../src/main/cases/load.ts'
import { prepareMesh } from '../../src/solver/problem/prepare-mesh.ts'
import { forecast } from '../../src/solver/study/forecast.ts'

const examples = listExamples().filter(({ id }) => /^(paper|re-entrant)-/.test(id))

test("the paper's six examples and two corners ship", () => expect(examples).toHaveLength(8))

test.each(examples)('$id loads, is small, and is fine enough for its wavelength', async ({ id, name, description }) => {
  expect(name).not.toBe(id)
  expect(description).toMatch(/^.{20,100}$/)
  const problem = loadCase(examplePath(id))
  const source = await loadMeshOf(problem, examplePath(id))
  const { warnings, unknowns } = forecast(problem, prepareMesh(source.mesh, problem.mesh))
  expect([...source.warnings, ...warnings]).toEqual([])
  expect(unknowns).toBeLessThan(100_000)
})
