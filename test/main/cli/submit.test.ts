import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { commandLine } from './command.ts'
import { expectSameRun, SWEEP } from './sweeps.ts'

const eventually = (read: () => string) => expect.poll(read, { timeout: 180_000 })
const slurm = (command: string, ...args: string[]) => execFileSync(command, args, { encoding: 'utf8' }).trim()

function cluster() {
  const cli = commandLine()
  cli.write('case.json', SWEEP)
  const expectLocalRun = async (gathered) =>
    expectSameRun(cli.at('runs.db'), gathered, await cli.json('solve', cli.write('case.json', SWEEP), '--threads', '1'))
  /** The task of each start, from its log. */
  const startsIn = (folder: string) =>
    readdirSync(cli.at(folder, 'logs'), 'utf8')
      .map((name) => Number.parseInt(name))
      .sort()
  /** An option of sbatch that has task 2 run `code` when it has solved its first step. */
  function afterFirstStep(code: string) {
    const hook = `if (process.env.SLURM_ARRAY_TASK_ID === '2' && process.argv.includes('--shard')) {
      const write = process.stderr.write.bind(process.stderr)
      process.stderr.write = (text) => { write(text); ${code} }
    }`
    return `--export=ALL,NODE_OPTIONS=--require=${cli.at(cli.write('hook.cjs', hook))}`
  }
  return { ...cli, expectLocalRun, startsIn, afterFirstStep }
}

// scripts/check-slurm.sh starts a Slurm of its own and sets this, so that no test submits to a real cluster.
describe.runIf(process.env.HELMHOLTZ_TEST_SLURM)('on a real Slurm', { timeout: 300_000 }, () => {
  test('a task that is killed part way is the only one to run twice, in a folder with an awkward name', async () => {
    const { at, start, expectLocalRun, startsIn, afterFirstStep } = cluster()
    const folder = `it's "50%a" $HOME \`x\` & é`
    const marker = JSON.stringify(at('hanging'))
    const hangOnce = afterFirstStep(`const fs = require('node:fs')
      if (fs.existsSync(${marker})) return
      fs.writeFileSync(${marker}, process.env.SLURM_ARRAY_JOB_ID)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)`)
    const flags = ['--tasks', '3', '--folder', folder, '--keep-folder', '--json']
    const { ended } = start(['submit', 'case.json', ...flags, '--', hangOnce])
    await eventually(() => readFileSync(at('hanging'), 'utf8')).toMatch(/^\d+$/)
    slurm('scancel', `${readFileSync(at('hanging'), 'utf8')}_2`)

    const { status, stdout, stderr } = await ended
    expect(status, stderr).toBe(0)
    expect(stderr).toMatch(/No piece came from task 2: submitted again[^]*3 of 3 tasks done/)
    expect(startsIn(folder)).toEqual([1, 2, 2, 3])
    await expectLocalRun(JSON.parse(stdout))
  })

  test('after Ctrl-C the tasks stay queued, and are gathered later though the case has been edited', async () => {
    const { at, start, run, json, write, expectLocalRun } = cluster()
    const { child, printed, ended } = start(['submit', 'case.json', '--tasks', '2', '--', '--hold', '-t', '7'])
    await eventually(() => printed.stderr).toContain('0 of 2 tasks done, 0 running, 2 waiting (JobHeld')
    child.kill('SIGINT')
    expect(await ended).toMatchObject({
      status: 130,
      stderr: expect.stringContaining(`submit ${at('case.submission')}`),
    })

    const { job, unfinished } = await json('submit', 'case.json', '--no-wait')
    expect(unfinished).toEqual([1, 2])
    const queued = (format: string) => slurm('squeue', '--noheader', '--array', `--name=${job}`, `--format=${format}`)
    expect(queued('%K %l')).toBe('1 7:00\n2 7:00')
    write('case.json', { ...SWEEP, order: 1 })
    expect(await run('submit', 'case.json')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('another case'),
    })

    slurm('scontrol', 'release', queued('%F').split('\n')[0])
    await expectLocalRun(await json('submit', 'case.submission'))
    expect(existsSync(at('case.submission'))).toBe(false)
  })

  test('a task that always dies is given up with its log, and is finished later under other options', async () => {
    const { run, json, expectLocalRun, startsIn, afterFirstStep } = cluster()
    const submit = (...args: string[]) => run('submit', 'case.json', '--tasks', '2', '--keep-folder', '--json', ...args)
    expect(await submit('--', '--partition=absent')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/sbatch failed: .*partition/),
    })
    expect(await submit('--retries', '1', '--', afterFirstStep(`process.kill(process.pid, 'SIGKILL')`))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Gave up on task 2\. .*log ends:\n {2}150 Hz, step 0/),
    })
    expect([startsIn('case.submission'), await json('runs', 'list')]).toEqual([[1, 2, 2], []])

    await expectLocalRun(JSON.parse((await submit('--', '--export=ALL')).stdout))
    expect(startsIn('case.submission')).toEqual([1, 2, 2, 2])
  })
})
