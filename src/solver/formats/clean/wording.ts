import { formatCount } from '../../text/format.ts'

const MOST_LISTED = 6

export function firstFew(items: readonly string[]): string {
  const more = items.length - MOST_LISTED
  return items.slice(0, MOST_LISTED).join(', ') + (more > 0 ? ` and ${formatCount(more)} more` : '')
}
