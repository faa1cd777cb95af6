import { defineStore } from 'pinia'
import { reactive, shallowRef } from 'vue'
import { useRouter } from 'vue-router'
import type { FileKind } from '../../main/protocol/bridge.ts'
import type { MeshRecord, Opened } from '../../main/protocol/records.ts'
import type { OpenOptions } from '../../main/protocol/requests.ts'
import { checkCase } from '../../solver/problem/parse-case.ts'
import { api } from '../api/client.ts'
import { desktop } from '../api/desktop.ts'
import { pickFiles } from '../files.ts'
import { caseForMesh, EMPTY_CASE, spelledAsIn, withMeshFile } from '../case/new-cases.ts'
import { showToast } from './toasts.ts'
import { useDraft, type DraftState } from './draft.ts'

type Request = (options: OpenOptions, signal: AbortSignal) => Promise<Opened>

type State =
  | { is: 'reading'; name: string }
  | { is: 'asking'; name: string; agree: () => Promise<void> }
  | { is: 'failed'; name: string; reason: string }

/** A mesh begins a new case, unless it is to replace the draft's. */
interface Intent {
  replacesMesh?: boolean
  /** The new mesh is the one that the case was written for. */
  isSameGeometry?: boolean
}

/** Every way to a new draft: files, examples, saved runs and the empty case. */
export const useOpening = defineStore('opening', () => {
  const draft = useDraft()
  const router = useRouter()
  const state = shallowRef<State>()
  let controller: AbortController | undefined

  /** The meshes whose script the user has agreed to run, since this page was opened. */
  const trusted = reactive(new Set<string>())
  const mayMeshAgain = ({ id, name }: MeshRecord): boolean => !/\.geo$/i.test(name) || trusted.has(id)

  function dismiss(): void {
    controller?.abort()
    state.value = undefined
  }

  async function edit(next: DraftState, section: 'case' | 'mesh' = 'case'): Promise<void> {
    const before = draft.state
    draft.replace(next)
    draft.selected = { kind: 'section', name: section }
    if (before.isEdited) {
      const action = { label: 'Bring it back', run: () => edit(before) }
      showToast(`“${before.case.name ?? 'Untitled'}” had changes that were never run or saved.`, { action })
    }
    await router.push('/setup')
  }

  async function accept(
    opened: Exclude<Opened, { kind: 'script' }>,
    { replacesMesh, isSameGeometry }: Intent,
  ): Promise<void> {
    if (opened.kind === 'case')
      return edit({ case: spelledAsIn(opened.case, opened.mesh), mesh: opened.mesh.id, path: opened.path })
    if (opened.kind === 'case-without-mesh')
      return edit({ case: opened.case, meshFault: opened.reason, path: opened.path }, 'mesh')
    if (!replacesMesh) return edit({ case: caseForMesh(opened.mesh), mesh: opened.mesh.id }, 'mesh')
    const problem = withMeshFile(spelledAsIn(draft.data, opened.mesh), opened.mesh, { isSameGeometry })
    draft.change({ case: problem, mesh: opened.mesh.id, meshFault: undefined })
    await router.push('/setup')
  }

  async function open(name: string, request: Request, intent: Intent = {}, allowScripts = false): Promise<void> {
    dismiss()
    const { signal } = (controller = new AbortController())
    const replacesMesh = intent.replacesMesh || (draft.lacksMesh && router.currentRoute.value.name === 'setup')
    const { mesh } = draft.data
    const isSameGeometry = intent.isSameGeometry || (replacesMesh && draft.lacksMesh)
    const mergeNodes = isSameGeometry && 'file' in mesh ? mesh.mergeNodes : undefined
    state.value = { is: 'reading', name }
    try {
      // With no case yet, a geometry is meshed for its shape alone.
      const problem = replacesMesh ? checkCase(draft.data).case : undefined
      // Another geometry starts without the last one's size and shape.
      const suits = isSameGeometry ? problem : problem && { ...problem, mesh: { file: name, unit: problem.mesh.unit } }
      const opened = await request({ allowScripts, mergeNodes, case: suits }, signal)
      if (signal.aborted) return
      state.value = undefined
      if (allowScripts && 'mesh' in opened) trusted.add(opened.mesh.id)
      if (opened.kind !== 'script') await accept(opened, { replacesMesh, isSameGeometry })
      else state.value = { is: 'asking', name: opened.name, agree: () => open(name, request, intent, true) }
    } catch (error) {
      if (!signal.aborted) state.value = { is: 'failed', name, reason: (error as Error).message }
    }
  }

  const openPath = (path: string, intent?: Intent): Promise<void> =>
    open(path.split(/[\\/]/).at(-1)!, (options, signal) => api.openPath(path, options, signal), intent)

  async function openFiles(files: File[], intent?: Intent): Promise<void> {
    if (files.length === 0) return
    // By its path, a file can bring the files that it refers to.
    const path = files.length === 1 ? await desktop?.pathOf(files[0]) : undefined
    if (path) return openPath(path, intent)
    const name = files.length === 1 ? files[0].name : `${files.length} files`
    return open(name, (options, signal) => api.upload(files, options, signal), intent)
  }

  async function choose(kind: FileKind, intent?: Intent): Promise<void> {
    if (!desktop) return openFiles(await pickFiles(), intent)
    const path = await desktop.chooseFile(kind)
    if (path) await openPath(path, intent)
  }

  /** Meshes the draft's geometry again, for the case as it now is. */
  function remesh(record: MeshRecord): Promise<void> {
    const { id, name } = record
    const request: Request = async (options, signal) =>
      options.allowScripts || mayMeshAgain(record)
        ? { kind: 'mesh', mesh: await api.rereadMesh(id, options, signal) }
        : { kind: 'script', name }
    return open(name, request, { replacesMesh: true, isSameGeometry: true }, trusted.has(id))
  }

  return {
    state,
    remesh,
    trusted,
    mayMeshAgain,
    dismiss,
    edit,
    choose,
    openPath,
    openFiles,
    openExample: (id: string) => open('the example', () => api.openExample(id)),
    newCase: () => edit({ case: EMPTY_CASE }, 'mesh'),
  }
})
