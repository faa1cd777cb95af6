import { describe, expect, test } from 'vitest'
import { example, solveAll } from './support.ts'
import { CHAMBER, ORDER_TRIALS, validate, VALIDATIONS } from './validations.ts'

function expectHonest({ solved, deviations }) {
  const ratio = deviations.field / solved.figures.expectedError
  expect(ratio, `true over expected error at ${solved.frequency} Hz`).toBeGreaterThan(0.1)
  expect(ratio, `true over expected error at ${solved.frequency} Hz`).toBeLessThan(3)
}

test.each(Object.values(VALIDATIONS))('$title is within $limit, and knows its error', async (validation) => {
  for (const outcome of await validate(validation)) {
    for (const [name, deviation] of Object.entries(outcome.deviations))
      expect(deviation, `${name} at ${outcome.solved.frequency} Hz`).toBeLessThan(validation.limit)
    expectHonest(outcome)
    expect(Math.abs(outcome.solved.figures.power!.imbalance)).toBeLessThan(validation.limit)
    expect(outcome.solved.figures.warnings).toEqual([])
  }
})

describe('at too low an order, the expected error says so', () => {
  test.each(ORDER_TRIALS)('$validation.title', async ({ validation, orders, frequency }) => {
    const [outcome] = await validate(validation, {
      order: orders[0],
      adapt: undefined,
      ...(frequency && { frequency }),
    })
    expectHonest(outcome)
    expect(outcome.solved.figures.expectedError).toBeGreaterThan(validation.limit)
  })
})

test('the chamber is within 0.05 dB when only a tolerance is asked for', async () => {
  const results = await solveAll(example('expansion-chamber', { frequency: CHAMBER.hertz }))
  expect(results).toHaveLength(CHAMBER.loss.length)
  results.forEach(({ figures, stop, steps }, at) => {
    expect(Math.abs(figures.transmissionLoss! - CHAMBER.loss[at])).toBeLessThan(0.05)
    expect(stop).toBe('tolerance')
    // Refining the four corners is enough: neither the whole mesh nor the order has to grow.
    expect(figures.order).toBe(steps[0].order)
    expect(figures.cells).toBeLessThan(5 * steps[0].cells)
  })
})

test.each([
  ['muffler', { frequency: 250, order: 3 }],
  ['room', { frequency: 50 }],
])('the %s example solves, and its power balances', async (name, changes) => {
  const [{ figures }] = await solveAll(example(name, changes))
  expect(figures.warnings).toEqual([])
  expect(figures.power!.leaving).toBeGreaterThan(0)
  expect(Math.abs(figures.power!.imbalance)).toBeLessThan(3 * figures.expectedError)
})
