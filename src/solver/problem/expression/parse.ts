import jsep from 'jsep'
import type { Complex } from '../../complex.ts'
import { parseDecimal, UNSIGNED_DECIMAL } from '../../text/decimal.ts'
import { formatPlural } from '../../text/format.ts'
import { nearestName } from '../../text/nearest.ts'
import { printable, quoted } from '../../text/phrases.ts'
import { FUNCTIONS, isOneOf, NAMES, SYNONYMS, UNARY } from './language.ts'
import type { Arithmetic, FunctionName, Name } from './language.ts'
import { ValueError } from './value-error.ts'

const MAX_LENGTH = 20_000
const MAX_NESTING = 100

/** `at` is the term's offset in the text. */
export type Term =
  | { type: 'number'; value: Complex }
  | { type: 'name'; name: Name; at: number }
  | { type: 'call'; name: FunctionName; operands: Term[]; at: number }
  | { type: 'BinaryExpression'; operator: Arithmetic; left: Term; right: Term }

/** The part of jsep's parser class that is used here. Its typings leave the class out. */
interface Scanner {
  index: number
  readonly expr: string
  readonly char: string
  gobbleSpaces(): void
  gobbleExpression(): Term
  gobbleToken(): Term
  gobbleArguments(closingCode: number): Term[]
  throwError(message: string): never
}
const { Jsep } = jsep as unknown as { Jsep: new (text: string) => Scanner }

const NUMBER = new RegExp(UNSIGNED_DECIMAL, 'y')
const IMAGINARY_SUFFIX = /[ij](?![\p{L}\d_])/iuy
const WORD = /[\p{L}_][\p{L}\d_]*/uy
const POWER = /\^|\*\*/y
const MINUS_ONE: Term = { type: 'number', value: { re: -1, im: 0 } }

/** jsep orders sums and products and splits arguments. The operands, with their signs and powers, are not JavaScript's. */
class Parser extends Jsep {
  private readonly place: string
  private nesting = 0

  constructor(text: string, place: string) {
    // One character for one, so that columns hold.
    super(text.replace(/[−–]/g, '-').replace(/[×·⋅]/g, '*').replace(/\s/g, ' '))
    this.place = place
  }

  whole(): Term {
    const term = this.gobbleExpression()
    if (this.char === ',') this.refuseComma()
    if (this.char) this.fail('a ")" that closes nothing')
    return term
  }

  override gobbleToken(): Term {
    this.gobbleSpaces()
    if (++this.nesting > MAX_NESTING) this.fail(`more than ${MAX_NESTING} levels of nesting`)
    const term = this.char === '-' || this.char === '+' ? this.signed() : this.power()
    this.nesting--
    return term
  }

  /** All that is left for jsep to find is a list of arguments that is cut short or has a gap. */
  override throwError(message: string): never {
    if (message === 'Expected )') this.fail('a ")" missing')
    this.fail('an argument missing', this.index - 1)
  }

  private signed(): Term {
    const sign = this.expr[this.index++]
    const right = this.gobbleToken()
    return sign === '+' ? right : { type: 'BinaryExpression', operator: '*', left: MINUS_ONE, right }
  }

  private power(): Term {
    const base = this.number() ?? this.named() ?? this.bracketed() ?? this.refuseOperand()
    this.gobbleSpaces()
    const at = this.index
    if (this.take(POWER)) return { type: 'call', name: 'pow', operands: [base, this.gobbleToken()], at }
    if (!'+-*/,)'.includes(this.char)) this.refuseOperator()
    return base
  }

  private number(): Term | undefined {
    const at = this.index
    const digits = this.take(NUMBER)
    if (!digits) return undefined
    const size = parseDecimal(digits)!
    if (size === Infinity) this.fail('a number that is too large', at)
    return { type: 'number', value: this.take(IMAGINARY_SUFFIX) ? { re: 0, im: size } : { re: size, im: 0 } }
  }

  private named(): Term | undefined {
    const at = this.index
    const word = this.take(WORD)
    if (!word) return undefined
    const name = SYNONYMS.get(word.toLowerCase()) ?? word.toLowerCase()
    if (isOneOf(NAMES, name)) return { type: 'name', name, at }
    this.gobbleSpaces()
    const called = this.char === '('
    if (!isOneOf(FUNCTIONS, name)) {
      const nearest = nearestName(name, called ? FUNCTIONS : NAMES) ?? MISTAKEN.get(name)
      const hint = nearest
        ? `did you mean "${nearest}"?`
        : `the choices are ${(called ? FUNCTIONS : NAMES).join(', ')}.`
      this.fail(`an unknown ${called ? 'function' : 'name'} ${quoted(word)}`, at, hint)
    }
    if (!called) this.fail(`the function ${name} without brackets`, at, `write ${name}(…).`)
    this.index++
    const operands = this.gobbleArguments(')'.charCodeAt(0))
    if (operands.length !== (isOneOf(UNARY, name) ? 1 : 2)) {
      this.fail(
        `${name} with ${formatPlural(operands.length, 'argument')}`,
        at,
        `write ${name}(${parametersOf(name)}).`,
      )
    }
    return { type: 'call', name, operands, at }
  }

  private bracketed(): Term | undefined {
    const at = this.index
    if (!this.take(/\(/y)) return undefined
    const term = this.gobbleExpression()
    if (this.char === ',') this.refuseComma()
    if (!this.take(/\)/y)) this.fail('a "(" that is never closed', at)
    return term
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.index
    const text = pattern.exec(this.expr)?.[0]
    this.index += text?.length ?? 0
    return text
  }

  private refuseOperand(): never {
    if ('*/^,)'.includes(this.char)) this.fail('a number or a name missing')
    this.refuseCharacter()
  }

  private refuseOperator(): never {
    const at = this.index
    const unit = this.take(/[kM]?Hz\b|k?Pa\b|[cm]?m\b|kg\b|dB\b/iy)
    if (unit) this.fail(`the unit ${quoted(unit)}`, at, 'give the bare number, in SI units.')
    if (/[\p{L}\d(]/u.test(this.char)) this.fail('an operator missing', at, 'write * for a product.')
    this.refuseCharacter()
  }

  private refuseComma(): never {
    this.fail('a stray comma', this.index, 'write decimals with a point, and no thousands separator.')
  }

  private refuseCharacter(): never {
    const character = String.fromCodePoint(this.expr.codePointAt(this.index)!)
    const hint = '<>?'.includes(character) ? 'write a condition such as x > 1 as step(x - 1).' : undefined
    this.fail(`an unexpected ${quoted(character)}`, this.index, hint)
  }

  private fail(what: string, at = this.index, hint?: string): never {
    throw faultAt(this.place, this.expr, at, what, hint)
  }
}

/** Names from other tools that no likeness of spelling would find. */
const MISTAKEN = new Map(
  Object.entries({ j: 'i', f: 'freq', w: 'omega', phi: 'theta', angle: 'arg', heaviside: 'step' }),
)

function parametersOf(name: FunctionName): string {
  if (isOneOf(UNARY, name)) return 'z'
  if (name === 'atan2') return 'y, x'
  return name === 'pow' || name === 'min' || name === 'max' ? 'a, b' : 'order, z'
}

/** The error for `what` was found at an offset of an expression. */
export function faultAt(place: string, text: string, at: number, what: string, hint?: string): ValueError {
  const start = text.length <= 60 ? 0 : Math.max(0, at - 30)
  const excerpt = `"${start > 0 ? '…' : ''}${printable(text.slice(start).replace(/\s/g, ' '))}"`
  const where = at < text.length ? `at column ${at + 1}` : 'at the end'
  return new ValueError(place, `has ${what} ${where} of ${excerpt}${hint ? `: ${hint}` : '.'}`)
}

export function parseExpression(text: string, place: string): Term {
  if (text.length > MAX_LENGTH) {
    throw new ValueError(place, `has ${text.length} characters, and an expression may have ${MAX_LENGTH} at most.`)
  }
  if (!text.trim()) throw new ValueError(place, 'is empty: give a number or an expression.')
  return new Parser(text, place).whole()
}
