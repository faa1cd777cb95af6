import { InputError } from '../../input-error.ts'
import { decodeText } from '../../text/decode.ts'
import { formatCount } from '../../text/format.ts'
import { quoted } from '../../text/phrases.ts'
import { MESH_LIMITS } from '../limits.ts'

const [LF, CR, SPACE, MINUS, DOT, ZERO, LOWER_E, PLUS] = Buffer.from('\n\r -.0e+')
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))
const LONGEST_WORD = 1024
const MOST_WORDS = 1024

/** Fortran writes D for E, and leaves the letter out where the field is tight: 1.5-3. */
const FORTRAN_REAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([+-]?\d+)|(?<=\.\d*)([+-]\d+))?$/i

/** A finite number, or NaN. */
function parseReal(text: string): number {
  const parts = text.length < LONGEST_WORD && FORTRAN_REAL.exec(text)
  const value = parts ? Number(`${parts[1]}e${parts[2] ?? parts[3] ?? 0}`) : NaN
  return Number.isFinite(value) ? value : NaN
}

/** Where numbers come from, so that one reader serves the text and the binary form of its format. */
export interface Numbers {
  int(): number
  /** A whole number as wide as the writer's `size_t`. */
  size(): number
  real(): number
}

/** Reads words, numbers and lines straight from bytes. Lines may end in LF, CRLF or CR. */
export class Scanner implements Numbers {
  readonly bytes: Buffer
  position = 0
  /** Lines mean nothing in binary data, so faults are then placed by byte. */
  isBinary = false
  private readonly comment: number
  private readonly file?: string
  /** Where the last word or line began, which is where a fault is placed. */
  mark = 0

  /** `comment` starts a comment that runs to the end of the line. `file` names a companion file in messages. */
  constructor(bytes: Buffer, options: { comment?: string; file?: string } = {}) {
    this.bytes = bytes
    this.comment = options.comment?.charCodeAt(0) ?? -1
    this.file = options.file
  }

  /** Moves to the next word, if there is one. */
  hasMore(): boolean {
    const { bytes } = this
    for (;;) {
      let at = this.position
      while (at < bytes.length && bytes[at] <= SPACE) at++
      this.position = at
      if (at >= bytes.length) return false
      if (bytes[at] !== this.comment) return true
      this.skipLine()
    }
  }

  private hasMoreOnLine(): boolean {
    const { bytes } = this
    for (; this.position < bytes.length; this.position++) {
      const byte = bytes[this.position]
      if (byte === LF || byte === CR || byte === this.comment) return false
      if (byte > SPACE) return true
    }
    return false
  }

  /** The next word, or '' at the end of the file. */
  word(): string {
    this.hasMore()
    this.mark = this.position
    while (this.position - this.mark < LONGEST_WORD && !this.endsWord(this.position)) this.position++
    return this.text(this.mark, this.position)
  }

  /** The words of the next line that has any. */
  wordsOnLine(): string[] {
    if (!this.hasMore()) throw this.unexpected('another line', '')
    const words = []
    while (this.hasMoreOnLine() && words.length < MOST_WORDS) words.push(this.word())
    this.skipLine()
    return words
  }

  peekLine(): string[] {
    const { position } = this
    const words = this.wordsOnLine()
    this.position = position
    return words
  }

  /** The next word in lower case, without moving. */
  peek(): string {
    const { position } = this
    const word = this.word()
    this.position = position
    return word.toLowerCase()
  }

  /** Passes the next word if it is this one, in any letter case. */
  accept(word: string): boolean {
    return this.peek() === word.toLowerCase() && this.word() !== ''
  }

  expect(word: string): void {
    if (!this.accept(word)) throw this.unexpected(word, this.word())
  }

  /** The rest of the line, without its end. */
  line(): string {
    this.mark = this.position
    const end = this.skipLine()
    if (end - this.mark > MESH_LIMITS.lineBytes)
      throw this.fault(`the line is past the limit of ${formatCount(MESH_LIMITS.lineBytes)} bytes.`)
    return this.text(this.mark, end)
  }

  /** Moves to the start of the next line, and returns where this one ended. */
  skipLine(): number {
    const { bytes } = this
    let end = this.position
    while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++
    this.position = Math.min(bytes.length, end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1))
    return end
  }

  int(): number {
    const { bytes } = this
    let at = this.position
    while (at < bytes.length && bytes[at] <= SPACE) at++
    const start = at
    let value = 0
    for (let digit; at < bytes.length && (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) value = 10 * value + digit
    if (at > start && at - start < 16 && this.endsWord(at)) {
      this.mark = start
      this.position = at
      return value
    }
    return this.wholeNumber(this.word())
  }

  size(): number {
    return this.int()
  }

  /** Correctly rounded: the quick way is taken only where the digits and the power of ten are both exact. */
  real(): number {
    const { bytes } = this
    this.hasMore()
    let at = this.position
    const sign = bytes[at] === MINUS ? -1 : 1
    if (sign < 0) at++
    const start = at
    let digits = 0
    let dot = -1
    for (; at < bytes.length; at++) {
      const digit = bytes[at] - ZERO
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit
      else if (bytes[at] === DOT && dot < 0) dot = at
      else break
    }
    let isPlain = at - start > (dot < 0 ? 0 : 1)
    let power = dot < 0 ? 0 : dot + 1 - at
    if ((bytes[at] | 0x20) === LOWER_E) {
      const direction = bytes[++at] === MINUS ? -1 : 1
      if (direction < 0 || bytes[at] === PLUS) at++
      let exponent = 0
      isPlain &&= !this.endsWord(at)
      for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) exponent = 10 * exponent + bytes[at] - ZERO
      power += direction * exponent
    }
    if (!isPlain || !(Math.abs(power) < 200 && at - start < 100) || !this.endsWord(at)) return this.number(this.word())
    this.mark = this.position
    this.position = at
    if (digits > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length)
      return sign * Number(bytes.toString('latin1', start, at))
    return sign * (power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power])
  }

  /** The value of a field of the last word or line. */
  number(text: string): number {
    const value = parseReal(text)
    if (Number.isNaN(value)) throw this.unexpected('a number', text)
    return value
  }

  wholeNumber(text: string): number {
    const value = /^\d+$/.test(text) ? Number(text) : parseReal(text)
    if (!Number.isSafeInteger(value)) throw this.unexpected('a whole number', text)
    return value
  }

  skipWords(count: number): void {
    for (let word = 0; word < count; word++) {
      if (!this.hasMore()) throw this.unexpected('a value', '')
      while (!this.endsWord(this.position)) this.position++
    }
  }

  /** Passes a count from a header, if the rest of the file can hold that many things of at least `bytesEach`. */
  claim(count: number, what: string, bytesEach = 2): number {
    if (count < 0) throw this.fault(`the number of ${what} is negative.`)
    if (count * bytesEach > this.bytes.length - this.position + 1)
      throw this.fault(`${formatCount(count)} ${what} are announced, more than the file holds. Is it cut short?`)
    return count
  }

  /** Reads a count and checks it as `claim` does. */
  count(what: string, bytesEach?: number): number {
    return this.claim(this.int(), what, bytesEach)
  }

  unexpected(wanted: string, found: string): InputError {
    if (found === '' && this.position >= this.bytes.length)
      return this.fault(`the file ends where ${wanted} should be. Is it cut short?`)
    const hint = /^[+-]?\d+,\d/.test(found) ? ' Numbers need a decimal point, and blanks between them.' : ''
    return this.fault(`expected ${wanted}, found ${found === '' ? 'nothing' : quoted(found)}.${hint}`)
  }

  /** An error at the last word or line that was read. */
  fault(cause: string): InputError {
    const { bytes, mark } = this
    let line = 1
    for (let at = 0; at < mark; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) line++
    const place = this.isBinary ? `Byte ${this.position}` : `Line ${line}`
    return new InputError(`${place}${this.file ? ` of ${this.file}` : ''}: ${cause}`)
  }

  private endsWord(at: number): boolean {
    return at >= this.bytes.length || this.bytes[at] <= SPACE || this.bytes[at] === this.comment
  }

  private text(start: number, end: number): string {
    const text = this.bytes.toString('latin1', start, end)
    return /[\x80-\xff]/.test(text) ? decodeText(this.bytes.subarray(start, end)) : text
  }
}
