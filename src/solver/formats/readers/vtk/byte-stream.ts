import { InputError } from '../../../input-error.ts'

/** Gives the next so many bytes of an array's binary data. */
export type ByteStream = (count: number) => Buffer

const DIGITS = new Int8Array(256).fill(-1)
Buffer.from('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/').forEach(
  (code, digit) => (DIGITS[code] = digit),
)
const [PADDING, SPACE] = Buffer.from('= ')

const cutShort = (): InputError => new InputError('its data is damaged or cut short.')

export function rawStream(bytes: Buffer, start: number): ByteStream {
  let at = start
  return (count) => {
    if (at + count > bytes.length) throw cutShort()
    return bytes.subarray(at, (at += count))
  }
}

/** Some writers encode an array's header apart from its data, so padding may come in the middle. */
export function base64Stream(bytes: Buffer, start: number): ByteStream {
  let at = start
  let held = 0
  let heldBits = 0
  return (count) => {
    if (at + count > bytes.length) throw cutShort()
    const out = Buffer.alloc(count)
    for (let filled = 0; filled < count;) {
      if (at >= bytes.length) throw cutShort()
      const code = bytes[at++]
      if (DIGITS[code] >= 0) {
        held = (held << 6) | DIGITS[code]
        heldBits += 6
        if (heldBits >= 8) out[filled++] = held >> (heldBits -= 8)
      } else if (code === PADDING) heldBits = 0
      else if (code > SPACE) throw cutShort()
    }
    return out
  }
}
