import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { expect, onTestFinished, test, vi } from 'vitest'
import { Services } from '../../../src/main/api/services.ts'
import { openDatabase } from '../../../src/main/store/database.ts'
import { DUCT, eventually, PLANE_WAVE, TWO_SQUARES_MSH } from '../support.ts'
import { startApplication } from './application.ts'

const meshFile = new File([TWO_SQUARES_MSH], 'duct.msh')
const caseFile = (problem: object) => new File([JSON.stringify(problem)], 'duct.json')

test('an uploaded mesh, the draft and the settings survive a restart', async () => {
  const before = await startApplication()
  const { mesh } = await before.api.upload([meshFile])
  expect(mesh).toMatchObject({ name: 'duct.msh', mergeableNodes: 2, info: { cells: 4, vertices: 8, measure: 2 } })
  await before.api.saveDraft({ case: { order: 'unfinished' }, mesh: mesh.id })
  await before.api.saveSettings({ theme: 'dark', panels: [1, 2] })
  await before.api.saveSettings({ theme: 'light' })
  await before.close()

  const { api } = await startApplication(before.at)
  expect(await api.settings()).toEqual({ theme: 'light', panels: [1, 2] })
  expect(await api.draft()).toEqual({ case: { order: 'unfinished' }, mesh: mesh.id })
  expect(await api.meshRecord(mesh.id)).toEqual(mesh)
  expect((await api.mesh(mesh.id)).coordinates).toHaveLength(16)
  expect((await api.rereadMesh(mesh.id, { mergeNodes: true })).info.vertices).toBe(6)
})

test('a run merges the nodes that its case asks for, however the mesh was imported', async () => {
  const { api, solve } = await startApplication()
  const { mesh } = await api.upload([meshFile])
  expect(await api.forecast({ case: DUCT, mesh: mesh.id })).toMatchObject({ unknowns: 4 * 3 * 28, fits: true })
  expect((await solve(DUCT, mesh.id)).last!.probes.end.re).toBeCloseTo(1 / Math.cos(1), 5)
})

test('a case goes out with its mesh as one file, and comes back the same', async () => {
  const { api } = await startApplication()
  const opened = await api.upload([meshFile, caseFile({ ...DUCT, mesh: { ...DUCT.mesh, file: '../meshes/duct.msh' } })])
  const zip = await api.packCase({ case: opened.case, mesh: opened.mesh.id })
  expect(zip.name).toBe('Duct.zip')
  expect(await api.upload([zip])).toEqual({ kind: 'case', case: DUCT, mesh: opened.mesh })
  expect((await api.packCase({ case: PLANE_WAVE })).name).toBe('Plane-wave.yaml')
})

test('an uploaded case cannot reach a file on the disk, and a path must have been chosen by the user', async () => {
  const { at, api } = await startApplication()
  writeFileSync(at('private.msh'), TWO_SQUARES_MSH)
  const opened = await api.upload([caseFile({ ...DUCT, mesh: { file: at('private.msh') } })])
  expect(opened).toMatchObject({ kind: 'case-without-mesh', reason: expect.stringContaining('private.msh') })
  await expect(api.openPath(at('private.msh'))).rejects.toMatchObject({ status: 403 })
  await expect(api.saveCase({ case: PLANE_WAVE }, at('case.yaml'))).rejects.toMatchObject({ status: 403 })
})

test('saving keeps a mesh that is in place, restores one that has gone, and writes over no other', async () => {
  const { at, api, events, userFiles } = await startApplication()
  mkdirSync(at('work'))
  writeFileSync(at('work', 'duct.msh'), TWO_SQUARES_MSH)
  writeFileSync(at('work', 'duct.yaml'), JSON.stringify(DUCT))
  userFiles.open(at('work', 'duct.yaml'))
  await eventually(() => events).toContainEqual({ type: 'open', path: at('work', 'duct.yaml') })
  const { path, mesh } = await api.openPath(at('work', 'duct.yaml'))
  const save = () => api.saveCase({ case: DUCT, mesh: mesh.id }, path)

  await save()
  expect(readdirSync(at('work'))).toEqual(['duct.msh', 'duct.yaml'])
  rmSync(at('work', 'duct.msh'))
  await save()
  expect(readFileSync(at('work', 'duct.msh'), 'utf8')).toBe(TWO_SQUARES_MSH)
  writeFileSync(at('work', 'duct.msh'), 'another mesh')
  await save()
  expect(readFileSync(at('work', 'duct.msh'), 'utf8')).toBe('another mesh')
  expect(await api.openPath(path)).toMatchObject({ mesh, case: { mesh: { file: 'duct-mesh-1/duct.msh' } } })
})

test('a broken mesh is refused by name, a script is not run unasked, and a shape is built', async () => {
  const { api } = await startApplication()
  const broken = new File([TWO_SQUARES_MSH.slice(0, 150)], 'broken.msh')
  await expect(api.upload([broken])).rejects.toMatchObject({
    status: 400,
    message: expect.stringMatching(/^broken.msh/),
  })
  expect(await api.upload([new File(['Point(1) = {0, 0, 0};'], 'part.geo')])).toEqual({
    kind: 'script',
    name: 'part.geo',
  })
  expect((await api.buildShape({ shape: 'fichera', cells: 1 })).info.measure).toBeCloseTo(7, 12)
})

test('while another process writes, reads are answered and drafts wait in their order', async () => {
  const { at, api } = await startApplication()
  const other = openDatabase(at('runs.db')).exec('BEGIN IMMEDIATE')
  const write = vi.spyOn(Services.prototype, 'write')
  onTestFinished(() => write.mockRestore())
  const saves = []
  for (const order of [1, 2, 3, 4, 5]) {
    saves.push(api.saveDraft({ case: { order } }))
    await eventually(() => write.mock.calls.length).toBe(order)
    expect(await api.draft()).toBeNull()
  }
  other.exec('COMMIT').close()
  await Promise.all(saves)
  expect(await api.draft()).toEqual({ case: { order: 5 } })
})

test('every example is listed with its words, and opens with its mesh', async () => {
  const { api } = await startApplication()
  const examples = await api.examples()
  expect(examples.length).toBeGreaterThan(6)
  for (const { id, name, description } of examples)
    expect(await api.openExample(id), id).toMatchObject({
      case: { name, description },
      mesh: { id: expect.any(String) },
    })
  await expect(api.openExample('../examples/paper-3-cube')).rejects.toMatchObject({ status: 404 })
})
