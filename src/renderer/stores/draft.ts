import { defineStore } from 'pinia'
import { computed, shallowRef } from 'vue'
import type { Model } from '../../main/protocol/records.ts'

import type { Case } from '../../solver/problem/case.ts'
import { checkCase } from '../../solver/problem/parse-case.ts'
import { fileNameOf } from '../../solver/text/file-name.ts'
import { api } from '../api/client.ts'
import { desktop } from '../api/desktop.ts'
import { saveBlob } from '../files.ts'
import { withValue, type Path } from '../form/paths.ts'
import { EMPTY_CASE } from '../case/new-cases.ts'
import type { TreeNode } from '../case/tree-node.ts'
import { showToast } from './toasts.ts'
import { History } from './history.ts'
import { keepSaved } from './keep-saved.ts'

export interface DraftState extends Model {
  /** Where Save Case writes, on the desktop. */
  path?: string
  /** Why a case came without its mesh. */
  meshFault?: string
  threads?: number
  /** It holds changes that are in no file and no run. */
  isEdited?: boolean
}

/** The case being set up. It is saved at every change, so that it survives a restart. */
export const useDraft = defineStore('draft', () => {
  const history = new History<DraftState | null>(null)
  const selected = shallowRef<TreeNode>({ kind: 'section', name: 'mesh' })

  const exists = computed(() => history.state !== null)
  const state = computed((): DraftState => history.state ?? { case: EMPTY_CASE })
  const data = computed(() => state.value.case)
  const checked = computed(() => checkCase(data.value))
  const faults = computed(() => checked.value.faults)
  const lacksMesh = computed(() => !('shape' in data.value.mesh) && !state.value.mesh)

  /** Undefined until the case can be run. */
  const model = computed((): Model | undefined => {
    const problem = checked.value.case
    if (!problem || lacksMesh.value) return undefined
    return { case: problem, mesh: 'shape' in problem.mesh ? undefined : state.value.mesh }
  })

  async function load(): Promise<void> {
    const saved = await api.draft<DraftState>()
    // The application writes only to a path that was chosen since it started.
    history.amend(saved && { ...saved, path: undefined })
    keepSaved(() => history.state, api.saveDraft)
  }

  function change(changes: Partial<DraftState>, subject?: string): void {
    history.push({ ...state.value, ...changes, isEdited: true }, subject)
  }

  function set(path: Path, value: unknown): void {
    const next: Case = withValue(data.value, path, value)
    if (JSON.stringify(next) !== JSON.stringify(data.value)) change({ case: next }, JSON.stringify(path))
  }

  /** A mesh that follows from the case is no step of its own to undo. */
  const amendMesh = (mesh: string): void => history.amend({ ...state.value, mesh })

  const markKept = (path = state.value.path): void => history.amend({ ...state.value, path, isEdited: false })

  async function save({ askWhere = false } = {}): Promise<void> {
    if (!model.value) {
      const reason = faults.value[0]?.message ?? 'It has no mesh.'
      return showToast(`The case cannot be saved as a file yet. ${reason}`, { tone: 'warn' })
    }
    if (!desktop) {
      const file = await api.packCase(model.value)
      saveBlob(file.name, file)
      return markKept()
    }
    const suggestion = `${fileNameOf(data.value.name ?? 'case')}.yaml`
    const path = (!askWhere && state.value.path) || (await desktop.chooseDestination(suggestion))
    if (!path) return
    await api.saveCase(model.value, path)
    markKept(path)
    showToast(`Saved to ${path}`, { tone: 'good' })
  }

  return {
    selected,
    exists,
    state,
    data,
    faults,
    lacksMesh,
    model,
    canUndo: computed(() => history.canUndo),
    canRedo: computed(() => history.canRedo),
    undo: () => history.undo(),
    redo: () => history.redo(),
    replace: (next: DraftState) => history.push(next),
    load,
    change,
    set,
    amendMesh,
    markKept,
    save,
  }
})
