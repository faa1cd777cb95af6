/** How many bytes are looked at to tell UTF-16 that has no byte-order mark. */
const SAMPLE_BYTES = 4096

/** The byte order of UTF-16 text, from its mark or else from the zero bytes that ASCII letters leave on one side. */
export function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  const pairs = Math.min(bytes.length, SAMPLE_BYTES) >> 1
  let little = 0
  let big = 0
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = bytes.subarray(2 * pair)
    if (first === 0 && second === 0) return undefined // binary data
    if (second === 0) little++
    if (first === 0) big++
  }
  if (4 * Math.max(little, big) <= pairs) return undefined
  return little > big ? 'utf-16le' : 'utf-16be'
}

/** Text as people save it: UTF-16, UTF-8 or else Windows-1252. A byte-order mark is dropped; line ends are kept. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes)
  if (utf16) return new TextDecoder(utf16).decode(bytes)
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(body)
  } catch (error) {
    if (!(error instanceof TypeError)) throw error
    return decodeLegacy(body)
  }
}

/** Windows-1252, or UTF-8 into which an editor has put a few such bytes. */
function decodeLegacy(bytes: Uint8Array): string {
  const utf8 = new TextDecoder()
  const legacy = new TextDecoder('windows-1252').decode(bytes)
  const lossy = utf8.decode(bytes)
  let soundLessBroken = 0
  for (let at = 0; at < lossy.length; at++) {
    const code = lossy.charCodeAt(at)
    if (code > 0x7f) soundLessBroken += code === 0xfffd ? -1 : 1
  }
  if (soundLessBroken < 0) return legacy
  return legacy.replace(/\P{ASCII}+/gu, (run, at: number) => {
    const decoded = utf8.decode(bytes.subarray(at, at + run.length))
    return decoded.includes('\ufffd') ? run : decoded
  })
}
