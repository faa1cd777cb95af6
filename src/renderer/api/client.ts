import { unpack } from '../../main/protocol/packing.ts'
import type {
  About,
  Comparison,
  Draft,
  Example,
  MeshRecord,
  Model,
  Opened,
  Run,
  RunSummary,
  StepAddress,
} from '../../main/protocol/records.ts'
import type { ContinueOptions, ExportFormat, JobOptions, OpenOptions, Steering } from '../../main/protocol/requests.ts'
import type { Mesh } from '../../solver/mesh/mesh.ts'
import type { Shape } from '../../solver/problem/case.ts'
import type { Forecast } from '../../solver/study/forecast.ts'
import { loadStep } from './saved-step.ts'
import { Transport, type Fetch, type Listeners } from './transport.ts'

/** Under `helmholtz serve`, the page's address holds the token that every request needs. */
function signed(path: string): string {
  const token = new URLSearchParams(location.search).get('token')
  return token ? `${path}${path.includes('?') ? '&' : '?'}token=${encodeURIComponent(token)}` : path
}

async function fileOf(response: Response): Promise<File> {
  const name = decodeURIComponent(response.headers.get('content-disposition')!.split("''")[1])
  return new File([await response.blob()], name)
}

/** Every route of the API as a typed call. A `path` must come from the desktop bridge or from an `open` event. */
export function createClient(fetch: Fetch) {
  const http = new Transport(fetch)
  return {
    about: () => http.json<About>('GET', 'about'),
    listen: (listeners: Listeners) => http.listen(listeners),

    settings: () => http.json<Record<string, unknown>>('GET', 'settings'),
    /** Changes the given keys only. */
    saveSettings: (changes: Record<string, unknown>) => http.json<void>('PATCH', 'settings', changes),
    draft: <Kept extends Draft>() => http.json<Kept | null>('GET', 'draft'),
    saveDraft: <Kept extends Draft>(draft: Kept | null) => http.json<void>('PUT', 'draft', draft),

    examples: () => http.json<Example[]>('GET', 'examples'),
    openExample: (id: string) => http.json<Opened & { kind: 'case' }>('POST', `examples/${encodeURIComponent(id)}`),
    openPath: (path: string, options?: OpenOptions, signal?: AbortSignal) =>
      http.json<Opened>('POST', 'open', { path, ...options }, signal),
    /** A mesh with its companions, a case with its mesh, or a zip of either, in any order. */
    upload(files: File[], options: OpenOptions = {}, signal?: AbortSignal): Promise<Opened> {
      const form = new FormData()
      for (const file of files) form.append('file', file)
      form.append('options', JSON.stringify(options))
      return http.json('POST', 'upload', form, signal)
    },
    /** Writes the case, and its mesh beside it. */
    saveCase: (model: Model, path: string) => http.json<void>('POST', 'save', { ...model, path }),
    /** A case file, or a zip of it and its mesh. */
    packCase: (model: Model) => http.send('POST', 'save', model).then(fileOf),

    buildShape: (shape: Shape, signal?: AbortSignal) => http.json<MeshRecord>('POST', 'meshes', shape, signal),
    meshRecord: (id: string) => http.json<MeshRecord>('GET', `meshes/${id}`),
    mesh: (id: string, signal?: AbortSignal) => http.bytes(`meshes/${id}/arrays`, signal).then(unpack<Mesh>),
    /** Reads the mesh's stored files again with other options; with `case`, meshes a geometry again. */
    rereadMesh: (id: string, options: OpenOptions, signal?: AbortSignal) =>
      http.json<MeshRecord>('POST', `meshes/${id}/reread`, options, signal),
    forecast: (model: Model, signal?: AbortSignal) => http.json<Forecast>('POST', 'forecast', model, signal),

    /** Saves a new run and puts it in the queue. */
    start: (model: Model, options?: JobOptions) => http.json<Run>('POST', 'runs', { ...model, ...options }),
    /** For a run that is in the queue. */
    steer: (run: string, steering: Steering) => http.json<void>('PATCH', `jobs/${run}`, steering),
    /** For a run that is not: queues it to go on from its last step. */
    continueRun: (run: string, options: ContinueOptions = {}) => http.json<Run>('PUT', `jobs/${run}`, options),

    /** Newest first. */
    runs: () => http.json<RunSummary[]>('GET', 'runs'),
    run: (run: string) => http.json<Run>('GET', `runs/${run}`),
    editRun: (run: string, changes: { name?: string; notes?: string }) =>
      http.json<Run>('PATCH', `runs/${run}`, changes),
    /** Cancels it if need be. `restoreRun` undoes this for ten minutes. */
    deleteRun: (run: string) => http.json<void>('DELETE', `runs/${run}`),
    restoreRun: (run: string) => http.json<Run>('POST', `runs/${run}/restore`),
    /** Evaluates at every saved step. The point is in the case's unit. */
    addProbe: (run: string, name: string, point: number[]) =>
      http.json<Run>('POST', `runs/${run}/probes`, { name, point }),
    saveThumbnail: (run: string, png: Blob) => http.json<void>('PUT', `runs/${run}/thumbnail`, png),
    thumbnailUrl: ({ run, revision, hasThumbnail }: RunSummary) =>
      hasThumbnail ? signed(`/api/runs/${run}/thumbnail?revision=${revision}`) : undefined,

    step: (address: StepAddress, signal?: AbortSignal) => loadStep(http, address, signal),
    compare: (a: StepAddress, b: StepAddress, signal?: AbortSignal) =>
      http.json<Comparison>('POST', 'compare', { a, b }, signal),
    /** `view` is a PNG in base64, for a report to include. */
    exportTo: (address: StepAddress, format: ExportFormat, path: string, view?: string) =>
      http.json<void>('POST', 'export', { ...address, format, path, view }),
    /** A format of several files comes as a zip. */
    exportFile: (address: StepAddress, format: ExportFormat, view?: string) =>
      http.send('POST', 'export', { ...address, format, view }).then(fileOf),
  }
}

export const api = createClient((path, init) => fetch(signed(path), init))
