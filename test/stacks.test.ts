import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { STACKS } from '../oxlint.config.ts'

const ROOT = join(import.meta.dirname, '..')

/** The folders and source files directly in a folder. */
const sourcesIn = (folder: string): string[] =>
  readdirSync(join(ROOT, folder), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() || /\.([cm]?[jt]s|vue)$/.test(entry.name))
    .map(({ name }) => name)
    .sort()

test('every part of the source has a stack', () => {
  expect(Object.keys(STACKS).sort()).toEqual(sourcesIn('src').map((part) => `src/${part}`))
})

test.each(Object.keys(STACKS))('every folder and loose file of %s is in its stack, once', (part) => {
  const sources = sourcesIn(part)
  const stacked = STACKS[part].flat().filter((name) => sources.includes(name))
  expect(stacked.sort()).toEqual(sources)
})
