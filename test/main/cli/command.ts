import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { text } from 'node:stream/consumers'
import { expect, onTestFinished } from 'vitest'
import { installedPath } from '../../../src/main/installation.ts'
import { scratch } from '../support.ts'

export const COMMAND = [process.execPath, installedPath('bin', 'helmholtz.js')]

/** The built command, run in a folder and on a database of the test's own. */
export function commandLine(at = scratch()) {
  const env = { ...process.env, HELMHOLTZ_DB: at('runs.db'), DISPLAY: '', WAYLAND_DISPLAY: '' }

  function start(args: string[], [program, ...first] = COMMAND) {
    const child = spawn(program, [...first, ...args], { cwd: at(), env })
    onTestFinished(() => void child.kill('SIGKILL'))
    const printed = { stdout: '', stderr: '' }
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (more) => (printed[name] += more))
    const ended = once(child, 'close').then(([status]) => ({ status, ...printed }))
    return { child, printed, ended }
  }

  const run = (...args: string[]) => start(args).ended

  async function json(...args: string[]) {
    const { status, stdout, stderr } = await run(...args, '--json')
    expect(status, stderr).toBe(0)
    return JSON.parse(stdout)
  }

  function write(name: string, content: object | string) {
    writeFileSync(at(name), typeof content === 'string' ? content : JSON.stringify(content))
    return name
  }

  return { at, start, run, json, write }
}

/** The processes that have not ended, each with its parent. */
export async function processes() {
  const rows = (await text(spawn('ps', ['-A', '-o', 'pid=,ppid=,stat=']).stdout)).trim().split('\n')
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }))
}
