import { expect, test } from 'vitest'
import { reserveStore } from '../../../src/solver/sparse/block-store.ts'
import { Arena } from '../../../src/solver/threads/arena.ts'
import { Heap } from '../../../src/solver/threads/heap.ts'

const newArena = (onChunk = () => {}) => new Arena(new Heap(), onChunk)

test('released memory is handed out again, and what came before is left alone', () => {
  const arena = newArena()
  const kept = arena.copyOf(Float64Array.of(1, 2, 3))
  const release = arena.mark()
  const first = arena.reserve(Float64Array, 100).fill(7)
  release()
  const second = arena.zeros(Float64Array, 100)
  expect([second.buffer === first.buffer, second.byteOffset, second[5]]).toEqual([true, first.byteOffset, 0])
  expect([...kept]).toEqual([1, 2, 3])
})

test('a store of 5 GiB has no buffer of 2 GiB, and each bank has room for a block that starts at its end', () => {
  const buffers = []
  const arena = newArena((chunk) => buffers.push(chunk))
  buffers.push(arena.heap.buffer)
  const { bankLength, bankAddresses } = reserveStore(arena, 5 * 2 ** 27)
  expect(Math.max(...buffers.map(({ byteLength }) => byteLength))).toBeLessThan(2 ** 31)
  expect(bankAddresses.length * bankLength).toBeGreaterThanOrEqual(5 * 2 ** 27)

  // The largest block is the panel's factor of a varying tetrahedron at order 8: 660 rows, complex.
  const bytes = 8 * (bankLength + 660 * 664)
  const whole = [...bankAddresses].slice(0, -1).sort((a, b) => a - b)
  whole.forEach((address, bank) => {
    expect((address % 2 ** 31) + bytes).toBeLessThanOrEqual(buffers[Math.floor(address / 2 ** 31)].byteLength)
    if (bank > 0) expect(address - whole[bank - 1]).toBeGreaterThanOrEqual(bytes)
  })
})

test('one array of 2 GiB is refused', () => {
  expect(() => newArena().reserve(Float64Array, 2 ** 28)).toThrow(/larger than one buffer/)
})
