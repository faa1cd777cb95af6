import { createRequire } from 'node:module'
import { inflateSync } from 'node:zlib'

/** Unpacks one block that should give `size` bytes. It gives no more than that, and throws if the data is damaged. */
export type Decompressor = (packed: Buffer, size: number) => Uint8Array

/** By VTK's names, in lower case. */
export const DECOMPRESSORS = new Map<string, Decompressor>([
  ['vtkzlibdatacompressor', (packed, size) => inflateSync(packed, { maxOutputLength: Math.max(size, 1) })],
  ['vtklz4datacompressor', unpackLz4],
  ['vtklzmadatacompressor', unpackXz],
])

const LZ4_MOST_GROWTH = 255

/** An LZ4 block is runs of literal bytes, each but the last followed by a copy of earlier output. */
function unpackLz4(packed: Buffer, size: number): Uint8Array {
  const out = new Uint8Array(Math.min(size, LZ4_MOST_GROWTH * packed.length))
  let read = 0
  let written = 0
  const length = (nibble: number): number => {
    let total = nibble
    for (let more = nibble === 15; more; more = packed[read++] === 255) total += packed.readUInt8(read)
    return total
  }
  while (read < packed.length) {
    const token = packed[read++]
    const literals = length(token >> 4)
    out.set(packed.subarray(read, read + literals), written)
    read += literals
    written += literals
    if (read === packed.length) break
    const distance = packed.readUInt16LE(read)
    read += 2
    const end = written + 4 + length(token & 15)
    if (distance === 0 || distance > written || end > out.length) throw new RangeError('a copy leaves the block')
    for (; written < end; written++) out[written] = out[written - distance]
  }
  return out.subarray(0, written)
}

/** The decoder takes no limit, so the sizes in the headers of the stream's one block are added up first. */
function unpackXz(packed: Buffer, size: number): Uint8Array {
  const STREAM_HEADER = 12
  let at = STREAM_HEADER + 4 * (packed.readUInt8(STREAM_HEADER) + 1)
  let total = 0
  for (let control; (control = packed.readUInt8(at)) !== 0;) {
    const isStored = control < 0x80
    const unpacked = (isStored ? 0 : (control & 0x1f) << 16) + packed.readUInt16BE(at + 1) + 1
    total += unpacked
    at += isStored ? 3 + unpacked : (control < 0xc0 ? 5 : 6) + packed.readUInt16BE(at + 3) + 1
  }
  const check = packed[7] & 0x0f
  const index = 4 * Math.ceil((at + 1) / 4) + (check === 0 ? 0 : 2 << Math.ceil(check / 3))
  const streamEnd = index + 4 * (packed.readUInt32LE(packed.length - 8) + 1) + STREAM_HEADER
  if (total !== size || packed[index] !== 0 || streamEnd !== packed.length || packed.length - index > 64)
    throw new RangeError('its size is not as announced')
  // Native code, so loaded only by the rare file that needs it.
  // Its version is pinned: on Node 20, npm leaves out the binary of 1.5 and later.
  const { xz } = createRequire(import.meta.url)('@napi-rs/lzma') as typeof import('@napi-rs/lzma')
  return xz.decompressSync(packed)
}
