import { dirname, isAbsolute, resolve } from 'node:path'
import { MESH_LIMITS } from '../../solver/formats/limits.ts'
import { decodeText } from '../../solver/text/decode.ts'
import { isFile, readUserFile } from '../files/disk.ts'
import { isScript } from './geometry.ts'

/** Comments and other strings are matched too, so that nothing inside them is taken for a command. */
const FILE_COMMAND =
  /\/\/.*|\/\*[^]*?\*\/|\b(Include|Merge(?:WithBoundingBox)?|ShapeFromFile|ListFromFile)[\s(]*(?:"([^"]*)"|'([^']*)')|"[^"]*"/g

/**
 * The paths of the files that a .geo script reads by a relative name, itself or through other scripts. It runs nothing,
 * so a name that the script works out is not found.
 */
export function includesOf(path: string): string[] {
  const main = resolve(path)
  const [scripts, found] = [new Set([main]), new Set<string>()]
  for (const script of scripts) {
    for (const [, command, double, single] of decodeText(readUserFile(script, MESH_LIMITS.bytes)).matchAll(
      FILE_COMMAND,
    )) {
      const name = double ?? single
      if (!command || isAbsolute(name)) continue
      const file = resolve(dirname(script), name)
      if (file === main || !isFile(file)) continue
      found.add(file)
      if (command === 'Include' || isScript(file)) scripts.add(file)
    }
  }
  return [...found]
}
