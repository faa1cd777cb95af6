import { expect, test } from 'vitest'
import { decodeText, utf16Encoding } from '../../../src/solver/text/decode.ts'

const text = 'name: Entrée – 5 €\r\nwavenumber: 8\n'
const little = (words) => Buffer.from(words, 'utf16le')

test.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
  ['UTF-16LE', little(text)],
  ['UTF-16LE with a mark', little(`\ufeff${text}`)],
  ['UTF-16BE', little(text).swap16()],
  ['UTF-16BE with a mark', little(`\ufeff${text}`).swap16()],
  ['Windows-1252', Buffer.from(text.replace('–', '\x96').replace('€', '\x80'), 'latin1')],
])('%s gives the same text', (_, bytes) => {
  expect(decodeText(bytes)).toBe(text)
})

test('a stray byte does not garble UTF-8, nor a chance pair of bytes Windows-1252', () => {
  expect(decodeText(Buffer.concat([Buffer.from('Gaë ', 'latin1'), Buffer.from(text)]))).toBe(`Gaë ${text}`)
  expect(decodeText(Buffer.from('«CAFÉ» fermé', 'latin1'))).toBe('«CAFÉ» fermé')
})

test('an empty file is empty text', () => {
  expect(decodeText(new Uint8Array())).toBe('')
})

test('binary data is not taken for UTF-16', () => {
  expect(utf16Encoding(new Uint8Array(Int32Array.of(1, 2, 3, 4).buffer))).toBeUndefined()
})
