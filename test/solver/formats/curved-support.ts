import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'

export const HAS_GMSH = spawnSync('gmsh', ['--version']).status === 0

/** Runs Gmsh on the first of some files, in a folder of their own. Gives what it said and a way to read its files. */
export function runGmsh(files, ...flags) {
  const cwd = mkdtempSync(join(tmpdir(), 'helmholtz-gmsh-'))
  onTestFinished(() => rmSync(cwd, { recursive: true }))
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content)
  const { stdout, stderr } = spawnSync('gmsh', [Object.keys(files)[0], ...flags], { cwd, encoding: 'utf8' })
  return { log: stdout + stderr, open: (name) => readFileSync(join(cwd, name)) }
}

/** A quadratic map that curves the edges along x and y, and keeps areas and volumes. */
export const bend = ([x, y, z = 0], dim = 3) => {
  const [u, v] = [x, y + 0.15 * x * x]
  return dim === 2 ? [u, v, 0] : [u, v, z + 0.1 * x * x - 0.2 * y * y + 0.1 * x * y]
}

export const unbend = ([x, v, w], dim = 3) => {
  const y = v - 0.15 * x * x
  return dim === 2 ? [x, y, 0] : [x, y, w - 0.1 * x * x + 0.2 * y * y - 0.1 * x * y]
}
