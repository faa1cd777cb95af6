import { mkdirSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { findElectron } from '../../../src/main/cli/electron-binary.ts'
import { isOwnAddress, PAGE_ADDRESS } from '../../../src/main/desktop/address.ts'
import { launchRequest } from '../../../src/main/desktop/launch-request.ts'
import { menuTemplate } from '../../../src/main/desktop/menu.ts'
import { taskBarProgress } from '../../../src/main/desktop/task-bar.ts'
import { COMMANDS } from '../../../src/main/protocol/bridge.ts'
import { scratch } from '../support.ts'

test('only our own scheme and host count as our page', () => {
  expect(isOwnAddress(`${PAGE_ADDRESS}#/runs`)).toBe(true)
  for (const address of [
    'other://workbench/',
    'helmholtz://other/',
    'helmholtz://workbench@other/',
    'file:///a',
    '',
    undefined,
  ])
    expect(isOwnAddress(address), address).toBe(false)
})

test("the file and the database are found among Chromium's switches, packaged or not", () => {
  const request = { database: resolve('my runs.db'), file: resolve('a.yaml') }
  expect(launchRequest(['electron', '--inspect=0', '.', '--db=my runs.db', '--no-sandbox', 'a.yaml'], false)).toEqual(
    request,
  )
  expect(launchRequest(['helmholtz', '--db', 'my runs.db', 'a.yaml'], true)).toEqual(request)
  expect(launchRequest(['helmholtz', pathToFileURL('a b.yaml').href], true)).toEqual({ file: resolve('a b.yaml') })
  expect(launchRequest(['electron', '.'], false)).toEqual({})
})

test.each([true, false])('every command is in the menu once, with a key of its own (macOS: %s)', (isMac) => {
  const items = menuTemplate({ isMac, enabled: ['run'], recent: [] }, {})
    .flatMap(({ submenu }) => submenu ?? [])
    .filter(({ id }) => id)
  expect(items.map(({ id }) => id).sort()).toEqual(Object.keys(COMMANDS).sort())
  expect(new Set(items.map(({ accelerator }) => accelerator)).size).toBe(items.length)
  expect(items.filter(({ enabled }) => enabled)).toMatchObject([{ id: 'run' }])
})

test('the task bar counts frequencies and steps, shows a pause, and clears', () => {
  const job = { run: 'r', state: 'paused', progress: { result: 1, step: 2, fraction: 0.9 } }
  expect(taskBarProgress(job, () => ({ frequencyCount: 2, case: { adapt: { steps: 3 } } }))).toEqual([
    0.75,
    { mode: 'paused' },
  ])
  expect(taskBarProgress({ ...job, state: 'running' }, () => ({ frequencyCount: 2, case: {} }))).toEqual([
    0.95,
    { mode: 'normal' },
  ])
  expect(taskBarProgress(undefined)).toEqual([-1, { mode: 'none' }])
})

test('Electron counts as present only when its binary is there in the version of its package', () => {
  const at = scratch()
  writeFileSync(at('package.json'), '{ "version": "45.0.0" }')
  expect(findElectron(at())).toBeUndefined()
  mkdirSync(at('dist'))
  writeFileSync(at('path.txt'), 'electron')
  writeFileSync(at('dist', 'electron'), '')
  writeFileSync(at('dist', 'version'), 'v44.0.0')
  expect(findElectron(at())).toBeUndefined()
  writeFileSync(at('dist', 'version'), 'v45.0.0')
  expect(findElectron(at())).toBe(at('dist', 'electron'))
})
