import { readdirSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Scanner } from '../../../src/solver/formats/input/scanner.ts'
import { InputError } from '../../../src/solver/input-error.ts'
import { cellCount } from '../../../src/solver/mesh/mesh.ts'
import { expectWellFormed, irregularBox, randomNumbers, range } from '../mesh/support.ts'
import { canonical, fixture, read } from './support.ts'
import { WRITERS } from './writers.ts'

const seed = 20_211

/** Overlapping and interior groups, named by numbers because some formats have nothing else. */
function numberedMesh(dim, cellsASide, stream) {
  const mesh = irregularBox(dim, cellsASide, randomNumbers(stream))
  const regions = [{ cells: Uint32Array.from(range(cellCount(mesh))) }, ...mesh.regions]
  const numbered = (groups) => groups.map((group, index) => ({ ...group, name: `${index + 1}` }))
  return { ...mesh, boundaries: numbered(mesh.boundaries), regions: numbered(regions) }
}

const mapFiles = (files, change) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]))

const SAVED_AS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n\n')}`,
  'trailing blanks': (text) => text.replaceAll('\n', ' \t\n'),
  'no last line end': (text) => text.trimEnd(),
  tabs: (text) => text.replace(/ +/g, '\t'),
  'upper case': (text) => text.toUpperCase(),
  'lower case': (text) => text.toLowerCase(),
  'Fortran exponents': (text) => text.replace(/\b0\.(\d{6,})/g, (_, digits) => `${digits}.D-${digits.length}`),
  gzip: (text) => gzipSync(text),
}

describe.each(Object.entries(WRITERS))('%s', (format, write) => {
  test('written meshes read back the same', () => {
    const property = fc.property(fc.constantFrom(2, 3), fc.integer({ min: 1, max: 3 }), fc.nat(), (dim, n, stream) => {
      const mesh = numberedMesh(dim, n, stream)
      const result = read(write(mesh))
      expect(canonical(result.mesh)).toEqual(canonical(mesh))
      expect(result.warnings).toEqual([])
    })
    fc.assert(property, { seed, numRuns: 8 })
  })

  test('reads the same however the text was saved', () => {
    const files = write(numberedMesh(3, 2, 5))
    const plain = read(files)
    for (const [way, change] of Object.entries(SAVED_AS)) expect(read(mapFiles(files, change)), way).toEqual(plain)
  })

  // TetGen's files find each other by name.
  if (format === 'tetgen') return

  test('is known by its content under another name', () => {
    const files = write(numberedMesh(2, 2, 5))
    for (const name of ['mesh', 'pièce n° 1.txt', 'a.msh', 'a.inp'])
      expect(read({ [name]: Object.values(files)[0] }), name).toEqual(read(files))
  })
})

const samples = [
  ...Object.entries(WRITERS).map(([format, write]) => [format, write(numberedMesh(3, 1, 1))]),
  ...readdirSync(new URL('fixtures', import.meta.url))
    .filter((name) => !/\.(geo|py|gitattributes)$/.test(name))
    .map((name) => [name, { [name]: fixture(name) }]),
  ['gzip', { 'a.msh.gz': gzipSync(fixture('bar-22.msh')) }],
]
const WORDS = ['', '-1', '0', '1e999', 'nan', '2147483648', '99999999999999', '0.5', '*', '"', '<', '\n', '$End']

test.each(samples)('damaged %s is read or refused with a message', (_, files) => {
  const place = fc.nat({ max: 1e6 })
  const damage = fc.tuple(fc.constantFrom('cut', 'byte', 'gap', 'word'), fc.noBias(place), fc.nat({ max: 255 }))
  const property = fc.property(fc.nat(), fc.array(damage, { minLength: 1, maxLength: 2 }), (which, damages) => {
    const name = Object.keys(files)[which % Object.keys(files).length]
    let text = Buffer.from(files[name]).toString('latin1')
    for (const [kind, position, value] of damages) {
      const [before, after] = [text.slice(0, position % (text.length + 1)), text.slice(position % (text.length + 1))]
      if (kind === 'cut') text = before
      if (kind === 'byte') text = before + String.fromCharCode(value) + after.slice(1)
      if (kind === 'gap') text = before + after.slice(value)
      if (kind === 'word') text = before + after.replace(/[-\d.]+/, () => WORDS[value % WORDS.length])
    }
    try {
      const { mesh } = read({ ...files, [name]: Buffer.from(text, 'latin1') })
      expectWellFormed(mesh)
      expect(mesh.coordinates.every(Number.isFinite)).toBe(true)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      expect(error.message).toMatch(/^[^\n]{20,600}$/)
    }
  })
  fc.assert(property, { seed, numRuns: Number(process.env.DAMAGE_RUNS ?? 80) })
})

test('numbers are read to the last bit', () => {
  const spellings = fc
    .tuple(fc.double({ noNaN: true, min: -1e300, max: 1e300 }), fc.integer(), fc.integer({ min: 1, max: 20 }))
    .map(([any, whole, digits]) => [`${any}`, any.toExponential(digits), (whole / 7919).toFixed(digits)])
  const property = fc.property(spellings, (words) => {
    const scanner = new Scanner(Buffer.from(words.join(' ')))
    expect(words.map(() => scanner.real())).toEqual(words.map(Number))
  })
  fc.assert(property, { seed, numRuns: 1000 })
})
