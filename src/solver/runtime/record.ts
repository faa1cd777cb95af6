import type { Pool } from './pool.ts'
import { recordFields, type Records } from './compiled.ts'

/** Of a field, which is also its alignment. Every other type is an address or an integer, of four bytes. */
const FIELD_BYTES: Record<string, number> = { bool: 1, f64: 8, Far: 8 }

const isRecord = (type: string): type is keyof Records => type in recordFields

/** Writes a record, and those inside it, as AssemblyScript lays out its class. Returns its address in `heap`. */
export function packRecord<Name extends keyof Records>(
  heap: Pool,
  name: Name,
  record: Records[Name],
  farAddressOf?: (array: Float64Array) => number,
): number {
  const fields = recordFields[name]
  const { buffer, byteOffset } = heap.reserve(Float64Array, fields.length)
  const view = new DataView(buffer, byteOffset)
  const numberOf = (field: string, type: string): number => {
    const value = record[field as keyof typeof record]
    if (isRecord(type)) return packRecord(heap, type, value as never, farAddressOf)
    if (!ArrayBuffer.isView(value)) return Number(value)
    if (type === 'Far') return farAddressOf!(value as ArrayBufferView as Float64Array)
    if (value.buffer !== buffer) throw new RangeError(`${name}.${field} is not in the heap.`)
    return value.byteOffset
  }
  let end = 0
  for (const [field, type] of fields) {
    const bytes = FIELD_BYTES[type] ?? 4
    const at = bytes * Math.ceil(end / bytes)
    view[bytes === 8 ? 'setFloat64' : bytes === 4 ? 'setInt32' : 'setUint8'](at, numberOf(field, type), true)
    end = at + bytes
  }
  return byteOffset
}
