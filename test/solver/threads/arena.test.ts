import { expect, test } from 'vitest'
import { load, reserveStore, save } from '../../../src/solver/linalg/block-store.ts'
import { Workspace } from '../../../src/solver/linalg/dense/workspace.ts'
import { Arena } from '../../../src/solver/threads/arena.ts'

test('released memory is handed out again, and what came before is left alone', () => {
  const arena = new Arena()
  const kept = arena.copyOf(Float64Array.of(1, 2, 3))
  const release = arena.mark()
  const first = arena.reserve(Float64Array, 100).fill(7)
  release()
  const second = arena.zeros(Float64Array, 100)
  expect([second.buffer === first.buffer, second.byteOffset, second[5]]).toEqual([true, first.byteOffset, 0])
  expect([...kept]).toEqual([1, 2, 3])
})

test('a store of 3 GiB has no buffer of 2 GiB, and keeps a block that lies across the end of a bank', () => {
  const store = reserveStore(new Arena(), 3 * 2 ** 27)
  expect(Math.max(...store.map((bank) => bank.buffer.byteLength))).toBeLessThan(2 ** 31)

  const workspace = new Workspace()
  const block = workspace.tabulate(400, 400, (row, col) => row - col / 512)
  const wanted = workspace.numbers.slice(block.at, block.at + block.length)
  const addresses = Array.from({ length: 8 }, (_, index) => 2 ** 25 - (8 - index) * block.length)
  for (const address of addresses) save(workspace, block, store, address)
  for (const address of addresses) {
    workspace.clear(block.at, block.length)
    load(workspace, block, store, address)
    expect(wanted.every((value, at) => value === workspace.numbers[block.at + at])).toBe(true)
  }
})

test('one array of 2 GiB is refused', () => {
  expect(() => new Arena().reserve(Float64Array, 2 ** 28)).toThrow(/larger than one buffer/)
})
