import { _electron } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { findElectron, hasDisplay, whyNoElectron, whyNoSandbox } from '../../../src/main/cli/electron-binary.ts'
import { installedPath } from '../../../src/main/installation.ts'
import { eventually, PLANE_WAVE, scratch } from '../support.ts'

test('under Electron, the page comes up with its bridge and a run is solved and read back', async ({ skip }) => {
  const executablePath = findElectron() ?? skip(whyNoElectron())
  skip(!hasDisplay(), 'There is no display.')
  const at = scratch()
  const switches = [`--user-data-dir=${at('profile')}`, ...(whyNoSandbox(executablePath) ? ['--no-sandbox'] : [])]
  const app = await _electron.launch({ executablePath, args: [installedPath(), `--db=${at('runs.db')}`, ...switches] })
  onTestFinished(() => app.close())
  const page = await app.firstWindow()
  const errors = []
  page.on('pageerror', (error) => errors.push(error))
  await page.getByRole('heading').first().waitFor()
  expect(await page.evaluate('[typeof desktop.chooseFile, typeof require]')).toEqual(['function', 'undefined'])

  const call = (path: string, init?: RequestInit) =>
    page.evaluate(
      ([route, options]) => fetch(`/api/${route}`, options).then((response) => response.json()),
      [path, init],
    )
  const { run } = await call('runs', { method: 'POST', body: JSON.stringify({ case: PLANE_WAVE }) })
  await eventually(async () => (await call(`runs/${run}`)).status).toBe('done')
  const { figures, arrays } = await call(`runs/${run}/results/last/steps/last`)
  expect(figures.probes.middle.re).toBeCloseTo(Math.cos(0.6), 4)
  const bytes = await page.evaluate(
    async (id) => (await (await fetch(`/api/arrays/${id}`)).arrayBuffer()).byteLength,
    arrays.coefficients,
  )
  expect([bytes, errors]).toEqual([16 * figures.unknowns, []])
})
