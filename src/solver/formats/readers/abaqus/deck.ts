import type { InputError } from '../../../input-error.ts'
import { Scanner } from '../../input/scanner.ts'
import type { MeshSource } from '../../input/source.ts'
import { checkLimit, MESH_LIMITS } from '../../limits.ts'

const STAR = '*'.charCodeAt(0)

/** A stretch of one file. */
interface Span {
  readonly scanner: Scanner
  readonly start: number
  end: number
}

export interface Row {
  /** Without quotes, and without the blank after a last comma. */
  readonly fields: string[]
  readonly endsInComma: boolean
  /** It stands at this row, to read its numbers and place its faults. */
  readonly scanner: Scanner
}

/** A keyword line and its data, which is read only when asked for: a part's is read once for each instance. */
export class Block {
  /** In upper case and without blanks, as are the names of the parameters. */
  readonly keyword: string
  readonly parameters = new Map<string, string>()
  readonly spans: Span[] = []
  private readonly scanner: Scanner
  private readonly start: number

  constructor(line: string, scanner: Scanner, start: number) {
    const plain = (text: string): string => text.replace(/\s/g, '').toUpperCase()
    const [keyword, ...parameters] = splitFields(line.slice(1))
    this.keyword = plain(keyword)
    for (const [name, ...value] of parameters.map((parameter) => parameter.split('=')))
      this.parameters.set(plain(name), value.join('=').trim())
    this.scanner = scanner
    this.start = start
  }

  get size(): number {
    return this.spans.reduce((sum, { start, end }) => sum + end - start, 0)
  }

  *rows(): Generator<Row> {
    for (const { scanner, start, end } of this.spans) {
      for (scanner.position = start; scanner.position < end;) {
        const line = scanner.line().trim()
        if (line === '' || line.startsWith('**')) continue
        const fields = splitFields(line)
        const endsInComma = line.endsWith(',')
        while (fields.at(-1) === '') fields.pop()
        yield { fields, endsInComma, scanner }
      }
    }
  }

  /** Each row as numbers, with 0 for a blank. */
  numbers(): number[][] {
    return Array.from(this.rows(), ({ fields, scanner }) => fields.map((field) => (field ? scanner.number(field) : 0)))
  }

  need(parameter: string): string {
    const value = this.parameters.get(parameter)
    if (!value) throw this.fault(`needs ${parameter}=.`)
    return value
  }

  fault(cause: string): InputError {
    this.scanner.mark = this.start
    return this.scanner.fault(`*${this.keyword} ${cause}`)
  }
}

function splitFields(line: string): string[] {
  if (!line.includes('"')) return line.split(',').map((field) => field.trim())
  const fields = ['']
  line.split('"').forEach((piece, index) => {
    const [first, ...rest] = index % 2 === 1 ? [piece] : piece.split(',')
    fields[fields.length - 1] += first
    for (const field of rest) fields.push(field)
  })
  return fields.map((field) => field.trim())
}

/** The blocks of a file, with those of the files it includes in their places. */
export function readDeck(source: MeshSource): Block[] {
  const blocks: Block[] = []
  const scan = (bytes: Buffer, parents: string[]): void => {
    const scanner = new Scanner(bytes, { file: parents.at(-1) })
    let span: Span | undefined
    while (scanner.hasMore()) {
      const start = scanner.position
      if (bytes[start] !== STAR || bytes[start + 1] === STAR) {
        if (!span) blocks.at(-1)?.spans.push((span = { scanner, start, end: start }))
        const end = scanner.skipLine()
        if (span) span.end = end
        continue
      }
      span = undefined
      const block = new Block(readKeywordLine(scanner), scanner, start)
      if (block.keyword !== 'INCLUDE') checkLimit(blocks.push(block), MESH_LIMITS.entries, 'keywords')
      const path = /^(INCLUDE|NODE|ELEMENT)$/.test(block.keyword) && block.parameters.get('INPUT')
      const included = path && source.include(path, parents)
      if (included) scan(included.bytes, [...parents, included.name])
    }
  }
  scan(source.bytes, [])
  return blocks
}

/** A last comma continues the line, unless it is a stray one and data follows. */
function readKeywordLine(scanner: Scanner): string {
  const lines = [scanner.line().trim()]
  while (lines.at(-1)!.endsWith(',') && scanner.hasMore()) {
    const { position } = scanner
    const next = scanner.line().trim()
    if (!next.startsWith('*') && /=|^(generate|internal|unsorted)\s*(,|$)/i.test(next)) lines.push(next)
    else {
      scanner.position = position
      break
    }
  }
  return lines.join('')
}
