/**
 * Plain data with typed arrays in it, as bytes. Meshes are stored and sent in this form:
 * the length of a header (32 bits), the header, then each array at a multiple of 8 bytes, all little-endian.
 * The header is the data as JSON, with `{ $array, offset, length }` for each array; offsets count from the first.
 */
const ARRAY_TYPES = { f64: Float64Array, u32: Uint32Array, u8: Uint8Array }
const LENGTH_BYTES = 4

type ArrayType = keyof typeof ARRAY_TYPES

const aligned = (bytes: number): number => Math.ceil(bytes / 8) * 8

export const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength)

/** The parts to write one after another. They share the memory of the arrays. */
export function pack(data: object): Uint8Array[] {
  const parts: Uint8Array[] = []
  let offset = 0
  // `this[key]` is the value before `toJSON`, which a Node Buffer has.
  const json = JSON.stringify(data, function (this: Record<string, unknown>, key, value) {
    const array = this[key]
    if (!ArrayBuffer.isView(array)) return value
    const type = (Object.keys(ARRAY_TYPES) as ArrayType[]).find((name) => array instanceof ARRAY_TYPES[name])
    if (!type) throw new TypeError(`Cannot pack the ${array.constructor.name} at "${key}".`)
    const reference = { $array: type, offset, length: (array as Uint8Array).length }
    parts.push(bytesOf(array), new Uint8Array(aligned(array.byteLength) - array.byteLength))
    offset += aligned(array.byteLength)
    return reference
  })
  const text = new TextEncoder().encode(json)
  const header = new Uint8Array(aligned(LENGTH_BYTES + text.length))
  new DataView(header.buffer).setUint32(0, text.length, true)
  header.set(text, LENGTH_BYTES)
  return [header, ...parts]
}

/** Each array gets a buffer of its own, so that it can be transferred to a worker without the rest. */
export function unpack<Data>(buffer: ArrayBuffer): Data {
  const textLength = new DataView(buffer).getUint32(0, true)
  const first = aligned(LENGTH_BYTES + textLength)
  return JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, LENGTH_BYTES, textLength)), (_key, value) =>
    value?.$array
      ? new ARRAY_TYPES[value.$array as ArrayType](buffer, first + value.offset, value.length).slice()
      : value,
  )
}
