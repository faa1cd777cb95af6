import { spawnSync } from 'node:child_process'
import { chmodSync, mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { unpacked } from '../store/frozen.ts'
import { PLANE_WAVE } from '../support.ts'
import { COMMAND, commandLine } from './command.ts'
import { ENDLESS, expectEveryStepWhole } from './survival.ts'

const works = ([program, ...args]: string[]) => spawnSync(program, args).status === 0

/** Root ignores permissions unless it gives up the right to. */
const OBEYING_PERMISSIONS =
  process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-dac_override', '--inh-caps=-dac_override'] : []
const WITH_OWN_MOUNTS = ['unshare', '--map-root-user', '--mount']

const UNWRITABLE = { status: 1, stderr: expect.stringMatching(/^error: .*cannot be opened for writing/) }

test.runIf(process.platform !== 'win32' && works([...OBEYING_PERMISSIONS, 'true']))(
  'a read-only folder or database is explained, and nothing in it changes',
  async () => {
    const { at, start, json, write } = commandLine()
    const { run } = await json('solve', write('case.json', PLANE_WAVE), '--db', 'locked/runs.db')
    const refusal = (args: string) => start(args.split(' '), [...OBEYING_PERMISSIONS, ...COMMAND]).ended
    const before = readFileSync(at('locked/runs.db'))
    await json('runs', 'export', run, 'run.hwrun', '--db', 'locked/runs.db')
    await json('runs', 'import', 'run.hwrun')

    chmodSync(at('locked'), 0o555)
    onTestFinished(() => chmodSync(at('locked'), 0o755))
    expect(await refusal('solve case.json --db locked/runs.db')).toMatchObject(UNWRITABLE)
    expect(await refusal('solve case.json --db locked/new.db')).toMatchObject(UNWRITABLE)
    expect(await refusal(`runs export ${run} locked/field.vtu`)).toMatchObject({
      status: 2,
      stderr: 'error: Cannot write locked/field.vtu: permission is denied.\n',
    })
    expect(readdirSync(at('locked'))).toEqual(['runs.db'])

    chmodSync(at('locked'), 0o755)
    chmodSync(at('locked/runs.db'), 0o444)
    expect(await refusal('solve case.json --db locked/runs.db')).toMatchObject(UNWRITABLE)
    expect(readFileSync(at('locked/runs.db')).equals(before)).toBe(true)
  },
)

test.runIf(process.platform !== 'win32' && works([...OBEYING_PERMISSIONS, 'true']))(
  'a read-only database or archive of format 1 is read as it is',
  async () => {
    const { at, start, write } = commandLine()
    const before = readFileSync(unpacked('format-1.db', at('old.db')))
    unpacked('format-1-geometry.hwrun', at('old.hwrun'))
    for (const name of ['old.db', 'old.hwrun']) chmodSync(at(name), 0o444)
    const ran = (args: string) => start(args.split(' '), [...OBEYING_PERMISSIONS, ...COMMAND]).ended
    const { stdout: listed } = await ran('runs list --json --db old.db')
    const [{ run }] = JSON.parse(listed)
    expect(await ran(`runs export ${run} moved.hwrun --db old.db`)).toMatchObject({ status: 0 })
    for (const name of ['moved.hwrun', 'old.hwrun'])
      expect(await ran(`runs import ${name}`)).toMatchObject({ status: 0 })
    expect(JSON.parse((await ran('runs list --json')).stdout)).toContainEqual(JSON.parse(listed)[0])
    expectEveryStepWhole(at('runs.db'), run)

    expect(await ran(`solve ${write('case.json', PLANE_WAVE)} --db old.db`)).toMatchObject(UNWRITABLE)
    expect(readFileSync(at('old.db')).equals(before)).toBe(true)
    expect(readdirSync(at()).filter((name) => /backup|part/.test(name))).toEqual([])
  },
)

test.runIf(works([...WITH_OWN_MOUNTS, 'mount', '-t', 'tmpfs', 'small', import.meta.dirname]))(
  'on a file system that fills up, the finished steps stay, and the run goes on where there is room',
  async () => {
    const { at, start, json, write } = commandLine()
    mkdirSync(at('small'))
    const script = 'mount -t tmpfs -o size=2m small small && "$@"; status=$?; cp small/runs.db* . && exit $status'
    const onSmallDisk = [...WITH_OWN_MOUNTS, 'sh', '-c', script, 'sh', ...COMMAND]
    const solving = await start(['solve', write('case.json', ENDLESS), '--db', 'small/runs.db'], onSmallDisk).ended
    expect(solving).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: The disk .* is full/m) })

    const [{ run, stepCount }] = await json('runs', 'list')
    expect(solving.stderr.match(/, step \d+:/g)).toHaveLength(stepCount)
    expectEveryStepWhole(at('runs.db'), run)
    expect(await json('runs', 'continue', run, '--steps', stepCount)).toMatchObject({ stepCount: stepCount + 1 })
  },
)
