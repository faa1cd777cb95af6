import type { Case } from '../../solver/problem/case.ts'

/** Such as P3 beside two others. */
export function freshName(letter: string, taken: object = {}): string {
  let number = Object.keys(taken).length + 1
  while (`${letter}${number}` in taken) number++
  return `${letter}${number}`
}

export const nextProbeName = ({ probes }: Case): string => freshName('P', probes)
