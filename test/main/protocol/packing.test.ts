import { expect, test } from 'vitest'
import { pack, unpack } from '../../../src/main/protocol/packing.ts'

const roundTrip = async (data: object) => unpack(await new Blob(pack(data)).arrayBuffer())

test('data comes back the same, whatever the lengths of its names and arrays', async () => {
  const data = {
    name: 'entrée "1"',
    odd: Uint8Array.of(1, 2, 3),
    groups: [{ cells: Uint32Array.of(7, 2 ** 32 - 1, 0) }, { cells: new Uint32Array() }],
    part: Float64Array.of(1, -0, Math.PI, NaN, 5).subarray(1, 4),
  }
  expect(await roundTrip(data)).toEqual(data)
})

test('a Node buffer is packed as bytes, not as its JSON', async () => {
  expect(await roundTrip({ bytes: Buffer.from('ab') })).toEqual({ bytes: Uint8Array.of(97, 98) })
})

test('an array type that could not be read back is refused', () => {
  expect(() => pack({ values: new Float32Array(1) })).toThrow('Float32Array')
})
