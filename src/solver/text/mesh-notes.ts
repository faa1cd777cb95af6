// What was done to a mesh without changing the model. These are listed with the warnings, but cast no doubt on an answer.
// Saved runs hold them as text, so they are known by their words, and the patterns must go on matching released ones.
import { formatPlural } from './format.ts'

export const splitNote = (elements: number, dim: number): string =>
  `Split ${formatPlural(elements, 'element')} into ${dim === 2 ? 'triangles' : 'tetrahedra'}.`

export const mergedNote = (nodes: number): string => `Merged ${formatPlural(nodes, 'coincident node')}.`

/** The end of a warning about inverted cells. */
export const MENDED_INSIDE = 'Mended inside the mesh, so the walls keep their shape.'

export const isMereNote = (warning: string): boolean =>
  /^(Split [\d,]+ elements? into \w+|Merged [\d,]+ coincident nodes?)\.$/.test(warning) ||
  warning.endsWith(MENDED_INSIDE)
