import { expect, test } from 'vitest'
import { Transport } from '../../../src/renderer/api/transport.ts'

function bytesFrom(type: 'bytes' | undefined, length: number) {
  const body = new ReadableStream({
    type,
    start(controller) {
      for (const piece of [[1, 2], [3], [4, 5]]) controller.enqueue(Uint8Array.from(piece))
      controller.close()
    },
  })
  return new Transport(async () => new Response(body, { headers: { 'content-length': String(length) } })).bytes('')
}

test.each(['bytes', undefined] as const)('pieces are joined, from a stream of type %s', async (type) => {
  expect(new Uint8Array(await bytesFrom(type, 5))).toEqual(Uint8Array.of(1, 2, 3, 4, 5))
})

test('a body that ends early is an error, not a field padded with zeros', async () => {
  await expect(bytesFrom('bytes', 8)).rejects.toThrow('did not arrive whole')
})
