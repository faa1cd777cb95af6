import { isDeepStrictEqual } from 'node:util'
import { l2Difference } from '../../solver/post/difference.ts'
import { formatNumber } from '../../solver/text/format.ts'
import type { Comparison, StepAddress } from '../protocol/records.ts'
import type { Store } from '../store/store.ts'

export function compareSteps(store: Store, first: StepAddress, second: StepAddress): Comparison {
  const [a, b] = [first, second].map((address) => {
    const { name: _name, description: _description, ...settings } = store.runs.header(address.run).case
    const { run, result, step } = store.steps.find(address)
    const { frequency } = store.steps.results(run)[result]
    return { settings, frequency, address: { run, result, step }, field: store.steps.load({ run, result, step }).field }
  })
  const difference = l2Difference(a.field, b.field)
  const overlap = Math.min(difference.overlap.a, difference.overlap.b)
  const warnings: string[] = []
  if (Math.abs(a.frequency / b.frequency - 1) > 1e-9) {
    const digits = formatNumber(a.frequency, 5) === formatNumber(b.frequency, 5) ? 11 : 5
    const both = [a, b].map(({ frequency }) => formatNumber(frequency, digits)).join(' and ')
    warnings.push(`The fields are at different frequencies, ${both} Hz.`)
  }
  if (overlap < 0.99)
    warnings.push(
      `The difference covers only where the meshes overlap, which is ${Math.floor(100 * overlap)}% of the larger.`,
    )
  return { a: a.address, b: b.address, ...difference, settings: differences(a.settings, b.settings), warnings }
}

const isMapping = (value: unknown): value is Record<string, unknown> | undefined =>
  value === undefined || (typeof value === 'object' && !Array.isArray(value))

function differences(a: unknown, b: unknown, path: string[] = []): Comparison['settings'] {
  if (isDeepStrictEqual(a, b)) return []
  if (!isMapping(a) || !isMapping(b)) return [{ key: path.join('.'), a, b }]
  return Object.keys({ ...a, ...b }).flatMap((key) => differences(a?.[key], b?.[key], [...path, key]))
}
