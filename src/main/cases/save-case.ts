import { existsSync, mkdirSync, readFileSync } from 'node:fs'
import { dirname, join, parse, posix, win32 } from 'node:path'
import { writeGmsh } from '../../solver/formats/write-gmsh.ts'
import type { Case } from '../../solver/problem/case.ts'
import { formatCase } from '../../solver/problem/parse-case.ts'
import { fileNameOf } from '../../solver/text/file-name.ts'
import { isGeometry } from '../meshing/kinds.ts'
import type { NamedBytes } from '../store/meshes.ts'
import type { Store } from '../store/store.ts'
import { checkWritable, isFile, writeWhole } from '../files/disk.ts'
import { locateOnDisk } from './load.ts'

const holds = (path: string, bytes: Uint8Array): boolean => isFile(path) && readFileSync(path).equals(bytes)

const leavesFolder = (name: string): boolean => win32.isAbsolute(name) || name.split(/[\\/]/).includes('..')

/** Writes a case that the command line can run: its mesh goes beside it, unless it is already where the case says. */
export function saveCase(store: Store, problem: Case, meshId: string | undefined, path: string): void {
  checkWritable(path)
  const saved = { ...problem }
  if ('file' in problem.mesh && meshId !== undefined) {
    const [main, ...companions] = store.meshes.files(meshId).slice(isGeometry(problem.mesh.file) ? 1 : 0)
    const named = locateOnDisk(problem.mesh.file, path)
    const isInPlace =
      main && holds(named, main.bytes) && companions.every(({ name, bytes }) => holds(locateOnDisk(name, named), bytes))
    // What goes beside the case is a mesh, on which a size has no effect.
    if (!isInPlace)
      saved.mesh = { ...problem.mesh, size: undefined, file: placeBeside(path, portableFiles(store, meshId)) }
  }
  writeWhole(path, [formatCase(saved, /\.json$/i.test(path) ? 'json' : 'yaml')])
}

/** The mesh's own files, or one Gmsh file when they cannot be moved together. */
function portableFiles(store: Store, meshId: string): NamedBytes[] {
  const files = store.meshes.files(meshId)
  const names = files.map(({ name }) => name)
  // A script may read a mesh of the same name as the one that it makes.
  if (names.length > 0 && !names.some(leavesFolder) && new Set(names).size === names.length) return files
  const name = `${fileNameOf(parse(store.meshes.record(meshId).name).name)}.msh`
  return [{ name, bytes: Buffer.concat([...writeGmsh(store.meshes.mesh(meshId))]) }]
}

/** Gives the name of the main file as the case sees it. Takes a subfolder sooner than write over another file. */
function placeBeside(casePath: string, files: NamedBytes[]): string {
  const { dir, name: stem } = parse(casePath)
  for (let attempt = 0; ; attempt++) {
    const folder = attempt === 0 ? '' : `${stem}-mesh-${attempt}`
    const absent = files.filter(({ name, bytes }) => !holds(join(dir, folder, name), bytes))
    if (absent.some(({ name }) => existsSync(join(dir, folder, name)))) continue
    for (const { name, bytes } of absent) {
      mkdirSync(dirname(join(dir, folder, name)), { recursive: true })
      writeWhole(join(dir, folder, name), [bytes])
    }
    return posix.join(folder, files[0].name)
  }
}
