import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises'
import { join, sep } from 'node:path'
import { createInterface } from 'node:readline'
import { checkLimit, MESH_LIMITS } from '../../solver/formats/limits.ts'
import { InputError } from '../../solver/input-error.ts'
import { formatCount, formatDuration } from '../../solver/text/format.ts'

/** A script tells how far it has come, so that an error can be put down to the model or to its meshing. */
type Stage = 'reading' | 'meshing' | 'curving' | 'measuring'
const STAGE_MARK = 'helmholtz stage '
export const enterStage = (stage: Stage): string => `Warning("${STAGE_MARK}${stage}");`

/** The user's path reaches the script in this variable, so it is never parsed. */
export const PATH_VARIABLE = 'helmholtzPath'

/** What a script writes goes into this folder, which each run begins empty. */
export const OUTPUT = 'out'

/** Curving cells on a free-form face is slow but sure, so it gets this many times the limit on meshing. */
const CURVING_ALLOWANCE = 20
const KEPT_ERRORS = 100
/** Gmsh only warns of a file that it cannot read, though what the file holds is then missing. */
const ERROR_LINE = /^(?:(?:Fatal|Error)\s*: |Warning\s*: (?=Unable to open file))(.*)/

/** Gmsh then halves the edges round the face and begins again, ten times over, each far slower than the last. */
const STUCK_LINE = /elements? remains? invalid in surface (\d+)/
const MOST_ROUNDS = 3

export interface Workplace {
  /** An empty folder but for what was put there for Gmsh to read. */
  readonly folder: string
  /** The value of PATH_VARIABLE. */
  readonly path?: string
  readonly signal?: AbortSignal
}

export interface GmshRun {
  readonly errors: Record<Stage, string[]>
  /** Why it did not reach the end of the script, if it did not. */
  readonly failure?: string
  readonly seconds: number
  /** A file of the OUTPUT folder, until the next run. */
  output(name: string): Promise<Buffer | undefined>
}

const FINISHED_FILE = 'finished.txt'

/** Runs a script in the Gmsh on PATH, with no shell, and ends it after `limit` seconds or `mostRounds` on one face. */
export async function runGmsh(
  script: string,
  { folder, path, signal }: Workplace,
  limit: number,
  mostRounds = MOST_ROUNDS,
): Promise<GmshRun> {
  await rm(join(folder, OUTPUT), { recursive: true, force: true })
  await mkdir(join(folder, OUTPUT))
  await writeFile(join(folder, 'main.geo'), `${script}\nPrintf("finished") > "${OUTPUT}/${FINISHED_FILE}";\n`)
  const variables = path === undefined ? [] : ['-setstring', PATH_VARIABLE, path]
  const started = performance.now()
  const child = spawn('gmsh', [...variables, join(folder, 'main.geo'), '-parse_and_exit', '-nopopup', '-v', '2'], {
    cwd: folder,
    // Gmsh begins by running the options that it finds in its home, which are a script too.
    env: { ...process.env, GMSH_HOME: folder },
    stdio: ['ignore', 'ignore', 'pipe'],
    windowsHide: true,
    signal,
  })
  const stop = (): void => void child.kill('SIGKILL')
  process.once('exit', stop)
  const stopAfter = (seconds: number): NodeJS.Timeout => setTimeout(stop, Math.min(1000 * seconds, 2 ** 31 - 1))
  let timer = stopAfter(limit)

  const errors: GmshRun['errors'] = { reading: [], meshing: [], curving: [], measuring: [] }
  let kept = errors.reading
  const rounds = new Map<string, number>()
  let stuckOn: string | undefined
  createInterface(child.stderr).on('line', (line) => {
    kept = Object.entries(errors).find(([stage]) => line.endsWith(STAGE_MARK + stage))?.[1] ?? kept
    if (line.endsWith(`${STAGE_MARK}curving`)) {
      clearTimeout(timer)
      timer = stopAfter(CURVING_ALLOWANCE * limit)
    }
    const face = STUCK_LINE.exec(line)?.[1]
    if (face && rounds.set(face, (rounds.get(face) ?? 0) + 1).get(face) === mostRounds) {
      stuckOn = face
      stop()
    }
    const error = ERROR_LINE.exec(line)?.[1]
    if (error && kept.length < KEPT_ERRORS) kept.push(tidied(error, folder))
  })
  const output = (name: string): Promise<Buffer | undefined> => readOutput(join(folder, OUTPUT, name))
  try {
    const [status, killer] = await once(child, 'close')
    const seconds = (performance.now() - started) / 1000
    if (await output(FINISHED_FILE)) return { errors, seconds, output }
    if (stuckOn)
      return {
        errors,
        seconds,
        output,
        failure: `it is stuck on face ${stuckOn}. If that is a slender cone, cut off its tip`,
      }
    const failure = child.killed
      ? `it had not finished after ${formatDuration(seconds)}`
      : status === 0
        ? 'the script ended it early'
        : `it ended with ${killer ?? `status ${status}`}`
    return { errors, seconds, output, failure }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error
    throw new InputError(
      'Meshing a geometry needs Gmsh, which is not on PATH. Get it from https://gmsh.info, or with ' +
        '`apt install gmsh`, `brew install gmsh` or `pip install gmsh`. Or mesh it elsewhere and open the mesh.',
    )
  } finally {
    clearTimeout(timer)
    process.off('exit', stop)
  }
}

const tidied = (error: string, folder: string): string =>
  error
    .replace(/\p{Cc}/gu, '')
    .replaceAll(folder + sep, '')
    .replace(/^'[^']*[\\/]([^'\\/]*', line)/, "'$1")
    .replace(/[.\s]+$/, '')
    .slice(0, 300)

async function readOutput(path: string): Promise<Buffer | undefined> {
  const size = (await stat(path).catch(() => undefined))?.size
  if (!size) return undefined
  checkLimit(size, MESH_LIMITS.bytes, 'bytes of mesh data')
  return readFile(path)
}

/** An option that this Gmsh does not have, or a fault in a file of options. Neither takes anything from the model. */
const isAboutOptions = (error: string): boolean =>
  /Unknown (\w+ )?option|^'[^']*\.opt', line|View\[\d+\] does not exist/.test(error)

/** The refusal after a run that gave nothing to use, with the likeliest cause. */
export function refusal({ errors, failure }: GmshRun, otherwise: string): InputError {
  const cause = errors.reading.find((error) => !isAboutOptions(error)) ?? errors.meshing[0] ?? failure ?? otherwise
  return new InputError(`Gmsh could not mesh it: ${cause}.`)
}

/** What the user should know of the errors that Gmsh met in a model, and went on from. */
export function complaintsOf({ errors: { reading } }: GmshRun): string[] {
  const [lost, ...others] = reading.filter((error) => !isAboutOptions(error))
  const more = others.length > 0 ? ` (and ${formatCount(others.length)} more)` : ''
  const option = reading.find((error) => isAboutOptions(error) && /'(Mesh|Geometry)\./.test(error))
  return [
    lost && `Part of the model may be missing, since Gmsh went on after an error: ${lost}${more}.`,
    option && `Gmsh ignored an option that may bear on the mesh: ${option}.`,
  ].filter((text) => typeof text === 'string')
}
