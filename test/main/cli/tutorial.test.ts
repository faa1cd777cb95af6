import { cpSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { installedPath } from '../../../src/main/installation.ts'
import reference from '../../acoustics/chamber-loss.json' with { type: 'json' }
import { commandLine } from './command.ts'

const PAGE = readFileSync(installedPath('docs', 'tutorial.md'), 'utf8')
const MESH = 'resources/examples/meshes/chamber.msh'

test('the commands of the tutorial, as they are printed, give the transmission loss of the chamber', async () => {
  const { at, run, write } = commandLine()
  cpSync(installedPath(MESH), at(MESH))
  write('chamber.yaml', /^```yaml\n([^`]*)/m.exec(PAGE)![1])

  let printed = ''
  for (const [, command] of PAGE.matchAll(/^helmholtz (.*)/gm)) {
    const id = /saved as (\w+)/.exec(printed)?.[1]
    const { status, stdout, stderr } = await run(...command.split(' ').map((word) => (word === 'ID' ? id! : word)))
    expect(status, stderr).toBe(0)
    printed += stdout
  }
  expect(printed).toMatch(/^Accurate/m)
  expect(readFileSync(at('chamber.html'), 'utf8')).toContain('Transmission loss (dB)')

  const rows = readFileSync(at('chamber.csv'), 'utf8').trim().split('\r\n').slice(1)
  const loss = new Map(rows.map((row) => row.split(',', 2).map(Number) as [number, number]))
  expect(loss.size).toBe(30)
  for (const [index, hertz] of reference.hertz.entries())
    if (hertz % 50 === 0) expect(loss.get(hertz), `${hertz} Hz`).toBeCloseTo(reference.loss[index], 1)
})
