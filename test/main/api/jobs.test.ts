import { expect, test } from 'vitest'
import { commandLine } from '../cli/command.ts'
import { corner, eventually, outline, PLANE_WAVE } from '../support.ts'
import { startApplication } from './application.ts'

test('a run is paused, stepped and given new limits, and ends as one that ran straight through', async () => {
  const { api, jobs, events, ended, solve } = await startApplication()
  const { run } = await api.start({ case: corner(50) }, { paused: true })
  const pausedAfter = (steps: number) =>
    eventually(async () => [(await api.run(run)).stepCount, jobs()?.[0]?.state]).toEqual([steps, 'paused'])
  await pausedAfter(1)
  await api.steer(run, { action: 'step' })
  await pausedAfter(2)
  await api.steer(run, { adapt: { steps: 3 } })
  await pausedAfter(2)
  await api.steer(run, { action: 'continue' })

  const steered = await ended(run)
  expect(steered).toMatchObject({ status: 'done', stepCount: 4, case: { adapt: { steps: 3 } } })
  expect(outline(steered)).toEqual(outline(await solve(corner(3))))
  expect(events).toContainEqual({ type: 'run', run })
  expect(events.some((event) => event.jobs?.[0]?.progress?.phase)).toBe(true)
  await eventually(jobs).toEqual([])
})

test('runs wait their turn; a cancelled one keeps its steps, makes way, and can be continued', async () => {
  const { api, jobs, ended } = await startApplication()
  const first = await api.start({ case: corner(2) }, { paused: true })
  const second = await api.start({ case: PLANE_WAVE })
  const third = await api.start({ case: PLANE_WAVE })
  await eventually(() => jobs()?.map(({ state }) => state)).toEqual(['paused', 'queued', 'queued'])
  await expect(api.continueRun(first.run)).rejects.toThrow('still running')

  await api.steer(third.run, { action: 'cancel' })
  await api.steer(first.run, { action: 'cancel' })
  expect(await api.run(first.run)).toMatchObject({ status: 'cancelled', stepCount: 1 })
  expect(await ended(second.run)).toMatchObject({ status: 'done' })
  expect(await api.run(third.run)).toMatchObject({ status: 'cancelled', stepCount: 0 })

  await api.continueRun(first.run)
  expect(await ended(first.run)).toMatchObject({ status: 'done', stepCount: 3 })
  await expect(api.continueRun(first.run)).rejects.toThrow('new limits')
})

test('a run is paused part way, survives a restart as interrupted, and goes on', async () => {
  const before = await startApplication()
  const { run } = await before.api.start({ case: corner(1000) })
  await eventually(async () => (await before.api.run(run)).stepCount).toBeGreaterThan(1)
  await before.api.steer(run, { action: 'pause' })
  await eventually(() => before.jobs()?.[0]?.state).toBe('paused')
  await before.close()

  const { api, ended } = await startApplication(before.at)
  const { status, stepCount } = await api.run(run)
  expect(status).toBe('interrupted')
  await api.continueRun(run, { adapt: { steps: stepCount } })
  expect(await ended(run)).toMatchObject({ status: 'done', stepCount: stepCount + 1 })
})

test('new limits take every frequency of a finished sweep further', async () => {
  const { api, ended, solve } = await startApplication()
  const sweep = (steps: number) => ({ ...corner(steps), wavenumber: undefined, frequency: [50, 80] })
  const { run } = await solve(sweep(1))
  await api.continueRun(run, { adapt: { steps: 2 } })
  expect(outline(await ended(run))).toEqual(outline(await solve(sweep(2))))
})

test('a sweep that keeps only its curves resumes, and has the field of its latest step', async () => {
  const { api, jobs, ended } = await startApplication()
  const sweep = { ...PLANE_WAVE, wavenumber: undefined, frequency: [50, 80, 110], keep: 'curves' }
  const { run } = await api.start({ case: sweep }, { paused: true })
  await api.steer(run, { action: 'step' })
  await eventually(() => jobs()?.[0]?.state).toBe('paused')
  await api.steer(run, { action: 'cancel' })
  await api.continueRun(run)
  const { results } = await ended(run)
  expect(results.map(({ frequency, steps }) => [frequency, steps.length])).toEqual([
    [50, 1],
    [80, 1],
    [110, 1],
  ])
  expect((await api.step({ run })).figures).toEqual(results[2].steps[0])
  await expect(api.step({ run, result: 1 })).rejects.toThrow('Only the figures')
})

test('a case that cannot run is refused at once; one that fails later says why and lets the queue go on', async () => {
  const { api, solve } = await startApplication()
  const misnamed = { ...PLANE_WAVE, boundaries: { xmni: { type: 'hard' } } }
  await expect(api.start({ case: misnamed })).rejects.toMatchObject({
    status: 400,
    message: expect.stringContaining('xmni'),
  })
  await expect(api.start({ case: { ...PLANE_WAVE, order: 99 } })).rejects.toThrow(/^order/)
  expect(await api.runs()).toEqual([])

  const failed = await solve({ ...PLANE_WAVE, source: '1 / (x - x)' })
  expect(failed).toMatchObject({ status: 'failed', error: expect.stringContaining('source') })
  expect(await solve(PLANE_WAVE)).toMatchObject({ status: 'done' })
})

test('the command line sees a paused run as running, and will not take it away', async () => {
  const { at, api, jobs } = await startApplication()
  const { run } = await api.start({ case: corner(2) }, { paused: true })
  await eventually(() => jobs()?.[0]?.state).toBe('paused')
  const command = commandLine(at)
  expect(await command.json('runs', 'list')).toMatchObject([{ run, status: 'running' }])
  expect(await command.run('runs', 'delete', run)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('still running'),
  })
})
