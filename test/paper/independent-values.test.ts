// The values are from a separate implementation in NumPy. At the singular corner they depend on the quadrature.
import { expect, test } from 'vitest'
import { solveTrial } from '../../src/main/verify/trial.ts'
import rows from './independent-values.json'

test.each<any>(rows)(
  '$name agrees with an independent implementation',
  async ({ tolerance, case: changes, expect: wanted }) => {
    // The case replaces every setting of the example, and finds its mesh beside it.
    const { steps } = await solveTrial({ label: '', example: 'paper-1-plane-wave', changes }, 1)
    const [{ cells, unknowns, functional, estimate, errors, probes }] = steps
    expect({ cells, unknowns }).toEqual({ cells: wanted.cells, unknowns: wanted.unknowns })
    for (const [name, found] of Object.entries({ functional, estimate, ...errors }))
      expect(Math.abs(found / (wanted[name] ?? wanted.errors[name]) - 1), name).toBeLessThan(tolerance)
    const { re, im } = wanted.probe
    expect(Math.hypot(probes.a.re - re, probes.a.im - im) / Math.hypot(re, im)).toBeLessThan(tolerance / 10)
  },
)
