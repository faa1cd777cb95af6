import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { checkPieces, mergePieces } from '../../../src/main/cluster/merge.ts'
import { readEvents } from '../../../src/main/cluster/piece.ts'
import { recordOf, signatureOf } from '../../../src/main/cluster/records.ts'
import { Store } from '../../../src/main/store/store.ts'
import { openStore } from '../store/frozen.ts'
import { DUCT, eventually, TWO_SQUARES_MSH } from '../support.ts'
import { commandLine } from './command.ts'
import { expectSameRun, SWEEP } from './sweeps.ts'

const { wavenumber: _, ...duct } = DUCT

function sharding() {
  const cli = commandLine()
  const solve = (file: string, ...flags: string[]) => cli.json('solve', file, '--threads', '1', ...flags)
  const piecesOf = (file: string, ...shards: string[]) =>
    Promise.all(shards.map(async (shard) => (await solve(file, '--shard', shard)).piece))
  return { ...cli, solve, piecesOf }
}

test.each([
  ['an adaptive sweep', SWEEP],
  ['a sweep of a mesh file that keeps its curves', { ...duct, frequency: [10, 20, 30, 35], keep: 'curves' }],
  ['a sweep on one mesh', { ...SWEEP, adapt: undefined }],
])('%s, merged from shards without its files, is the local run bit for bit', async (_name, problem) => {
  const { at, json, write, solve, piecesOf } = sharding()
  const files = [write('case.json', problem), write('duct.msh', TWO_SQUARES_MSH)]
  const pieces = await piecesOf('case.json', '2/2', '1/2')
  expect(readdirSync(at()).sort()).toEqual([...files, 'case.1-of-2.hwpiece', 'case.2-of-2.hwpiece'].sort())
  const local = await solve('case.json')
  for (const file of files) rmSync(at(file))
  expectSameRun(at('runs.db'), await json('merge', ...pieces), local)
})

test('a curved mesh passes through a piece, and a piece of format 1 is still merged', async () => {
  const { at, json, write, solve, piecesOf } = sharding()
  const mesh = { shape: 'annulus', curved: true }
  const [[curved], [straight]] = await Promise.all([
    piecesOf(write('curved.json', { ...SWEEP, mesh, frequency: 20, adapt: undefined }), '1/1'),
    piecesOf(write('straight.json', { ...SWEEP, frequency: 100 }), '1/1'),
  ])
  const merged = await json('merge', curved)
  expectSameRun(at('runs.db'), merged, await solve('curved.json'))
  expect(openStore(at('runs.db')).steps.load({ run: merged.run }).field.mesh.curvature).toBeDefined()

  // Without curved cells, the formats differ in their signatures alone.
  const records = readFileSync(at(straight)).subarray(signatureOf('piece').length)
  const inFormat = (format: number) => [Buffer.from(`Helmholtz piece ${format}\n`), records]
  for (const format of [1, 3]) writeFileSync(at(`format-${format}`), Buffer.concat(inFormat(format)))
  expect(await json('merge', 'format-1')).toMatchObject({ status: 'done', stepCount: 2 })
  expect(() => checkPieces([at('format-3')])).toThrow('that this version can read')
})

test('the iterative solver, which starts from the frequency before, differs by far less than the error', async () => {
  const { json, write, solve, piecesOf } = sharding()
  write('case.json', { ...SWEEP, order: 3, solver: 'iterative', adapt: undefined })
  const [local, pieces] = await Promise.all([solve('case.json'), piecesOf('case.json', '1/2', '2/2')])
  const merged = await json('merge', ...pieces)
  expect(merged.last.solver.method).toBe('iterative')
  const { l2Difference } = await json('runs', 'compare', local.run, merged.run)
  expect(l2Difference).toBeLessThan(1e-3 * local.last.errors.l2u)
})

test('pieces that are missing, doubled, foreign or damaged are refused, and nothing is saved', async () => {
  const { at, run, write, piecesOf } = sharding()
  const [[first, second, third], [foreign]] = await Promise.all([
    piecesOf(write('case.json', SWEEP), '1/2', '2/2', '2/3'),
    piecesOf(write('other.json', { ...SWEEP, order: 1 }), '2/2'),
  ])
  expect(await run('merge', first)).toMatchObject({ status: 2, stderr: expect.stringContaining('--shard 2/2') })
  expect(existsSync(at('runs.db'))).toBe(false)

  const bytes = readFileSync(at(second))
  const stop = Array.from(readEvents(at(second))).at(-1)!.event
  copyFileSync(at(second), at('copy'))
  writeFileSync(at('short'), bytes.subarray(0, -100))
  writeFileSync(at('unfinished'), bytes.subarray(0, -Buffer.concat(recordOf(stop)).length))
  writeFileSync(at('changed'), bytes.with(-500, bytes.at(-500)! ^ 1))
  const store = new Store(at('runs.db'))
  for (const [others, message] of [
    [[second, 'copy'], 'Shard 2/2 is given twice'],
    [[foreign], 'another case or mesh'],
    [[third], 'one of 3 shards, not of 2'],
    [['short'], 'short is damaged'],
    [['unfinished'], 'unfinished is damaged'],
    [['changed'], 'changed is damaged'],
    [['case.json'], 'case.json is not a piece'],
    [['absent'], 'no such file'],
  ] as const)
    expect(() => mergePieces(store, checkPieces([first, ...others].map((name) => at(name))))).toThrow(message)
  expect([store.list(), store.db.prepare('SELECT count(*) FROM blobs').pluck().get()]).toEqual([[], 0])
  store.close()
})

test.skipIf(process.platform === 'win32')('a shard that is stopped leaves no file', async () => {
  const { at, start, write } = commandLine()
  const endless = write('case.json', { ...SWEEP, adapt: { steps: 10_000, fraction: 0.05 } })
  const { child, printed, ended } = start(['solve', endless, '--shard', '1/2', '--threads', '1'])
  await eventually(() => printed.stderr).toContain('step 1')
  child.kill('SIGTERM')
  expect([(await ended).status, readdirSync(at())]).toEqual([130, [endless]])
})

test('a shard or a submission that makes no sense is bad input, and leaves nothing behind', async () => {
  const { at, run, write } = commandLine()
  write('case.json', SWEEP)
  write('typo.json', { ...SWEEP, boundaries: { xmn: { type: 'hard' } } })
  const refusals = [
    ['solve case.json --shard 0/2', 'i from 1 to n'],
    ['solve case.json --shard 1/6', 'more shards than frequencies'],
    ['solve case.json --shard 1/2 --piece case.json', 'must end in .hwpiece'],
    ['solve case.json --shard 1/2 --output a.vtu', 'cannot be used with'],
    ['submit typo.json --no-wait', 'xmn'],
    ['submit typo.json --no-wait -- --array=1-3', 'cannot be given --array'],
  ]
  for (const [args, message] of refusals)
    expect(await run(...args.split(' ')), args).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
  expect(readdirSync(at())).toEqual(['case.json', 'typo.json'])
})
