import fc from 'fast-check'
import { expect, test } from 'vitest'
import { loneThread } from '../../../../src/solver/threads/thread.ts'
import { packRecord } from '../../../../src/solver/runtime/record.ts'
import { range } from '../../mesh/support.ts'

const SIZE = 9
const CUT_OFF = 2 ** 29
const { workspace } = loneThread()

test('the nodes cut off from the sinks are one side of a minimum cut', () => {
  const node = fc.nat(SIZE - 1)
  const pairs = fc.array(fc.tuple(node, node), { maxLength: 25, size: 'max' })
  const supplies = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: SIZE, maxLength: SIZE })
  const property = fc.property(pairs, supplies, (candidates, supply) => {
    const [heads, excess, heights, queue] = [4, 1, 1, 1].map((each) => workspace.zeros(Int32Array, each * SIZE))
    const network = { size: SIZE, heads, room: workspace.zeros(Uint8Array, 4 * SIZE), excess, heights, queue }
    network.heads.set(range(4 * SIZE).map((arc) => arc >> 2))
    network.excess.set(supply)
    const degrees = Array(SIZE).fill(0)
    const addArc = (tail, head) => {
      network.heads[4 * tail + degrees[tail]] = head
      network.room[4 * tail + degrees[tail]++] = 1
    }
    const edges = []
    for (const [a, b] of candidates) {
      if (a === b || degrees[a] === 4 || degrees[b] === 4) continue
      edges.push([a, b])
      addArc(a, b)
      addArc(b, a)
    }
    workspace.wasm.maximiseFlow(packRecord(workspace, 'Network', network))

    const capacity = (isSourceSide) =>
      edges.filter(([a, b]) => isSourceSide(a) !== isSourceSide(b)).length +
      supply.reduce((sum, units, at) => sum + Math.max(0, isSourceSide(at) ? -units : units), 0)
    const least = Math.min(...range(2 ** SIZE).map((set) => capacity((at) => (set >> at) % 2 === 1)))
    expect(capacity((at) => network.heights[at] === CUT_OFF)).toBe(least)
  })
  fc.assert(property, { seed: 1, numRuns: 500 })
})
