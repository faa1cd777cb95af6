import { expect, test } from 'vitest'
import { Team } from '../../../src/solver/threads/team.ts'

test('a closed team’s memory serves the next team, and only that one', async () => {
  const first = await Team.start(2)
  await first.close()
  await first.close()
  const [second, third] = [await Team.start(1), await Team.start(1)]
  await Promise.all([second.close(), third.close()])
  const isReused = ({ arena }) => arena.heap.memory === first.arena.heap.memory
  expect([second, third].map(isReused)).toEqual([true, false])
})
