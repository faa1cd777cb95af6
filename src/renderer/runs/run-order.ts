import type { RunSummary } from '../../main/protocol/records.ts'

export const SORT_KEYS = {
  Name: (run) => run.name,
  Status: (run) => run.status,
  'Expected error': ({ worstExpectedError: error, worstShapeError = 0 }) =>
    error === undefined ? undefined : Math.max(error, worstShapeError),
  Frequency: (run) => run.last?.frequency,
  Order: (run) => run.last?.order,
  Unknowns: (run) => run.last?.unknowns,
  Created: (run) => run.created,
} satisfies Record<string, (run: RunSummary) => string | number | undefined>

export interface Order {
  by: keyof typeof SORT_KEYS
  descending: boolean
}

const collator = new Intl.Collator(undefined, { numeric: true })
const simplify = (text: string): string => text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()

/** The runs that hold every word of `search` in their name, notes, status or id, whatever the case and accents. */
export function searchRuns(runs: RunSummary[], search: string): RunSummary[] {
  const words = simplify(search).split(/\s+/)
  return runs.filter(({ run, name, notes, status, dim }) => {
    const text = simplify(`${name} ${notes} ${status} ${dim}D`)
    return words.every((word) => text.includes(word) || word === run)
  })
}

/** Runs that lack the figure come last in either direction. */
export function sortRuns(runs: RunSummary[], { by, descending }: Order): RunSummary[] {
  return runs.toSorted((first, second) => {
    const [a, b] = [SORT_KEYS[by](first), SORT_KEYS[by](second)]
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined)
    const order = typeof a === 'number' ? a - Number(b) : collator.compare(a, String(b))
    return descending ? -order : order
  })
}
