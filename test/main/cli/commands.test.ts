import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { expect, test } from 'vitest'
import { corner, DUCT, eventually, outline, PLANE_WAVE, TWO_SQUARES_MSH } from '../support.ts'
import { commandLine } from './command.ts'

test('solve prints the result of the contract, and the saved run needs none of its files', async () => {
  const { at, json, write } = commandLine()
  write('duct.msh', TWO_SQUARES_MSH)
  const solved = await json('solve', write('duct.json', DUCT), '--output', 'duct.vtu')
  expect(solved).toMatchObject({
    run: expect.any(String),
    status: 'done',
    verdict: 'accurate',
    results: [
      { wavenumber: 0.5, steps: [{ cells: 4, order: 6, probes: { end: { re: expect.closeTo(1 / Math.cos(1), 5) } } }] },
    ],
  })
  for (const name of ['duct.msh', 'duct.json']) rmSync(at(name))

  expect(await json('runs', 'show', solved.run.slice(0, 4))).toEqual(solved)
  expect(await json('runs', 'list')).toMatchObject([{ verdict: solved.verdict }])
  await json('runs', 'export', solved.run, 'again.vtu')
  expect(readFileSync(at('again.vtu')).equals(readFileSync(at('duct.vtu')))).toBe(true)
  expect(await json('runs', 'continue', solved.run, '--steps', '1')).toMatchObject({ status: 'done', stepCount: 2 })
  expect(readdirSync(at()).sort()).toEqual(['again.vtu', 'duct.vtu', 'runs.db'])
})

test('neither --no-save nor a look at the list makes a database', async () => {
  const { at, json, write } = commandLine()
  expect(await json('solve', write('wave.json', PLANE_WAVE), '--no-save', '--threads', '1')).toMatchObject({
    run: null,
    verdict: 'accurate',
    last: { solver: { threads: 1 } },
  })
  expect(await json('runs', 'list')).toEqual([])
  expect(readdirSync(at())).toEqual(['wave.json'])
})

test('the table gives each step, the expected error, why the loop stopped and every doubt', async () => {
  const { run, write } = commandLine()
  const coarse = {
    ...PLANE_WAVE,
    name: 'Coarse\u001b[2J',
    order: 1,
    wavenumber: 20,
    adapt: { steps: 1, tolerance: 0.001 },
  }
  const { status, stdout } = await run('solve', write('coarse.json', coarse))
  expect(status).toBe(0)
  expect(stdout).toMatch(/^step +cells +order +unknowns .* expected error .*\n +0 +32 +1 +288 .*\n +1 /m)
  for (const words of ['limit on steps', 'Not reliable', 'It leaves out', 'under-resolved', 'was not met', 'middle'])
    expect(stdout).toContain(words)
  expect(stdout).not.toContain('\u001b')
})

test('an answer with a warning is not called accurate, however small its expected error', async () => {
  const { run, write } = commandLine()
  const duct = {
    mesh: { shape: 'box', min: [0, 0], max: [0.6, 0.2], cells: [6, 2] },
    order: 6,
    boundaries: { xmin: { type: 'port', incident: 1 }, xmax: { type: 'port' } },
  }
  const reportAt = async (frequency) => (await run('solve', write('duct.json', { ...duct, frequency }))).stdout
  // The first cross mode is at 858 Hz.
  expect(await reportAt(800)).toMatch(/^Accurate/m)
  expect(await reportAt(900)).toMatch(/^See the warnings[^]*cross modes/m)
})

test('runs are continued, compared, renamed, moved to another database and deleted', async () => {
  const { json, run, write } = commandLine()
  const [short, long] = await Promise.all([1, 3].map((steps) => json('solve', write(`${steps}.json`, corner(steps)))))
  const before = await json('runs', 'compare', short.run, long.run)
  expect(before.l2Difference).toBeGreaterThan(1e-5)
  expect(before.settings).toEqual([{ key: 'adapt.steps', a: 1, b: 3 }])
  expect((await json('runs', 'compare', short.run, `${long.run}:1`)).relativeDifference).toBeLessThan(1e-8)

  expect(await run('runs', 'continue', short.run)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--steps'),
  })
  expect(outline(await json('runs', 'continue', short.run, '--steps', '3'))).toEqual(outline(long))

  await json('runs', 'rename', long.run, 'Kept')
  await json('runs', 'export', long.run, 'kept.hwrun')
  await json('runs', 'delete', long.run, short.run)
  expect(await json('runs', 'list')).toEqual([])
  await json('runs', 'import', 'kept.hwrun', '--db', 'other.db')
  expect(await json('--db', 'other.db', 'runs', 'show', long.run)).toMatchObject({
    name: 'Kept',
    results: long.results,
  })
})

test('mesh info describes a file', async () => {
  const { json, run, write } = commandLine()
  write('duct.msh', TWO_SQUARES_MSH)
  expect(await json('mesh', 'info', 'duct.msh')).toMatchObject({
    dim: 2,
    cells: 4,
    vertices: 8,
    measure: 2,
    boundaries: [{ name: 'inlet', facets: 1 }],
  })
  expect((await run('mesh', 'info', 'duct.msh', '--merge-nodes')).stdout).toContain('4 triangles on 6 vertices')
})

test('bad input gets one message that names the place, status 2, and nothing saved', async () => {
  const { json, run, write } = commandLine()
  write('broken.msh', TWO_SQUARES_MSH.slice(0, 150))
  let cases = 0
  const solve = (changes: object) => ['solve', write(`${cases++}.json`, { ...PLANE_WAVE, ...changes })]
  const refusals: [string[], string][] = [
    [solve({ mesh: { file: 'broken.msh' } }), 'broken.msh'],
    [solve({ mesh: { file: 'absent.msh' } }), 'absent.msh'],
    [solve({ boundaries: { xmni: { type: 'hard' } } }), 'xmni'],
    [solve({ source: 'sin(x' }), 'source'],
    [solve({ source: '0 / (x - x)' }), 'source'],
    [solve({ wavenumber: -1 }), 'wavenumber'],
    [[...solve({}), '--output', 'nowhere/field.vtu'], 'nowhere'],
    [[...solve({}), '--threads', '0'], '--threads'],
    [['solve', 'absent.yaml'], 'absent.yaml'],
    [['mesh', 'info', '.'], 'folder'],
    [['runs', 'show', 'r0'], 'r0'],
    [['runs', 'export', 'r0', 'field.png'], '.vtu'],
    [['slove', 'case.yaml'], 'Did you mean solve?'],
  ]
  for (const [args, place] of refusals) {
    const { status, stdout, stderr } = await run(...args, '--json')
    expect({ args, status, stdout }).toEqual({ args, status: 2, stdout: '' })
    expect(stderr).toContain(place)
    expect(stderr.match(/^error: /gm)).toHaveLength(1)
    expect(stderr).not.toMatch(/^\s+at /m)
  }
  expect(await json('runs', 'list')).toEqual([])
})

test('a database that cannot be used is status 1, with a reason', async () => {
  const { run, write } = commandLine()
  write('notes.txt', 'Not a database. '.repeat(100))
  for (const db of ['notes.txt', 'notes.txt/runs.db'])
    expect(await run('solve', write('wave.json', PLANE_WAVE), '--db', db)).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^error: notes.txt.*database.*\n$/),
    })
})

test.runIf(process.platform === 'linux')('with no display, the bare command says so and serves its file', async () => {
  const { at, start, write } = commandLine()
  const { child, printed, ended } = start([write('wave.json', PLANE_WAVE)])
  await eventually(() => printed.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=\w+\n$/)
  expect(printed.stderr).toContain('no display')
  const address = new URL(printed.stdout)
  expect(await (await fetch(address)).text()).toContain('<script')

  let events = ''
  for await (const chunk of (await fetch(new URL(`/api/events${address.search}`, address))).body!)
    if ((events += Buffer.from(chunk)).includes('"open"')) break
  expect(events).toContain(JSON.stringify({ type: 'open', path: at('wave.json') }))
  child.kill('SIGINT')
  expect((await ended).status).toBe(130)
  expect(existsSync(at('runs.db'))).toBe(true)
})
