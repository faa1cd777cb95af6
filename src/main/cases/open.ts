import { readFileSync } from 'node:fs'
import { basename, join, resolve, win32 } from 'node:path'
import { InputError } from '../../solver/input-error.ts'
import { checkCase } from '../../solver/problem/parse-case.ts'
import { isScript } from '../meshing/kinds.ts'
import { includesOf } from '../meshing/includes.ts'
import type { MeshRecord, Opened } from '../protocol/records.ts'
import { MAX_UPLOAD_BYTES, type OpenOptions } from '../protocol/requests.ts'
import type { NamedBytes, SourceMesh } from '../store/meshes.ts'
import type { Store } from '../store/store.ts'
import { readUserFile, writeWhole } from '../files/disk.ts'
import { isCaseFile, loadCase, loadMesh, loadMeshOf, type LoadOptions, type Locate } from './load.ts'
import { inScratch } from '../files/scratch.ts'
import { unzip } from './zip.ts'

/** Long enough for the window's undo to find a mesh that nothing else uses. */
const KEEP_MS = 2 * 24 * 3_600_000

export const keepMesh = (store: Store, source: SourceMesh): MeshRecord => store.meshes.put(source, KEEP_MS)

const isZip = (name: string): boolean => /\.zip$/i.test(name)

/** The page's `OpenOptions`, of which nothing is taken on trust. */
export function loadOptionsOf(given: unknown): LoadOptions {
  const options: OpenOptions = { ...(given as object) }
  return {
    mergeNodes: options.mergeNodes === true,
    allowScripts: options.allowScripts === true,
    problem: options.case && checkCase(options.case).case,
  }
}

/** Opens a case, a mesh or a zip for the window, and stores the mesh. */
export async function openPath(store: Store, path: string, given: unknown): Promise<Opened> {
  const options = loadOptionsOf(given)
  if (isZip(path))
    return openFiles(store, [{ name: basename(path), bytes: readUserFile(path, MAX_UPLOAD_BYTES) }], options)
  if (!isCaseFile(path)) return openMesh(store, [path], options)
  const opened = await openCase(store, path, options)
  return opened.kind === 'script' ? opened : { ...opened, path }
}

/** Opens the multipart form that was saved at `path`. */
export async function openUpload(store: Store, path: string, contentType: string): Promise<Opened> {
  const files: NamedBytes[] = []
  let options: unknown
  try {
    const form = await new Response(readFileSync(path), { headers: { 'content-type': contentType } }).formData()
    options = JSON.parse(String(form.get('options') ?? '{}'))
    for (const file of form.getAll('file') as File[]) files.push({ name: file.name, bytes: await file.bytes() })
  } catch {
    throw new InputError('The upload is not a form of files.')
  }
  return openFiles(store, files, loadOptionsOf(options))
}

/** Files that came without their folders can refer only to each other, never to the rest of the disk. */
function openFiles(store: Store, given: NamedBytes[], options: LoadOptions): Promise<Opened> {
  const files = given.flatMap((file) => (isZip(file.name) ? unzip(file) : file))
  if (files.length === 0) throw new InputError('There is no file to open.')
  return inScratch(async (folder) => {
    const locate: Locate = (name) => join(folder, win32.basename(name).replace(/^\.*$/, '_'))
    const paths = files.map(({ name }) => locate(name, ''))
    const twice = paths.find((path, index) => paths.indexOf(path) !== index)
    if (twice) throw new InputError(`Two of the files are named ${basename(twice)}. Open one of them.`)
    files.forEach(({ bytes }, index) => writeWhole(paths[index], [bytes]))
    const cases = paths.filter(isCaseFile)
    if (cases.length > 1) throw new InputError(`There are ${cases.length} case files here. Open one at a time.`)
    if (cases.length === 0) return openMesh(store, paths, { ...options, locate })
    const opened = await openCase(store, cases[0], { ...options, locate })
    return opened.kind === 'case-without-mesh'
      ? { ...opened, reason: opened.reason.replace(join(folder, '/'), '') }
      : opened
  })
}

async function openCase(
  store: Store,
  path: string,
  { allowScripts, locate }: LoadOptions,
): Promise<Exclude<Opened, { kind: 'mesh' }>> {
  const problem = loadCase(path, locate)
  if ('file' in problem.mesh && isScript(problem.mesh.file) && !allowScripts)
    return { kind: 'script', name: basename(problem.mesh.file) }
  try {
    return {
      kind: 'case',
      case: problem,
      // The form itself says when `mesh.size` has no effect, for as long as that is so.
      mesh: keepMesh(store, await loadMeshOf(problem, path, { allowScripts, locate, size: undefined })),
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return { kind: 'case-without-mesh', case: problem, reason: error.message }
  }
}

/** Of several files, the main one is that which reads and calls for most of the others. */
async function openMesh(store: Store, paths: string[], options: LoadOptions): Promise<Opened> {
  const scripts = paths.filter(isScript)
  const included = scripts.flatMap(includesOf)
  const script = scripts.find((path) => !included.includes(resolve(path))) ?? scripts.at(0)
  if (script && !options.allowScripts) return { kind: 'script', name: basename(script) }
  let best: SourceMesh | undefined
  let firstError: unknown
  for (const path of script ? [script] : paths) {
    try {
      const source = await loadMesh(path, options)
      if (!best || source.files.length > best.files.length) best = source
      if (best.files.length >= paths.length) break
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      firstError ??= error
    }
  }
  if (!best) throw firstError
  return { kind: 'mesh', mesh: keepMesh(store, best) }
}
