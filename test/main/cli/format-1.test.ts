// Sweeps of two frequencies on a quarter of the ring 100 < r < 200 mm, which format 1 held in straight cells.
import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { startApplication } from '../api/application.ts'
import { openStore, unpacked } from '../store/frozen.ts'
import { outline, scratch } from '../support.ts'
import { commandLine } from './command.ts'

test.each(['second-order', 'geometry'])(
  'a run of format 1 from a %s file is imported, and continued on its straight mesh',
  async (kind) => {
    const { at, json } = commandLine()
    const before = readFileSync(unpacked(`format-1-${kind}.hwrun`, at('old.hwrun')))
    const { run } = await json('runs', 'import', 'old.hwrun')
    expect(readFileSync(at('old.hwrun')).equals(before)).toBe(true)
    expect(readdirSync(at()).sort()).toEqual(['old.hwrun', 'runs.db'])

    // As if it had been killed after the first step of its first frequency.
    const [store, whole] = [openStore(at('runs.db')), openStore(unpacked(`format-1-${kind}.hwrun`, at('whole.db')))]
    store.db.exec(`DELETE FROM results WHERE result = 1; DELETE FROM steps WHERE step = 1;
      UPDATE results SET stop = NULL; UPDATE runs SET status = 'interrupted'`)
    const continued = await json('runs', 'continue', run, '--threads', '1')
    expect(outline(continued)).toEqual(outline(whole.run(run)))
    expect(continued.last.probes.mic.spl).toBeCloseTo(whole.run(run).last!.probes.mic.spl!, 6)
    expect(store.steps.load({ run }).field.mesh).toEqual(whole.steps.load({ run }).field.mesh)
  },
)

test('a new run or a saved case from a second-order mesh of format 1 has the curved cells of its file', async () => {
  const at = scratch()
  unpacked('format-1-second-order.hwrun', at('runs.db'))
  const { api, solve, userFiles } = await startApplication(at)
  const old = await api.run((await api.runs())[0].run)
  const again = await solve(old.case, old.mesh.id)
  const missOfArc = ({ mesh }) => 1 - mesh.info.boundaries.find(({ name }) => name === 'inner').measure / (50 * Math.PI)
  expect(missOfArc(old)).toBeGreaterThan(0.02)
  expect(missOfArc(again)).toBeCloseTo(0, 2)
  expect((await api.compare({ run: old.run }, { run: again.run })).relativeDifference).toBeLessThan(0.1)
  expect(await api.run(old.run)).toEqual(old)

  await api.saveCase({ case: old.case, mesh: old.mesh.id }, userFiles.grant(at('ring.yaml')))
  expect(outline(await commandLine(at).json('solve', 'ring.yaml', '--no-save', '--threads', '1'))).toEqual(
    outline(again),
  )
})

test('a new run or a saved case from a geometry of format 1 has its straight mesh', async () => {
  const at = scratch()
  unpacked('format-1-geometry.hwrun', at('runs.db'))
  const { api, solve, userFiles } = await startApplication(at)
  const old = await api.run((await api.runs())[0].run)
  expect(outline(await solve(old.case, old.mesh.id))).toEqual(outline(old))
  await api.saveCase({ case: old.case, mesh: old.mesh.id }, userFiles.grant(at('ring.yaml')))
  const saved = await commandLine(at).json('solve', 'ring.yaml', '--no-save', '--threads', '1')
  expect([saved.case.mesh.file, outline(saved)]).toEqual(['ring.msh', outline(old)])
})
