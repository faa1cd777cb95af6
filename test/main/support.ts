import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished } from 'vitest'

/** Gives paths in a folder that lasts as long as the test. */
export function scratch() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'helmholtz-test-')))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return (...names: string[]) => join(folder, ...names)
}

export const eventually = <Value>(read: () => Value) => expect.poll(read, { timeout: 60_000, interval: 20 })

export const PLANE_WAVE = {
  name: 'Plane wave',
  mesh: { shape: 'box', min: [0, 0], max: [1, 1], cells: [4, 4] },
  wavenumber: 2,
  order: 4,
  exact: 'exp(i*k*x)',
  boundaries: { '*': { type: 'absorbing' } },
  probes: { middle: [0.3, 0.6] },
}

export const corner = (steps: number) => ({
  name: 'Corner',
  mesh: { shape: 'lshape', cells: 2 },
  wavenumber: 1,
  order: 2,
  exact: 'besselj(2/3, k*r) * sin(2*theta/3)',
  boundaries: { '*': { type: 'absorbing' } },
  adapt: { steps },
})

/** Two unit squares side by side that do not share their nodes. The left side is named. */
export const TWO_SQUARES_MSH = `$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
1 1 "inlet"
$EndPhysicalNames
$Nodes
8
1 0 0 0
2 1 0 0
3 1 1 0
4 0 1 0
5 1 0 0
6 2 0 0
7 2 1 0
8 1 1 0
$EndNodes
$Elements
5
1 1 2 1 1 1 4
2 2 2 0 1 1 2 3
3 2 2 0 1 1 3 4
4 2 2 0 2 5 6 7
5 2 2 0 2 5 7 8
$EndElements
`

/** A closed duct of length 2 driven at x = 0, whose field is cos(k(2 − x)) / cos(2k). */
export const DUCT = {
  name: 'Duct',
  mesh: { file: 'duct.msh', mergeNodes: true },
  wavenumber: 0.5,
  order: 6,
  boundaries: { inlet: { type: 'pressure', value: 1 } },
  probes: { end: [2, 0.5] },
}

/** The figures that two runs of one case must share. */
export const outline = (run) =>
  run.results.map(({ stop, steps }) => ({
    stop,
    steps: steps.map(({ cells, estimate }) => ({ cells, estimate: Number(estimate.toPrecision(5)) })),
  }))
