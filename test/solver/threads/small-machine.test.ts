import { expect, test, vi } from 'vitest'
import { Heap } from '../../../src/solver/threads/heap.ts'
import { planeWave, solve } from '../study/support.ts'

const MEMORY = 2 ** 29
vi.mock('node:os', async (original) => ({ ...(await original()), totalmem: () => 2 ** 29 }))

test('a machine with less memory than a whole heap asks for less, and still solves', async () => {
  expect(new Heap().buffer.byteLength).toBeLessThan(MEMORY)
  const { errors } = await solve(planeWave(2, 8, 4, 4), { threads: 2 })
  expect(errors.l2u).toBeLessThan(1e-5)
})
