import { rounded } from './format.ts'

const MAX_QUOTED = 60

/** `a, b or c` */
export function listed(words: readonly string[], conjunction: 'and' | 'or'): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`
}

/** A user's text, made fit for a one-line message: cut short, and with control characters spelled out. */
export function printable(text: string): string {
  const short = text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text
  return short.replace(/\p{C}/gu, (character) => `\\u${character.codePointAt(0)!.toString(16).padStart(4, '0')}`)
}

export function quoted(text: string): string {
  return `"${printable(text)}"`
}

/** Point number `index` of a list with dim numbers each. */
export const placeOf = (points: ArrayLike<number>, dim: number, index: number): string =>
  `(${Array.from({ length: dim }, (_, axis) => rounded(points[dim * index + axis], 6)).join(', ')})`
