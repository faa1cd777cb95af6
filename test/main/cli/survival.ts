import fc from 'fast-check'
import { expect } from 'vitest'
import { Store } from '../../../src/main/store/store.ts'
import { PLANE_WAVE } from '../support.ts'

/** A smooth wave, since at a corner the loop soon ends at the floor on cell size. */
export const ENDLESS = {
  ...PLANE_WAVE,
  order: 2,
  exact: 'exp(i*k*(0.8*x + 0.6*y))',
  adapt: { steps: 10_000, fraction: 0.03 },
}

/** In milliseconds, and the same at every run. */
export const seededDelays = (count: number, max: number) =>
  fc.sample(fc.integer({ min: 0, max }), { seed: 20_240_607, numRuns: count, unbiased: true })

export function expectEveryStepWhole(database: string, run: string) {
  const store = new Store(database)
  expect(store.db.pragma('integrity_check', { simple: true })).toBe('ok')
  store.run(run).results[0].steps.forEach(({ unknowns }, step) => {
    expect(store.steps.load({ run, step }).field.coefficients).toHaveLength(2 * unknowns)
  })
  store.close()
}
