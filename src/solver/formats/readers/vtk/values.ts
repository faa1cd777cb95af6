import type { Scanner } from '../../input/scanner.ts'
import { checkLimit, MESH_LIMITS } from '../../limits.ts'

export interface ValueType {
  readonly bytes: number
  readonly isInteger: boolean
  get(view: DataView, at: number, littleEndian: boolean): number
}

const integer = (bytes: number, get: ValueType['get']): ValueType => ({ bytes, isInteger: true, get })

/** By the names that XML files use, in lower case. */
export const VALUE_TYPES = new Map<string, ValueType>([
  ['int8', integer(1, (view, at) => view.getInt8(at))],
  ['uint8', integer(1, (view, at) => view.getUint8(at))],
  ['int16', integer(2, (view, at, little) => view.getInt16(at, little))],
  ['uint16', integer(2, (view, at, little) => view.getUint16(at, little))],
  ['int32', integer(4, (view, at, little) => view.getInt32(at, little))],
  ['uint32', integer(4, (view, at, little) => view.getUint32(at, little))],
  ['int64', integer(8, (view, at, little) => Number(view.getBigInt64(at, little)))],
  ['uint64', integer(8, (view, at, little) => Number(view.getBigUint64(at, little)))],
  ['float32', { bytes: 4, isInteger: false, get: (view, at, little) => view.getFloat32(at, little) }],
  ['float64', { bytes: 8, isInteger: false, get: (view, at, little) => view.getFloat64(at, little) }],
])

export function decodeValues(bytes: Uint8Array, type: ValueType, littleEndian: boolean): Float64Array {
  checkLimit(bytes.length / type.bytes, MESH_LIMITS.values, 'values in an array')
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const values = new Float64Array(Math.floor(bytes.length / type.bytes))
  for (let index = 0; index < values.length; index++) values[index] = type.get(view, index * type.bytes, littleEndian)
  return values
}

export function scanValues(scanner: Scanner, count: number): Float64Array {
  checkLimit(scanner.claim(count, 'values'), MESH_LIMITS.values, 'values in an array')
  const values = new Float64Array(count)
  for (let index = 0; index < count; index++) values[index] = scanner.real()
  return values
}
