import { distance } from 'fastest-levenshtein'

/** The name that `word` is most likely a slip for, if any is close. Letter case is ignored. */
export function nearestName(word: string, names: Iterable<string>): string | undefined {
  const typed = word.toLowerCase()
  let nearest: string | undefined
  let fewest = Math.max(1, Math.floor(0.4 * typed.length)) + 1
  for (const name of names) {
    const edits = editsBetween(typed, name.toLowerCase())
    if (edits < fewest) [nearest, fewest] = [name, edits]
  }
  return nearest
}

function editsBetween(typed: string, name: string): number {
  const edits = distance(typed, name)
  // Two swapped letters are one slip, and so is a word cut short or run on.
  const swapped = edits === 2 && [...typed].toSorted().join('') === [...name].toSorted().join('')
  const sameStart = Math.min(typed.length, name.length) >= 3 && (name.startsWith(typed) || typed.startsWith(name))
  if (swapped) return 1
  if (sameStart) return Math.min(edits, 1.5)
  return edits < Math.max(typed.length, name.length) ? edits : Infinity
}
