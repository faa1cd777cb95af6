import { expect, test } from 'vitest'
import { parseDecimal } from '../../../src/solver/text/decimal.ts'
import { fileNameOf } from '../../../src/solver/text/file-name.ts'
import { nearestName } from '../../../src/solver/text/nearest.ts'
import { listed, quoted } from '../../../src/solver/text/phrases.ts'

test('a decimal is the whole text', () => {
  expect(['1.5D+02', ' -.5e1 ', '−2.', '+3'].map(parseDecimal)).toEqual([150, -5, -2, 3])
  expect(['', '0x10', '1,5', '1.5-3', 'Infinity', '2 m'].map(parseDecimal)).toEqual(Array(6).fill(undefined))
})

test.each([
  ['INLTE', 'inlet'],
  ['out', 'outlet'],
  ['wall_1', 'wall1'],
  ['floor', undefined],
  ['q', undefined],
])('the name nearest to %s is %s', (word, nearest) => {
  expect(nearestName(word, ['x', 'inlet', 'outlet', 'wall1', 'wall2'])).toBe(nearest)
})

test("a user's text is quoted on one short line", () => {
  expect(quoted('a\nb\x1b')).toBe('"a\\u000ab\\u001b"')
  expect(quoted('a'.repeat(1000))).toHaveLength(63)
  expect(listed(['a', 'b', 'c'], 'or')).toBe('a, b or c')
})

test.each([
  ['Muffler: 2/3 "full"?', 'Muffler-2-3-full'],
  ['../Entrée.', 'Entrée'],
  ['...', 'untitled'],
  ['a'.repeat(300), 'a'.repeat(60)],
])('the name %j makes the file name %s', (name, stem) => {
  expect(fileNameOf(name)).toBe(stem)
})
