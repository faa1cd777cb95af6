import { dirname, isAbsolute, resolve } from 'node:path'
import { MESH_LIMITS } from '../../solver/formats/limits.ts'
import { decodeText } from '../../solver/text/decode.ts'
import { isFile, readUserFile } from '../files/disk.ts'
import { isScript } from './kinds.ts'

/** Comments and other strings are matched too, so that nothing inside them is taken for a command. */
const FILE_COMMAND =
  /\/\/.*|\/\*[^]*?\*\/|\b(Include|Merge(?:WithBoundingBox)?|ShapeFromFile|ListFromFile)[\s(]*(?:"([^"]*)"|'([^']*)')|"[^"]*"/g

const GEOMETRY_NAME = /\.(geo|brep|ste?p|ige?s)$/i

/** Sizes at points, fields, structured meshes, and the options that say how sizes are found. */
const SIZE_COMMAND =
  /\b(Transfinite|Layers|Background)\b|\b(MeshSize|Characteristic\s+Length)\s*\{|\bPoint\s*\([^=;]*=\s*\{([^,;]*,){3}|\bMesh\.\w*(Curvature|FromBoundary|MinimumCirc|PerTwoPi)/

/**
 * The commands of a .geo script and of those that it includes, and the paths of the files that it reaches by relative
 * names. It runs nothing, so a name that a script works out is not found. The commands lack their strings, and those
 * that read a geometry are left out.
 */
function follow(path: string): { texts: string[]; files: string[] } {
  const main = resolve(path)
  const [scripts, found] = [new Set([main]), new Set<string>()]
  const texts: string[] = []
  const elsewhere = new Set<string>()
  for (const script of scripts) {
    const text = decodeText(readUserFile(script, MESH_LIMITS.bytes))
    texts.push(
      text.replace(FILE_COMMAND, (_, command = '', double, single) =>
        GEOMETRY_NAME.test(double ?? single) ? ' ' : ` ${command} `,
      ),
    )
    for (const [, command, double, single] of text.matchAll(FILE_COMMAND)) {
      const name = double ?? single
      if (!command) continue
      const file = resolve(dirname(script), name)
      if (file === main || !isFile(file)) continue
      if (!isAbsolute(name) && !elsewhere.has(script)) found.add(file)
      else elsewhere.add(file)
      if (command === 'Include' || isScript(file)) scripts.add(file)
    }
  }
  return { texts, files: [...found] }
}

export const includesOf = (path: string): string[] => follow(path).files

/** Whether a script says how large its cells should be from place to place. Gmsh cannot be asked. */
export const setsOwnSizes = (path: string): boolean => follow(path).texts.some((text) => SIZE_COMMAND.test(text))

/** Whether a script merges anything but a geometry, and so may hold the facets of a round wall. */
export const mayMergeMesh = (path: string): boolean => follow(path).texts.some((text) => /\bMerge/.test(text))
