/** Lets pass what editors do to a file and YAML forbids, wherever that leaves only one reading. */
import { decodeText } from '../../text/decode.ts'
import { LineError, MIXED_INDENT, readDocument, type CaseDocument } from './document.ts'

export function readAsSaved(content: string | Uint8Array): CaseDocument {
  const text = (typeof content === 'string' ? content : decodeText(content))
    .replace(/^\ufeff/, '')
    .replace(/\cZ[\r\n]*$/, '') // the end-of-file mark of DOS
    .replace(/\r\n?/g, '\n')
    .replace(/^```\w*(\n[^]*\n)```\s*$/, '$1') // copied from Markdown with its fence
    // Text pasted from a web page has no-break spaces in its indentation and after its keys.
    .replace(/^[ \t\u00a0]*(\w+:\u00a0)?/gm, (start) => start.replaceAll('\u00a0', ' '))
  if (text.includes('\0')) throw new LineError(undefined, 'This is binary data, not a case in YAML or JSON.')
  return readWithTabs(text)
}

/** Tabs may indent where the usual widths of a tab give the same case. */
function readWithTabs(text: string): CaseDocument {
  const firstTab = /^ *\t/m.exec(text)
  if (!firstTab) return readDocument(text)
  const asWritten = attempt(text)
  if (!(asWritten instanceof LineError)) return asWritten
  if (!/^\t* +\S|^ +\t/m.test(text)) return readDocument(expandTabs(text, 4))

  const [narrow, wide] = [4, 8].map((width) => attempt(expandTabs(text, width)))
  const readings = [narrow, wide].map((form) => (form instanceof LineError ? undefined : JSON.stringify(form.data)))
  if (readings[0] !== readings[1]) throw new LineError(text.slice(0, firstTab.index).split('\n').length, MIXED_INDENT)
  // A fault next to the first tab is put down to the tab.
  if (narrow instanceof LineError) throw Math.abs(narrow.line! - asWritten.line!) <= 1 ? asWritten : narrow
  return narrow
}

function attempt(text: string): CaseDocument | LineError {
  try {
    return readDocument(text)
  } catch (error) {
    if (error instanceof LineError) return error
    throw error
  }
}

function expandTabs(text: string, width: number): string {
  const columnAfter = (column: number, blank: string) => column + (blank === ' ' ? 1 : width - (column % width))
  return text.replace(/^[ \t]+/gm, (indent) => ' '.repeat([...indent].reduce(columnAfter, 0)))
}
