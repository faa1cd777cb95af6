import { readdirSync, readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { corner, eventually, outline, PLANE_WAVE } from '../support.ts'
import { COMMAND, commandLine, processes } from './command.ts'
import { ENDLESS, expectEveryStepWhole, seededDelays } from './survival.ts'

/** Minutes inside one step, unless it is stopped. */
const SLOW = { ...PLANE_WAVE, mesh: { ...PLANE_WAVE.mesh, cells: [150, 150] }, order: 6 }

const stepsIn = (log: string) => log.match(/, step \d+:/g)?.length ?? 0
const childOf = async (pid?: number) => (await processes()).find(({ parent }) => parent === pid)?.pid
const isGone = async (gone: number) => !(await processes()).some(({ pid }) => pid === gone)

describe.skipIf(process.platform === 'win32')('with real signals', () => {
  test('a run that is killed again and again loses no step, and ends as one that was left alone', async () => {
    const { at, start, json, write } = commandLine()
    const delays = seededDelays(6, 120)
    let args = ['solve', write('endless.json', ENDLESS)]
    let saved = { run: '', stepCount: 0 }
    for (const [round, delay] of delays.entries()) {
      const { child, printed, ended } = start(args)
      await eventually(() => stepsIn(printed.stderr)).toBeGreaterThan(0)
      const solver = (await childOf(child.pid))!
      await sleep(delay)
      for (const pid of [[solver], [child.pid!], [solver, child.pid!]][round % 3]) process.kill(pid, 'SIGKILL')
      const { status, stderr } = await ended
      await eventually(() => isGone(solver)).toBe(true)
      if (round % 3 === 0)
        expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('was killed') })

      const [run] = await json('runs', 'list')
      expect(run.status).toBe('interrupted')
      expect(run.stepCount).toBeGreaterThanOrEqual(saved.stepCount + stepsIn(stderr))
      expectEveryStepWhole(at('runs.db'), run.run)
      saved = run
      args = ['runs', 'continue', run.run]
    }
    const finished = await json(...args, '--steps', String(saved.stepCount))
    const undisturbed = await json('solve', write('whole.json', finished.case), '--no-save')
    expect(outline(finished)).toEqual(outline(undisturbed))
    expect(readdirSync(at()).filter((name) => name.includes('owner'))).toEqual([])
  })

  test('a solver that is deep in a step does not outlive its parent', async () => {
    const { start, json, write } = commandLine()
    const { child } = start(['solve', write('slow.json', SLOW), '--threads', '1'])
    await eventually(() => json('runs', 'list')).toMatchObject([{ status: 'running' }])
    const solver = (await childOf(child.pid))!
    child.kill('SIGKILL')
    await expect.poll(() => isGone(solver), { timeout: 5000 }).toBe(true)
    expect(await json('runs', 'list')).toMatchObject([{ status: 'interrupted', stepCount: 0 }])
  })

  test.each([
    ['SIGINT', 'cancelled'],
    ['SIGTERM', 'interrupted'],
  ] as const)('%s leaves the run %s, and says how to go on', async (signal, expected) => {
    const { start, write } = commandLine()
    const { child, printed, ended } = start(['solve', write('endless.json', ENDLESS), '--json'])
    await eventually(() => stepsIn(printed.stderr)).toBeGreaterThan(0)
    const solver = (await childOf(child.pid))!
    child.kill(signal)
    const { status, stdout, stderr } = await ended
    expect([status, JSON.parse(stdout).status, await isGone(solver)]).toEqual([130, expected, true])
    expect(stderr).toContain(`helmholtz runs continue ${JSON.parse(stdout).run}`)
  })

  test('when files can grow no further, the steps so far stay and an export leaves the old file alone', async () => {
    const { at, start, json, write } = commandLine()
    const limitedTo = (blocks: number) => ['sh', '-c', `ulimit -f ${blocks} && exec "$@"`, 'sh', ...COMMAND]
    const solving = await start(['solve', write('endless.json', ENDLESS)], limitedTo(4000)).ended
    expect(solving).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: .*full/m) })
    const [{ run, status, stepCount }] = await json('runs', 'list')
    expect(['failed', 'interrupted']).toContain(status)
    expectEveryStepWhole(at('runs.db'), run)
    expect(await json('runs', 'continue', run, '--steps', stepCount)).toMatchObject({ stepCount: stepCount + 1 })

    const large = await json('solve', write('large.json', { ...PLANE_WAVE, mesh: { ...PLANE_WAVE.mesh, refine: 2 } }))
    const exporting = await start(['runs', 'export', large.run, write('field.vtu', 'before')], limitedTo(128)).ended
    expect(exporting).toMatchObject({ status: 1, stderr: expect.stringContaining('field.vtu: the disk is full') })
    expect(readFileSync(at('field.vtu'), 'utf8')).toBe('before')
    expect(readdirSync(at()).filter((name) => name.endsWith('.part'))).toEqual([])
  })
})

test('several commands create and fill one database at once', async () => {
  const { json, write } = commandLine()
  write('corner.json', corner(6))
  const solved = await Promise.all([1, 2, 3, 4].map(() => json('solve', 'corner.json', '--threads', '1')))
  const listed = await json('runs', 'list')
  expect(listed).toMatchObject(solved.map(() => ({ status: 'done', stepCount: 7 })))
  expect(listed.map(({ run }) => run).sort()).toEqual(solved.map(({ run }) => run).sort())
})
