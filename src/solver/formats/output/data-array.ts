import { deflateSync } from 'node:zlib'
import { attributes } from './xml.ts'

const STORES = { Float64: Float64Array, Int64: BigInt64Array, Int32: Int32Array, UInt8: Uint8Array }
const BLOCK_BYTES = 2 ** 20

/** An array of a VTU file, made a cell at a time. */
export interface DataArray {
  readonly name: string
  readonly type: keyof typeof STORES
  readonly components?: number
  /** How many numbers each cell gives; `components` unless said. */
  readonly perCell?: number
  fill(cell: number, out: Float64Array): void
}

/** The array as an XML element, in zlib blocks and base64, little-endian with 64-bit headers. */
export function* writeDataArray(array: DataArray, cellCount: number): Generator<string> {
  const { name, type, components = 1, perCell = components } = array
  const cellBytes = perCell * STORES[type].BYTES_PER_ELEMENT
  const cellsPerBlock = Math.ceil(BLOCK_BYTES / cellBytes)
  const blocks = []
  for (let first = 0; first < cellCount; first += cellsPerBlock) {
    const values = new Float64Array(Math.min(cellsPerBlock, cellCount - first) * perCell)
    for (let at = 0, cell = first; at < values.length; at += perCell)
      array.fill(cell++, values.subarray(at, at + perCell))
    const stored = type === 'Int64' ? BigInt64Array.from(values, BigInt) : new STORES[type](values)
    // Floating-point digits do not shrink enough to repay the time.
    blocks.push(deflateSync(stored, { level: type === 'Float64' ? 0 : 1 }))
  }
  const header = [blocks.length, cellsPerBlock * cellBytes, (cellCount % cellsPerBlock) * cellBytes]
  yield `<DataArray ${attributes({ type, Name: name, NumberOfComponents: components, format: 'binary' })}>\n`
  yield Buffer.from(BigUint64Array.from([...header, ...blocks.map(({ length }) => length)], BigInt).buffer).toString(
    'base64',
  )
  // The blocks are one stream of base64, which takes bytes three at a time.
  let pending = Buffer.alloc(0)
  for (const block of blocks) {
    const bytes = Buffer.concat([pending, block])
    const whole = bytes.length - (bytes.length % 3)
    yield bytes.toString('base64', 0, whole)
    pending = bytes.subarray(whole)
  }
  yield `${pending.toString('base64')}\n</DataArray>\n`
}
