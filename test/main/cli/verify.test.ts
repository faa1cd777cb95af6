import { copyFileSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { installedPath } from '../../../src/main/installation.ts'
import { TrialRunner } from '../../../src/main/verify/trial-runner.ts'
import { commandLine } from './command.ts'

test("verify --full --json passes, and fills the manual's page", async () => {
  const { at, json, start, write } = commandLine()
  const report = await json('verify', '--full', '--only', 'example-2')
  expect(report).toMatchObject({ passed: true, findings: [{ name: 'example-2' }] })

  report.findings[0].series[0].levels[3].errors.energy = 0.00123
  copyFileSync(installedPath('docs', 'paper.md'), at('paper.md'))
  const script = [process.execPath, installedPath('scripts', 'paper', 'update-page.ts')]
  const { status, stderr } = await start([write('report.json', report), at()], script).ended
  expect(status, stderr).toBe(0)
  expect(readFileSync(at('paper.md'), 'utf8')).toMatch(
    /begin example-2 .*1\/40 \| +1\.23e-3 \(4\.23e-3\).*end example-2 /s,
  )
  expect(readFileSync(at('plots/example-2.svg'), 'utf8').match(/<polyline/g)).toHaveLength(9)
})

test.each([
  ['example-7', /choose from example-1, /],
  ['fichera', /add --full/],
])('verify --only %s is refused', async (name, advice) => {
  const { status, stdout, stderr } = await commandLine().run('verify', '--only', name)
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(advice)])
})

test('a large trial reports its own peak memory, not that of the trial before', async () => {
  const runner = new TrialRunner(1)
  const peakAt = async (order) => {
    const changes = { mesh: { file: 'meshes/square.msh', refine: 2 }, order }
    return (await runner.measure({ label: '', example: 'paper-1-plane-wave', changes, isLarge: true })).peakBytes
  }
  expect((await peakAt(6)) - (await peakAt(1))).toBeGreaterThan(30e6)
})
