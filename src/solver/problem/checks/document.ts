/** Reads the YAML or JSON of a case file, and remembers the line of every key. */
import { isAlias, isMap, isSeq, Lexer, LineCounter, parseDocument } from 'yaml'
import type { ParsedNode, YAMLError, YAMLMap } from 'yaml'
import { printable } from '../../text/phrases.ts'
import { pathTo } from './fault.ts'

const MAX_DEPTH = 20
/** The parser takes about a kilobyte for a token, so the size of the file alone does not bound its memory. */
const MAX_TOKENS = 100_000
/** What aliases may add to a file, in characters. */
const MAX_REPEATED = 2 ** 20

const QUOTE_STAR = 'Put a name that starts with * in quotes, as in "*".'
const TOO_DEEP = `The file has more than ${MAX_DEPTH} levels of nesting.`
const BACKSLASH = 'A backslash between double quotes starts an escape: write a path with / instead.'
export const MIXED_INDENT = 'Tabs and spaces are mixed in the indentation: indent with spaces only.'

export interface CaseDocument {
  /** Every scalar is text or null: only the schema knows whether 010 or 1.10 is a number or a name. */
  readonly data: unknown
  /** The line of a path, or else of the nearest part of it that the file holds. */
  lineOf(path: string): number | undefined
}

/** A fault of syntax, before the file's name is put to it. */
export class LineError extends Error {
  readonly line: number | undefined

  constructor(line: number | undefined, message: string) {
    super(message)
    this.line = line
  }
}

/** JSON is a part of YAML, so one parser serves both. */
export function readDocument(text: string): CaseDocument {
  if (!Iterator.from(new Lexer().lex(text)).drop(MAX_TOKENS).next().done) {
    throw new LineError(undefined, `The file has more than the ${MAX_TOKENS} tokens that a case may have.`)
  }
  const counter = new LineCounter()
  const { contents, errors, warnings } = parseDocument(text, {
    schema: 'failsafe',
    uniqueKeys: false, // the library's own check takes quadratic time and names no key
    prettyErrors: false,
    lineCounter: counter,
  })
  const lineAt = (offset: number) => counter.linePos(offset).line
  const [error] = [...errors, ...warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')]
  if (error) {
    const line = lineAt(error.pos[0])
    throw new LineError(line, syntaxText(error, text.split('\n', line)[line - 1]))
  }
  if (!contents) throw new LineError(undefined, 'The file is empty.')

  const reader = new TreeReader(lineAt)
  const data = reader.read(contents, '', 0)
  const { lines } = reader
  const folded = new Map([...lines].map(([path, line]) => [path.toLowerCase(), line]))
  const lineOf = (path: string): number | undefined => {
    const parent = path.slice(0, Math.max(path.lastIndexOf('.'), path.lastIndexOf('['), 0))
    return lines.get(path) ?? folded.get(path.toLowerCase()) ?? (parent ? lineOf(parent) : undefined)
  }
  return { data, lineOf }
}

/** Turns the library's tree into plain data. Unlike its own conversion, this knows the line of all that it refuses. */
class TreeReader {
  readonly lines = new Map<string, number>()
  private readonly anchors = new Map<string, { data: unknown; length: number }>()
  private readonly lineAt: (offset: number) => number
  private repeated = 0

  constructor(lineAt: (offset: number) => number) {
    this.lineAt = lineAt
  }

  read(node: ParsedNode | null, path: string, depth: number): unknown {
    if (!node) return null
    if (depth > MAX_DEPTH) this.refuse(node, TOO_DEEP)
    if (isAlias(node)) {
      const anchor = this.anchors.get(node.source)
      if (!anchor) this.refuse(node, `The alias *${printable(node.source)} has no anchor before it.`)
      this.repeated += anchor.length
      if (this.repeated > MAX_REPEATED) this.refuse(node, 'The aliases repeat too much of the file.')
      return anchor.data
    }
    const repeatedBefore = this.repeated
    let data: unknown
    if (isSeq(node)) data = node.items.map((item, index) => this.member(item, item, pathTo(path, index), depth))
    else if (isMap(node)) data = this.group(node, path, depth)
    else data = node.type === 'PLAIN' && /^(|~|null|Null|NULL)$/.test(node.source) ? null : node.source
    // An anchor is known only after its node, so nothing can hold itself.
    const length = node.range[1] - node.range[0] + this.repeated - repeatedBefore
    if (node.anchor) this.anchors.set(node.anchor, { data, length })
    return data
  }

  private group(node: YAMLMap.Parsed, path: string, depth: number): object {
    const keyLines = new Map<string, number>()
    const own: [string, unknown][] = []
    let merged: unknown[] = []
    for (const { key, value } of node.items) {
      if (isAlias(key)) this.refuse(key, QUOTE_STAR)
      if (isMap(key) || isSeq(key)) this.refuse(key, 'A key must be plain text.')
      const name = key.source
      const place = pathTo(path, name)
      if (key.type === 'PLAIN' && /^\/[/*]/.test(name)) this.refuse(key, 'A comment must start with #.')
      if (keyLines.has(name)) this.refuse(key, `${place} is already given on line ${keyLines.get(name)}.`)
      keyLines.set(name, this.lineAt(key.range[0]))
      const data = this.member(key, value, place, depth)
      // In "meshes\new.msh" the escape is a valid one, but not what was meant.
      if (place.toLowerCase() === 'mesh.file' && /\p{Cc}/u.test(String(data))) this.refuse(key, BACKSLASH)
      if (key.type !== 'PLAIN' || name !== '<<') own.push([name, data])
      else {
        merged = [data].flat()
        if (!merged.every(isGroup)) this.refuse(key, '<< must be followed by the alias of a group of keys.')
      }
    }
    return Object.fromEntries([...merged.toReversed().flatMap((group) => Object.entries(group!)), ...own])
  }

  private member(start: ParsedNode, value: ParsedNode | null, path: string, depth: number): unknown {
    this.lines.set(path, this.lineAt(start.range[0]))
    return this.read(value, path, depth + 1)
  }

  private refuse(node: ParsedNode, message: string): never {
    throw new LineError(this.lineAt(node.range[0]), message)
  }
}

const isGroup = (data: unknown) => typeof data === 'object' && data !== null && !Array.isArray(data)

const SYNTAX: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: MIXED_INDENT,
  RESOURCE_EXHAUSTION: TOO_DEEP,
  BAD_DQ_ESCAPE: BACKSLASH,
  MULTIPLE_DOCS: 'A second YAML document starts here, and a file holds one case.',
  TAG_RESOLVE_FAILED: 'A case has no YAML tags: put text that starts with ! in quotes.',
  BLOCK_AS_IMPLICIT_KEY: 'The indentation is uneven here or on the next line, or text with a colon lacks its quotes.',
}

function syntaxText({ code, message }: YAMLError, line: string): string {
  if (code !== 'TAB_AS_INDENT' && /(^|[{,])\s?\*\s*:/.test(line.trim())) return QUOTE_STAR
  if (/^\s*(\/\/|\/\*)/.test(line)) return 'A comment must start with #.'
  // Where a comma is missing in JSON, YAML runs on into the next key.
  const quotedKey = /^\s*\{?\s*"[^"]*"\s*:/.test(line)
  const runsOn = /^Implicit (map )?keys/.test(message)
  if (runsOn && !quotedKey) return 'A key lacks the colon and the space that must follow it.'
  if (runsOn || /at node end|^Missing ,|^Block collections are not allowed/.test(message)) {
    return 'A comma is missing on or next to this line, or a quote or a bracket is out of place.'
  }
  const cause = message.slice(0, 200).replace(/\p{C}/gu, ' ').replace(/\.$/, '')
  return SYNTAX[code] ?? `This is not valid YAML or JSON: ${cause}.`
}
