import { gunzipSync } from 'node:zlib'
import { InputError } from '../../input-error.ts'
import { utf16Encoding } from '../../text/decode.ts'
import { formatCount } from '../../text/format.ts'
import { checkLimit, MESH_LIMITS } from '../limits.ts'
import type { Companions } from './companions.ts'

const TRANSCODING_CHUNK = 2 ** 24

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)

/** A mesh file and the files beside it, unzipped, with no byte-order mark, and with ASCII as single bytes. */
export class MeshSource {
  /** The file's name without its folder, its extension and any `.gz`. */
  readonly stem: string
  /** In lower case, without the dot. */
  readonly extension: string
  readonly bytes: Buffer
  /** Included files that were not found. They may hold nothing that the mesh needs. */
  readonly missing = new Set<string>()
  private readonly companions?: Companions
  private spentBytes = 0
  private openedFiles = 0

  constructor(name: string, bytes: Uint8Array, companions?: Companions) {
    const plainName = name.replace(/^.*[\\/]/s, '').replace(/\.gz$/i, '')
    const dot = plainName.includes('.') ? plainName.lastIndexOf('.') : plainName.length
    this.stem = plainName.slice(0, dot)
    this.extension = plainName.slice(dot + 1).toLowerCase()
    this.companions = companions
    this.bytes = this.unpack(bytes)
  }

  companion(name: string): Buffer | undefined {
    checkLimit(++this.openedFiles, MESH_LIMITS.companions, 'included files')
    const bytes = this.companions?.(name) ?? this.companions?.(`${name}.gz`)
    return bytes && this.unpack(bytes)
  }

  /** A file that another includes. Its path may start from the including file's folder or from the mesh file's. */
  include(path: string, parents: readonly string[]): { name: string; bytes: Buffer } | undefined {
    checkLimit(parents.length + 1, MESH_LIMITS.nesting, 'nested includes')
    const plainPath = path.replaceAll('\\', '/')
    const folder = parents.at(-1)?.replace(/[^/]*$/, '') ?? ''
    for (const name of new Set([folder + plainPath, plainPath, plainPath.replace(/^.*\//, '')])) {
      const bytes = this.companion(name)
      if (bytes) return { name, bytes }
    }
    this.missing.add(path)
    return undefined
  }

  /** Counts bytes that are about to be decompressed or read again against the limit for the whole mesh. */
  spend(bytes: number): void {
    checkLimit((this.spentBytes += bytes), MESH_LIMITS.bytes, 'bytes of mesh data')
  }

  private unpack(packed: Uint8Array): Buffer {
    const bytes = packed[0] === 0x1f && packed[1] === 0x8b ? gunzip(asBuffer(packed)) : asBuffer(packed)
    this.spend(bytes.length)
    const encoding = utf16Encoding(bytes)
    if (encoding) return toUtf8(bytes, encoding)
    return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes
  }
}

function gunzip(bytes: Buffer): Buffer {
  const { growth, freeGrowthBytes } = MESH_LIMITS
  const maxOutputLength = Math.min(MESH_LIMITS.bytes, Math.max(freeGrowthBytes, growth * bytes.length))
  try {
    return gunzipSync(bytes, { maxOutputLength })
  } catch (error) {
    throw new InputError(
      error instanceof RangeError
        ? `It unzips to more than ${formatCount(maxOutputLength)} bytes, the limit for a gzipped file of its size.`
        : `The gzipped data is damaged or cut short (${(error as Error).message}).`,
    )
  }
}

/** In pieces, because a large mesh is longer than a string can be. */
function toUtf8(bytes: Buffer, encoding: string): Buffer {
  const decoder = new TextDecoder(encoding)
  const pieces = []
  for (let start = 0; start < bytes.length; start += TRANSCODING_CHUNK)
    pieces.push(Buffer.from(decoder.decode(bytes.subarray(start, start + TRANSCODING_CHUNK), { stream: true })))
  return Buffer.concat(pieces)
}
