// Kills at other moments than those of nothing-lost.test.ts, which come while a command is solving.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { partialBeside } from '../../../src/main/files/partial.ts'
import { createClient } from '../../../src/renderer/api/client.ts'
import { corner, eventually, PLANE_WAVE } from '../support.ts'
import { commandLine, processes } from './command.ts'
import { ENDLESS, expectEveryStepWhole, seededDelays } from './survival.ts'

async function killWhen({ child, ended }, isTime: () => boolean, delay: number) {
  while (child.exitCode === null && !isTime()) await sleep(1)
  await sleep(delay)
  child.kill('SIGKILL')
  await ended
}

describe.skipIf(process.platform === 'win32')('killed outright', () => {
  test('an application that shared its database leaves no process, and its runs ready to continue', async () => {
    const { at, start, json, write } = commandLine()
    const { child, printed } = start(['serve'])
    await eventually(() => printed.stdout).toContain('token=')
    const { origin, searchParams } = new URL(printed.stdout.trim())
    const authorization = `Bearer ${searchParams.get('token')}`
    const api = createClient((path, init) =>
      fetch(origin + path, { ...init, headers: { ...init?.headers, authorization } }),
    )
    const [solving, queued] = [await api.start({ case: ENDLESS }), await api.start({ case: corner(1) })]
    write('corner.json', corner(3))
    const beside = await Promise.all([1, 2].map(() => json('solve', 'corner.json', '--threads', '1')))
    await eventually(async () => (await api.run(solving.run)).stepCount).toBeGreaterThan(0)
    const { stepCount } = await api.run(solving.run)

    const children = (await processes()).filter(({ parent }) => parent === child.pid).map(({ pid }) => pid)
    expect(children).not.toEqual([])
    await sleep(seededDelays(1, 120)[0])
    child.kill('SIGKILL')
    await eventually(async () => (await processes()).filter(({ pid }) => children.includes(pid))).toEqual([])

    const runs = await json('runs', 'list')
    const saved = ({ run }) => runs.find((each) => each.run === run)
    expect([solving, queued, ...beside].map((run) => saved(run).status)).toEqual([
      'interrupted',
      'interrupted',
      'done',
      'done',
    ])
    expect(saved(solving).stepCount).toBeGreaterThanOrEqual(stepCount)
    for (const { run } of [solving, ...beside]) expectEveryStepWhole(at('runs.db'), run)
    expect(await json('runs', 'continue', queued.run)).toMatchObject({ status: 'done', stepCount: 2 })
  })

  test('a command that was creating its database leaves one that works', async () => {
    const { at, start, json, write } = commandLine()
    write('case.json', PLANE_WAVE)
    for (const [round, delay] of seededDelays(3, 15).entries()) {
      const db = at(`${round}.db`)
      await killWhen(start(['solve', 'case.json', '--db', db]), () => existsSync(db), delay)
      expectEveryStepWhole(db, (await json('solve', 'case.json', '--db', db)).run)
    }
  })

  test('an export leaves the old file or the whole new one, and the next export clears up after it', async () => {
    const { at, start, json, write } = commandLine()
    const { run } = await json('solve', write('case.json', { ...PLANE_WAVE, mesh: { ...PLANE_WAVE.mesh, refine: 3 } }))
    await json('runs', 'export', run, 'whole.vtu')
    const whole = readFileSync(at('whole.vtu'))
    const partials = () => readdirSync(at()).filter((name) => name.endsWith('.part'))
    const abandoned = new Set()
    for (const delay of [0, ...seededDelays(2, 200)]) {
      const hasBegun = () => partials().some((name) => !abandoned.has(name))
      await killWhen(start(['runs', 'export', run, write('field.vtu', 'old')]), hasBegun, delay)
      const left = readFileSync(at('field.vtu'))
      expect(left.equals(whole) || left.toString() === 'old').toBe(true)
      for (const name of partials()) abandoned.add(name)
    }
    expect(abandoned.size).toBeGreaterThan(0)

    const stillWanted = write(basename(partialBeside(at('elsewhere', 'other.vtu'))), 'being written by this process')
    await json('runs', 'export', run, 'field.vtu')
    expect(partials()).toEqual([stillWanted])
  })
})
