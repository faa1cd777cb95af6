import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { installedPath } from '../../../src/main/installation.ts'
import { commandLine } from './command.ts'

test("the manual's example runs on the built package, and prints the wave that it promises", async () => {
  const { at, start, write } = commandLine()
  mkdirSync(at('node_modules'))
  symlinkSync(installedPath(), at('node_modules', 'helmholtz-workbench'), 'junction')
  const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(installedPath('docs', 'library.md'), 'utf8'))!
  const { status, stdout, stderr } = await start([write('example.mts', example)], [process.execPath]).ended
  expect(status, stderr).toBe(0)

  const rows = stdout.match(/.+/g)!.map((line) => JSON.parse(line))
  expect(rows).toMatchObject([200, 400].map((frequency) => ({ frequency, warnings: [] })))
  for (const { frequency, re, im } of rows) {
    const phase = (2 * Math.PI * frequency * 0.5) / 343.2
    expect(Math.hypot(re - Math.cos(phase), im + Math.sin(phase))).toBeLessThan(1e-3)
  }
})
