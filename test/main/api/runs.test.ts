import { existsSync, readFileSync } from 'node:fs'
import { unzipSync } from 'fflate'
import { expect, test } from 'vitest'
import { entryOf } from '../../../src/solver/complex.ts'
import { pointValues } from '../../../src/solver/space/point-values.ts'
import { readMesh } from '../../../src/solver/formats/read-mesh.ts'
import { boundsOf } from '../../../src/solver/mesh/bounds.ts'
import { CellLocator } from '../../../src/solver/mesh/locate.ts'
import { corner, eventually, PLANE_WAVE } from '../support.ts'
import { startApplication } from './application.ts'

test('the binary of a step is the wave that was asked for, and a probe added later reads it too', async () => {
  const { api, solve } = await startApplication()
  const { run } = await solve({ ...PLANE_WAVE, adapt: { steps: 1 } })
  const step = await api.step({ run, step: 0 })
  const [field, { indicators, figures }] = [await step.field(true), step]
  const { cell, barycentric } = new CellLocator(field.mesh).find([0.7, 0.2])!
  const wave = { re: expect.closeTo(Math.cos(1.4), 4), im: expect.closeTo(Math.sin(1.4), 4) }
  expect(entryOf(pointValues(field)({ cell, barycentric }).u(), 0)).toEqual(wave)
  expect(Math.sqrt(indicators.reduce((sum, value) => sum + value)) / figures.estimate).toBeCloseTo(1, 10)

  await Promise.all([api.addProbe(run, 'late', [0.7, 0.2]), api.addProbe(run, 'later', [0.7, 0.9])])
  const probed = await api.run(run)
  expect(probed.results[0].steps).toMatchObject([0, 1].map(() => ({ probes: { middle: {}, late: wave, later: wave } })))
  expect(probed.case.probes!.late).toEqual([0.7, 0.2])
  await expect(api.addProbe(run, 'far', [3, 3])).rejects.toThrow('outside the mesh')
  await expect(api.addProbe(run, 'late', [0.1, 0.1])).rejects.toThrow('already has')
})

test('two runs differ by the norm of the difference of their waves, and by the settings that were changed', async () => {
  const { api, solve } = await startApplication()
  const a = await solve(PLANE_WAVE)
  const b = await solve({
    ...PLANE_WAVE,
    name: 'B',
    exact: '1.5 * exp(i*k*x)',
    mesh: { ...PLANE_WAVE.mesh, cells: [3, 5] },
  })
  expect(await api.compare({ run: a.run }, { run: b.run })).toMatchObject({
    l2Difference: expect.closeTo(0.5, 4),
    settings: [{ key: 'mesh.cells', a: [4, 4], b: [3, 5] }, { key: 'exact' }],
    warnings: [],
  })
})

test('fields at different frequencies get a warning, with the digits that tell them apart', async () => {
  const { api, solve } = await startApplication()
  const { run } = await solve({ ...PLANE_WAVE, wavenumber: undefined, frequency: [54.62198, 100, 100.0001] })
  const warningsOf = async (a, b) => (await api.compare({ run, result: a }, { run, result: b })).warnings
  expect(await warningsOf(1, 0)).toEqual(['The fields are at different frequencies, 100 and 54.622 Hz.'])
  expect(await warningsOf(1, 2)).toEqual(['The fields are at different frequencies, 100 and 100.0001 Hz.'])
})

test('a run is renamed, annotated, pictured, deleted and restored, and another application sees it happen', async () => {
  const { at, api, solve } = await startApplication()
  const { run } = await solve(PLANE_WAVE)
  const other = await startApplication(at)
  await api.editRun(run, { name: "O'Brien; --", notes: 'é' })
  await expect(api.saveThumbnail(run, new Blob(['<svg/>']))).rejects.toThrow('PNG')
  await api.saveThumbnail(run, new Blob([Buffer.from('89504e470d0a1a0a', 'hex')]))
  await eventually(() => other.events).toContainEqual({ type: 'run', run })

  await api.deleteRun(run)
  expect(await other.api.runs()).toEqual([])
  await expect(api.run(run)).rejects.toMatchObject({ status: 404 })
  await api.restoreRun(run)
  expect(await other.api.runs()).toMatchObject([{ run, name: "O'Brien; --", notes: 'é', hasThumbnail: true }])
})

test('deleting a run that is under way cancels it first', async () => {
  const { api } = await startApplication()
  const { run } = await api.start({ case: corner(1000) })
  await api.deleteRun(run)
  expect(await api.restoreRun(run)).toMatchObject({ status: 'cancelled' })
})

test('exports hold the run, as downloads or at a chosen path', async () => {
  const { at, api, solve, userFiles } = await startApplication()
  const mesh = { ...PLANE_WAVE.mesh, max: [1000, 1000], unit: 'mm' }
  const { run, last } = await solve({ ...PLANE_WAVE, name: 'Süd/west', mesh, adapt: { steps: 1 } })

  const vtu = await api.exportFile({ run, step: 0 }, 'vtu')
  expect(vtu.name).toBe('Süd-west.vtu')
  expect(await vtu.text()).toContain('NumberOfCells="32"')

  const adapted = readMesh({ name: 'a.msh', bytes: await (await api.exportFile({ run }, 'msh')).bytes() }).mesh
  expect([adapted.cells.length / 3, boundsOf(adapted).max]).toEqual([last!.cells, [1000, 1000]])

  const series = unzipSync(await (await api.exportFile({ run }, 'pvd')).bytes())
  const named = Array.from(
    Buffer.from(series['Süd-west.pvd'])
      .toString()
      .matchAll(/file="(.*?)"/g),
    ([, file]) => file,
  )
  expect(named.map((file) => file in series)).toEqual([true, true])

  await expect(api.exportTo({ run }, 'csv', at('steps.csv'))).rejects.toMatchObject({ status: 403 })
  expect(existsSync(at('steps.csv'))).toBe(false)
  await api.exportTo({ run }, 'csv', userFiles.grant(at('steps.csv')))
  const [header, , row] = readFileSync(at('steps.csv'), 'utf8')
    .split('\r\n')
    .map((line) => line.split(','))
  expect(Number(row[header.indexOf('probes.middle.re')])).toBe(last!.probes.middle.re)
})
