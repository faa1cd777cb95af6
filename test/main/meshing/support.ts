import { execFileSync, spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll } from 'vitest'
import { loadCase, loadMeshOf } from '../../../src/main/cases/load.ts'
import { prepareMesh } from '../../../src/solver/problem/prepare-mesh.ts'
import { solve } from '../../acoustics/support.ts'

export const lacksGmsh = spawnSync('gmsh', ['--version']).status !== 0

/** A folder for the files of one test file. */
export function useFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'helmholtz-geometry-'))
  afterAll(() => rmSync(folder, { recursive: true }))
  function save(name: string, content: string | Uint8Array) {
    writeFileSync(join(folder, name), content)
    return join(folder, name)
  }
  const saveGeo = (name: string, script: string) => save(name, `SetFactory("OpenCASCADE");\n${script}\n`)
  return {
    folder,
    save,
    saveGeo,
    /** Has Gmsh write a solid in the format of the name's ending. */
    saveCad(name: string, script: string) {
      execFileSync('gmsh', [saveGeo('cad.geo', script), '-0', '-o', join(folder, name)], { stdio: 'ignore' })
      return join(folder, name)
    },
    /** Meshes and solves a case whose files are in the folder. */
    async solveCase(given: object) {
      const path = save('case.json', JSON.stringify(given))
      const problem = loadCase(path)
      const source = await loadMeshOf(problem, path, { allowScripts: true })
      return { source, solved: await solve(problem, prepareMesh(source.mesh, problem.mesh)) }
    },
  }
}

export const shareOff = (value: number, wanted: number) => Math.abs(value / wanted - 1)
