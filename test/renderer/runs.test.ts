import { describe, expect, test } from 'vitest'
import { effectScope, nextTick, ref } from 'vue'
import { warningsAt } from '../../src/main/protocol/verdicts.ts'
import { addressIn } from '../../src/renderer/run/addresses.ts'
import { describeOutcome } from '../../src/renderer/run/verdict.ts'
import { searchRuns, sortRuns } from '../../src/renderer/runs/run-order.ts'
import { useLoaded } from '../../src/renderer/stores/loaded.ts'

test.each([
  ['accurate', 'good', 'Accurate'],
  ['warnings', 'warn', 'See the warnings'],
  ['rough', 'warn', 'Rough'],
  ['tolerance-not-met', 'warn', 'Tolerance not met'],
  ['not-reliable', 'bad', 'Not reliable'],
])("the window announces a run's own verdict, %s", (verdict, tone, label) => {
  const run = { name: 'Duct', status: 'done', worstExpectedError: 1e-4, warningCount: 1, verdict }
  expect(describeOutcome(run)).toEqual({ tone, text: expect.stringContaining(label) })
})

describe('a sweep', () => {
  const step = (...warnings) => ({ warnings })
  const run = {
    run: 'r',
    results: [
      { steps: [step('Coarse.'), step()], warnings: ['Not met.'] },
      { steps: [step('Quiet.')], warnings: [] },
      { steps: [] },
    ],
    mesh: { warnings: ['Two pieces.'] },
  }

  test('shows its latest step, or the nearest to the one that is asked for', () => {
    expect(addressIn(run, {})).toEqual({ run: 'r', result: 1, step: 0 })
    expect(addressIn(run, { result: 0, step: 5 })).toEqual({ run: 'r', result: 0, step: 1 })
    expect(addressIn({ ...run, results: [] }, {})).toBeUndefined()
  })

  test('gives each step its own warnings and those of the mesh', () => {
    expect(warningsAt(run, { result: 0, step: 0 })).toEqual(['Coarse.', 'Two pieces.'])
    expect(warningsAt(run, { result: 0, step: 1 })).toEqual(['Not met.', 'Two pieces.'])
    expect(warningsAt(run, { result: 1, step: 0 })).toEqual(['Quiet.', 'Two pieces.'])
  })
})

describe('the list of runs', () => {
  const runs = [
    { run: 'a', name: 'Duct 10', notes: 'Schalldämpfer', worstExpectedError: 0.1 },
    { run: 'b', name: 'Room', notes: '' },
    { run: 'c', name: 'Duct 9', notes: '', worstExpectedError: 0.02 },
  ]
  const ids = (list) => list.map(({ run }) => run).join('')

  test('is searched by every word, in names and notes, without regard to accents', () => {
    expect(['duct', 'DAMPF duct', ''].map((words) => ids(searchRuns(runs, words)))).toEqual(['ac', 'a', 'abc'])
  })

  test('sorts numbers in names by value, and missing figures last', () => {
    expect(ids(sortRuns(runs, { by: 'Name', descending: false }))).toBe('cab')
    expect(ids(sortRuns(runs, { by: 'Expected error', descending: false }))).toBe('cab')
    expect(ids(sortRuns(runs, { by: 'Expected error', descending: true }))).toBe('acb')
  })
})

describe('loading', () => {
  function start(options) {
    const key = ref(1)
    const answers = new Map()
    const load = (asked) => new Promise((resolve) => answers.set(asked, () => resolve(asked)))
    const loaded = effectScope().run(() => useLoaded(() => key.value, load, options))
    const ask = (next) => ((key.value = next), nextTick())
    const answer = (asked) => (answers.get(asked)(), new Promise((resolve) => setTimeout(resolve)))
    return { loaded, answers, ask, answer }
  }

  test('never lets a late answer replace a newer one', async () => {
    const { loaded, ask, answer } = start({})
    await ask(2)
    await answer(2)
    await answer(1)
    expect(loaded.data.value).toBe(2)
  })

  test('can finish what it began, and then skip to the newest', async () => {
    const { loaded, answers, ask, answer } = start({ finish: true })
    await ask(2)
    await ask(3)
    await answer(1)
    expect(loaded.data.value).toBe(1)
    await answer(3)
    expect(loaded.data.value).toBe(3)
    expect([...answers.keys()]).toEqual([1, 3])
  })
})
