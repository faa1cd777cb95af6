import { decodeText } from '../../../text/decode.ts'
import { quoted } from '../../../text/phrases.ts'
import { Scanner } from '../../input/scanner.ts'
import { checkLimit, MESH_LIMITS } from '../../limits.ts'

/** Names are in lower case. Text stays in the file, where it can be far longer than a string. */
export interface XmlElement {
  readonly name: string
  readonly attributes: Map<string, string>
  readonly children: XmlElement[]
  /** Where its first text that is not blank begins. */
  textStart?: number
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }
const [CLOSE, QUOTE, APOSTROPHE] = Buffer.from('>"\'')
const LONGEST_TAG = 2 ** 16

/** The tags of a VTK XML file. An XML library will not do, because raw appended data is not XML: this stops there. */
export function parseXml(bytes: Buffer): XmlElement {
  const scanner = new Scanner(bytes)
  const open: XmlElement[] = [{ name: '', attributes: new Map(), children: [] }]
  for (let count = 0; scanner.hasMore(); count++) {
    checkLimit(count, MESH_LIMITS.entries, 'XML tags')
    const parent = open.at(-1)!
    const start = bytes.indexOf('<', scanner.position)
    if (start !== scanner.position) parent.textStart ??= scanner.position
    if (parent.name === 'appendeddata') return open[0]
    if (start < 0) break
    scanner.mark = start
    const end = endOfTag(bytes, start)
    if (end < 0) throw scanner.fault('a tag has no end. Is the file cut short?')
    scanner.position = end
    if ('!?'.includes(String.fromCharCode(bytes[start + 1]))) continue
    const tag = decodeText(bytes.subarray(start, end))
    const name = /^<\/?([^\s/>]*)/.exec(tag)![1].toLowerCase()
    if (tag.startsWith('</')) {
      if (open.length === 1 || name !== parent.name) throw scanner.fault(`${quoted(tag)} closes nothing.`)
      open.pop()
      continue
    }
    const element = { name, attributes: parseAttributes(tag), children: [] }
    parent.children.push(element)
    if (!tag.endsWith('/>')) checkLimit(open.push(element) - 1, MESH_LIMITS.nesting, 'nested XML elements')
  }
  if (open.length > 1)
    throw scanner.fault(`the element ${quoted(open.at(-1)!.name)} has no end. Is the file cut short?`)
  return open[0]
}

/** Just past the tag's >, or -1. */
function endOfTag(bytes: Buffer, start: number): number {
  if (bytes.toString('latin1', start, start + 4) === '<!--') {
    const end = bytes.indexOf('-->', start)
    return end < 0 ? end : end + 3
  }
  let quote = 0
  for (let at = start; at < Math.min(bytes.length, start + LONGEST_TAG); at++) {
    if (bytes[at] === CLOSE && !quote) return at + 1
    if (quote ? bytes[at] === quote : bytes[at] === QUOTE || bytes[at] === APOSTROPHE) quote = quote ? 0 : bytes[at]
  }
  return -1
}

function parseAttributes(tag: string): Map<string, string> {
  const unescape = (text: string): string =>
    text.replace(/&(?:#(\d{1,7})|#x([\da-f]{1,6})|(amp|lt|gt|quot|apos));/gi, (whole, decimal, hex, name) => {
      const code = decimal ? Number(decimal) : Number.parseInt(hex, 16)
      return name ? ENTITIES[name.toLowerCase()] : code <= 0x10ffff ? String.fromCodePoint(code) : whole
    })
  const pairs = tag.matchAll(/\s([\w:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)
  return new Map(
    Array.from(pairs, ([, name, double, single]) => [name.toLowerCase(), unescape(double ?? single).trim()]),
  )
}
