import { checkLimit, MESH_LIMITS } from '../../../solver/formats/limits.ts'
import { InputError } from '../../../solver/input-error.ts'
import { NumberList } from '../../../solver/mesh/number-list.ts'
import { parseDecimal } from '../../../solver/text/decimal.ts'
import { decodeText } from '../../../solver/text/decode.ts'
import { formatCount } from '../../../solver/text/format.ts'
import { quoted } from '../../../solver/text/phrases.ts'

/** Triangles that do not know their neighbours. */
export interface Soup {
  /** x, y, z of each corner of each triangle. */
  readonly corners: ArrayLike<number>
  /** For each triangle, the name of its solid. */
  readonly names: readonly string[]
}

const [HEADER_BYTES, TRIANGLE_BYTES, NORMAL_BYTES] = [84, 50, 12]

/** Reads an STL file, binary or text. Its normals are ignored, since many programs write wrong ones. */
export function readStl(bytes: Uint8Array): Soup {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const claimed = bytes.length >= HEADER_BYTES ? view.getUint32(HEADER_BYTES - 4, true) : 0
  const fits = claimed > 0 && HEADER_BYTES + claimed * TRIANGLE_BYTES <= bytes.length
  // The header of a binary file may begin with "solid" too.
  const isText = /\bfacet\s+normal\b|\bendsolid\b/i.test(decodeText(bytes.subarray(0, 1024)))
  if (!isText && !fits)
    throw new InputError(
      claimed > 0 && bytes.includes(0)
        ? `It should hold ${formatCount(claimed)} triangles, but is too short for them. Is the file cut short?`
        : 'This is not an STL file, or it holds no triangles.',
    )
  const soup = isText ? readText(decodeText(bytes)) : readBinary(view, claimed)
  if (soup.names.length === 0) throw new InputError('It holds no triangles.')
  checkLimit(soup.names.length, MESH_LIMITS.cells, 'triangles')
  return soup
}

function readBinary(view: DataView, count: number): Soup {
  const corners = new Float64Array(9 * count).map((_, at) =>
    view.getFloat32(HEADER_BYTES + Math.floor(at / 9) * TRIANGLE_BYTES + NORMAL_BYTES + 4 * (at % 9), true),
  )
  const bad = corners.findIndex((value) => !Number.isFinite(value))
  if (bad >= 0) throw new InputError(`Triangle ${Math.floor(bad / 9) + 1} has a coordinate that is not a number.`)
  return { corners, names: Array.from({ length: count }, () => '') }
}

function readText(text: string): Soup {
  const corners = new NumberList()
  const names: string[] = []
  let solid = ''
  const fault = (at: number, what: string): InputError =>
    new InputError(`Line ${text.slice(0, at).split(/\r\n?|\n/).length}: ${what}`)
  const statements = /\b(end)?solid\b[ \t]*(.*)|\bvertex\s+(\S+)\s+(\S+)\s+(\S+)|\bendloop\b/gi
  for (const { 1: end, 2: name, 3: x, 4: y, 5: z, index } of text.matchAll(statements)) {
    if (name !== undefined) solid = end ? '' : name.trim()
    else if (x !== undefined) {
      for (const word of [x, y, z]) {
        const value = parseDecimal(word)
        if (!Number.isFinite(value)) throw fault(index, `a coordinate should be a number, but is ${quoted(word)}.`)
        corners.push(value!)
      }
    } else if (9 * names.push(solid) !== corners.length) throw fault(index, 'a facet must have three vertices.')
  }
  if (9 * names.length !== corners.length) throw new InputError('Its last facet has no end. Is the file cut short?')
  return { corners: corners.values, names }
}
