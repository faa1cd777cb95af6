import type { InputError } from '../../../input-error.ts'
import { quoted } from '../../../text/phrases.ts'
import { Scanner } from '../../input/scanner.ts'
import type { MeshSource } from '../../input/source.ts'

const FIELD_WIDTH = 8
const FIELDS_PER_LINE = 8
/** What joins a free-field line to the next: a + or * that does not start a number. */
const MARKER = /^[+*](?![\d.])/

/** One entry of the bulk data with its continuations, in any of the three layouts. Field 0 follows the name. */
export class Card {
  readonly name: string
  readonly fields: string[]
  private readonly scanner: Scanner
  private readonly start: number

  constructor(name: string, fields: string[], scanner: Scanner, start: number) {
    this.name = name
    this.fields = fields
    this.scanner = scanner
    this.start = start
  }

  int(field: number, blank?: number): number {
    const text = this.fields[field] ?? ''
    return text === '' && blank !== undefined ? blank : this.at(() => this.scanner.wholeNumber(text))
  }

  real(field: number): number {
    return this.fields[field] ? this.at(() => this.scanner.number(this.fields[field])) : 0
  }

  fault(cause: string): InputError {
    return this.at(() => this.scanner.fault(`${this.name} ${cause}`))
  }

  /** A card is complete only when the next has begun, so the scanner must look back to place a fault. */
  private at<Result>(read: () => Result): Result {
    this.scanner.mark = this.start
    return read()
  }
}

/** The cards of a file and of those it includes, and its comments as strings. Control lines pass as unknown cards. */
export function* readCards(source: MeshSource, bytes = source.bytes, parents: string[] = []): Generator<Card | string> {
  const scanner = new Scanner(bytes, { file: parents.at(-1) })
  let card: Card | undefined
  let comments: string[] = []
  while (scanner.position < bytes.length) {
    const start = scanner.position
    const whole = scanner.line()
    const line = whole.split('$', 1)[0].trimEnd()
    if (line === '') {
      if (whole.includes('$')) comments.push(whole.trim())
      continue
    }
    const { head, fields } = splitLine(line)
    if (/^($|[+*])/.test(head) || (card && /^[-.\d]/.test(head) && line.includes(','))) {
      for (const field of /^[-.\d]/.test(head) ? [head, ...fields] : fields) card?.fields.push(field)
      continue
    }
    if (card) yield card
    yield* comments
    comments = []
    card = undefined
    scanner.mark = start
    if (/^\s*include\b/i.test(line)) {
      const included = source.include(readPath(scanner, whole), parents)
      if (included) yield* readCards(source, included.bytes, [...parents, included.name])
    } else if (head.startsWith('=')) {
      throw scanner.fault('cards that repeat the one before with = cannot be read. Write them out in full.')
    } else if (/^(GRID|C[A-Z]+\d?)\*?\s+\d/i.test(head)) {
      throw scanner.fault(`${quoted(line)} mixes columns with commas. Numbers need a decimal point.`)
    } else card = new Card(head.replace(/\s*\*$/, '').toUpperCase(), fields, scanner, start)
  }
  if (card) yield card
  yield* comments
}

/** The quoted path may run over several lines. */
function readPath(scanner: Scanner, firstLine: string): string {
  let text = firstLine.trim().slice('include'.length).trim()
  const [mark] = text
  if (mark !== "'" && mark !== '"') return text
  for (let lines = 0; text.indexOf(mark, 1) < 0; lines++) {
    if (lines === 20) throw scanner.fault('the path after INCLUDE has no closing quote.')
    text += scanner.line().trim()
  }
  return text.slice(1, text.indexOf(mark, 1))
}

/** A line's first field, and its data fields with blanks up to the line's full count. */
function splitLine(line: string): { head: string; fields: string[] } {
  if (line.slice(0, 72).includes(',')) return splitFreeLine(line.split(',').map((field) => field.trim()))
  let columns = ''
  for (const piece of line.slice(0, 160).split('\t'))
    columns += piece.padEnd(FIELD_WIDTH * (Math.floor(piece.length / FIELD_WIDTH) + 1))
  const head = columns.slice(0, FIELD_WIDTH).trim()
  const count = fieldCount(head)
  const width = (FIELD_WIDTH * FIELDS_PER_LINE) / count
  const fields = Array.from({ length: count }, (_, field) =>
    columns.slice(FIELD_WIDTH + field * width, FIELD_WIDTH + (field + 1) * width).trim(),
  )
  // Blanks inside a field show that the line keeps to no columns.
  return [head, ...fields].some((field) => /\S\s+[^\s*]/.test(field)) && !/^[+*]/.test(head)
    ? splitFreeLine(line.trim().split(/\s+/))
    : { head, fields }
}

/** A free-field line may hold more fields than a fixed one, and then runs on into its own continuation. */
function splitFreeLine([head, ...given]: string[]): { head: string; fields: string[] } {
  const count = fieldCount(head)
  const endsInMarker = given.length === count + 1 && !/^[-.\d]/.test(given[count])
  const fields = given.slice(0, endsInMarker ? count : undefined).filter((field) => !MARKER.test(field))
  while (fields.length === 0 || fields.length % count !== 0) fields.push('')
  return { head, fields }
}

const fieldCount = (head: string): number => (/^\*|\*$/.test(head) ? FIELDS_PER_LINE / 2 : FIELDS_PER_LINE)
