import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { InputError } from '../../../src/solver/input-error.ts'
import { caseSchema } from '../../../src/solver/problem/case.ts'
import { checkCase, formatCase, parseCase } from '../../../src/solver/problem/parse-case.ts'

const yaml = `name: Entrée 1.10
mesh:
  file: pièce jointe.msh
  unit: mm
  mergeNodes: true
frequency: { from: 50, to: 1500, step: 10 } # hertz
order: auto
regions:
  Foam: { density: 1.5 - 0.4*i }
boundaries:
  01:
    type: velocity
    value: 0.001
  "*": { type: hard }
probes: { mic: [850, 0] }
adapt: { maxUnknowns: 2000000 }
`
const problem = {
  name: 'Entrée 1.10',
  mesh: { file: 'pièce jointe.msh', unit: 'mm', mergeNodes: true },
  frequency: { from: 50, to: 1500, step: 10 },
  order: 'auto',
  regions: { Foam: { density: '1.5 - 0.4*i' } },
  boundaries: { '01': { type: 'velocity', value: 0.001 }, '*': { type: 'hard' } },
  probes: { mic: [850, 0] },
  adapt: { maxUnknowns: 2e6 },
}
const start = 'mesh: { file: a.msh }\nwavenumber: 2\n'
const parse = (content) => parseCase(content, 'a.yaml')

function refusal(content) {
  try {
    parse(content)
  } catch (error) {
    expect(error).toBeInstanceOf(InputError)
    return error.message
  }
  throw new Error('The case was accepted.')
}

describe('a file as people save it', () => {
  test.each([
    ['YAML', yaml],
    ['JSON', JSON.stringify(problem)],
    ['JSON with tabs and CRLF', JSON.stringify(problem, null, '\t').replaceAll('\n', '\r\n')],
    ['a byte-order mark', `\ufeff${yaml}`],
    ['UTF-16', Buffer.from(yaml, 'utf16le')],
    ['a code page', Buffer.from(yaml, 'latin1')],
    ['CR and blank lines', yaml.replaceAll('\n', '\r\r')],
    ['a Markdown fence', `\`\`\`yaml\n${yaml}\`\`\`\n`],
    ['Ctrl-Z at the end', `${yaml}\x1a`],
    ['tabs', yaml.replaceAll('  ', '\t').replaceAll(': ', ':\t')],
    ['a tab for the second level', yaml.replaceAll('    ', '\t')],
    ['no-break spaces', yaml.replaceAll('  ', '\u00a0\u00a0').replace('order: ', 'order:\u00a0')],
    ['capitals', yaml.replace(/mesh:|unit|mm|true|auto|type|velocity|maxUnknowns/g, (word) => word.toUpperCase())],
    ['Fortran exponents', yaml.replace('0.001', '1.0D-03').replace('2000000', '2d6').replace('850', '8.5D+2')],
  ])('%s', (_, content) => {
    expect(parse(content)).toEqual(problem)
  })

  test('a name that looks like a number stays as written, and a number with a leading zero is decimal', () => {
    expect(parse(`${start}name: 1.10\nadapt: { steps: 010 }`)).toMatchObject({ name: '1.10', adapt: { steps: 10 } })
  })

  test('aliases and merges work, and a list of names may be empty', () => {
    const { boundaries, probes } = parse(
      `${start}probes:\nboundaries:\n  a: &in { type: port, incident: 1 }\n  b: { incident: 2, <<: *in }\n  c: *in`,
    )
    expect(Object.values(boundaries)).toEqual([1, 2, 1].map((incident) => ({ type: 'port', incident })))
    expect(probes).toEqual({})
  })
})

describe('a fault names its line and its key', () => {
  test.each([
    ['oder: 2', 'line 3: oder is not a known key: did you mean "order"?'],
    [
      'adapt:\n  steps: 2\n  max_unknowns: 9',
      'line 5: adapt.max_unknowns is not a known key: did you mean "maxUnknowns"?',
    ],
    ['adapt: { colour: 1 }', 'the keys here are fraction, steps'],
    ['adapt:', 'line 3: adapt must be a group such as { fraction: … }, but is empty.'],
    ['ADAPT:\n  Fraction: 0', 'line 4: adapt.fraction must be a number above 0 and at most 1, but is 0.'],
    ['adapt:\n  tolerance: 0,01', 'but is "0,01": write decimals with a point.'],
    ['adapt: { tolerance: 1,5 }', 'write decimals with a point'],
    ['order: 2.5', 'order must be a whole number from 1 to 8 or auto, but is 2.5.'],
    ['solver: driect', 'did you mean "direct"?'],
    ['boundaries:\n  a: { type: impedence, value: 1 }', 'line 4: boundaries.a.type must be hard, pressure,'],
    ['boundaries:\n  a:\n    type: impedance', 'line 4: boundaries.a.value is missing'],
    ['boundaries:\n  a: { typ: hard }', 'did you mean "type"?'],
    ['boundaries:\n  a: { value: 1 }', 'boundaries.a.type is missing'],
    ['boundaries:\n  a: { type: port, value: 1 }', 'value does not go with type "port", which takes incident.'],
    ['boundaries:\n  a: { type: impedance, value: 0 }', 'must not be 0'],
    [
      'boundaries:\n  a.b:\n    type: port\n    incident: 2*q',
      'line 6: boundaries.a.b.incident has an unknown name "q"',
    ],
    ['boundaries:\n  a: { type: pressure, value: max(x, y) }', 'put an expression that has a comma in quotes'],
    ['boundaries:\n  *: { type: hard }', 'line 4: Put a name that starts with * in quotes'],
    ['boundaries: { __proto__: { type: hard } }', 'cannot be used'],
    ['probes:\n  a:\n    - 1\n    - .nan', 'line 6: probes.a[1] must be a number'],
    ['probes: { a: [1] }', 'a list of 2 or 3 numbers, but is a list of 1.'],
    ['medium: { density: 1 + i }', 'medium.density must be real'],
    ['medium: { density: 1 + x }', 'medium.density has "x"'],
    ['regions: { a: { speed: 0 } }', 'regions.a.speed must not be 0.'],
    ['exact: nx', 'only a value on a boundary has a normal'],
    ['source: 1/0', 'line 3: source is not a finite number.'],
    ['frequency: 50', 'both given'],
    ['wavenumber: 3', 'line 3: wavenumber is already given on line 2.'],
    ['WaveNumber: 3', 'line 3: WaveNumber is given twice'],
    ['order:3', 'line 3: A key lacks the colon and the space'],
    ['medium:\n  speed: 1\n\tdensity: 1', 'line 5: Tabs and spaces are mixed'],
    ['medium:\n    speed: 1\n\tdensity: 1', 'line 5: Tabs and spaces are mixed'],
    ['name: &a [*a]', 'line 3: The alias *a has no anchor'],
    ['name: !!js/function a', 'no YAML tags'],
    [`---\n${start}`, 'line 3: A second YAML document'],
  ])('%j', (rest, message) => {
    expect(refusal(start + rest)).toContain(message)
    expect(refusal(start + rest)).toMatch(/^a\.yaml, line \d+: .*[.?]$/)
  })

  test.each([
    ['{ unit: mm }', 'mesh needs file or shape.'],
    ['{ file: a, shape: box }', 'mesh.shape does not go with file'],
    ['{ file: "meshes\\new.msh" }', 'write a path with /'],
    ['{ shape: lshape, cells: [2, 2] }', 'mesh.cells must be a whole number above 0'],
    ['{ shape: box, min: [0, 0], max: [1, 1, 1], cells: [1, 1] }', 'mesh.max has 3 numbers, but mesh.min has 2.'],
    ['{ shape: box, min: [0, 1], max: [1, 1], cells: [1, 1] }', 'mesh.max[1] must be above mesh.min[1]'],
    ['{ shape: annulus, inner: 3 }', 'mesh.outer must be above mesh.inner, 3, but is 2.'],
    ['{ shape: annulus, inner: 2, outer: 1 }', 'mesh.outer must be above mesh.inner'],
  ])('mesh: %s', (mesh, message) => {
    expect(refusal(`wavenumber: 1\nmesh: ${mesh}`)).toMatch(/^a\.yaml, line 2: .*$/)
    expect(refusal(`wavenumber: 1\nmesh: ${mesh}`)).toContain(message)
  })

  test('in JSON too', () => {
    expect(refusal('{\n"mesh": {"file": "a"},\n"frequency": [1,\n-2]\n}')).toContain('line 4: frequency[1] must be')
    expect(refusal('{\n"order": 1,\n"order": 2\n}')).toContain('line 3: order is already given on line 2.')
    expect(refusal('{\n"order": 1\n"name": "a"\n}')).toMatch(/line [23]: A comma is missing/)
  })
})

describe('limits', () => {
  const bomb = (wrap) =>
    `a0: &a0 { x: 1 }\n${Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} ${wrap(`[*a${n}, *a${n}]`)}`).join('\n')}`

  test.each([
    ['an alias bomb', bomb((list) => list), /line \d+: The aliases repeat too much/],
    ['a merge bomb', bomb((list) => `{ <<: ${list} }`), /aliases repeat too much/],
    ['deep nesting', '['.repeat(50) + ']'.repeat(50), /20 levels of nesting/],
    ['nesting past the stack', '['.repeat(20_000), /20 levels of nesting/],
    ['a large file', new Uint8Array(2 ** 20 + 1), /1 MiB/],
    ['a flood of tokens', '] '.repeat(400_000), /100000 tokens/],
    ['binary data', Uint8Array.of(31, 139, 8, 0, 0, 0), /binary data/],
    ['an empty file', '# nothing\n', /empty/],
  ])('%s is refused', (_, content, message) => {
    expect(refusal(content)).toMatch(message)
  })

  test('the longest list of frequencies fits', () => {
    const frequency = Array.from({ length: 10_000 }, (_, n) => 20 + n / 3)
    expect(parse(formatCase({ ...problem, frequency }, 'json')).frequency).toEqual(frequency)
  })

  test('many faults are cut short', () => {
    const lines = refusal(start + Array.from({ length: 50 }, (_, n) => `key${n}: 1\n`).join('')).split('\n')
    expect(lines.slice(10)).toEqual(['a.yaml: There are 50 faults in all.'])
  })

  test.each([yaml, JSON.stringify(problem, null, 1)])('a cut or corrupted file is read or refused', (text) => {
    const junk = fc.string({ unit: fc.constantFrom(...'{}[]:,-*&!?|>"\'#%\\ \t\n0x'), maxLength: 3 })
    const property = fc.property(
      fc.nat(text.length),
      fc.oneof(fc.nat(3), fc.nat(text.length)),
      junk,
      (at, cut, added) => {
        try {
          return caseSchema.safeParse(parse(text.slice(0, at) + added + text.slice(at + cut))).success
        } catch (error) {
          return error instanceof InputError
        }
      },
    )
    fc.assert(property, { seed: 1, numRuns: 1500 })
  })
})

test('a form gets every fault with its path, even while the frequency is missing', () => {
  const { case: checked, faults } = checkCase({ mesh: { file: 'a' }, order: undefined, source: 'k*', exact: 'k*x' })
  expect(checked).toBeUndefined()
  expect(faults.map(({ path }) => path)).toEqual(['frequency', 'source'])
})

test.each(['yaml', 'json'])('a case written as %s reads back the same', (format) => {
  const text = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.string({ unit: fc.constantFrom(...'<~*:,# \t\n"\'a1') }),
    fc.constantFrom('null', '<<', '1e3', '// a', 'constructor'),
  )
  const name = text.filter((word) => word.trim() !== '')
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0)
  const property = fc.property(text, name, number, (description, boundary, value) => {
    const boundaries = { [boundary]: { type: 'pressure', value } }
    const written = { ...problem, description, boundaries, source: 'besselj(0, k*r)' }
    expect(parse(formatCase(written, format))).toEqual(written)
  })
  fc.assert(property, { seed: 1, numRuns: 400 })
})

describe('the reference', () => {
  const page = readFileSync(new URL('../../../docs/case-file.md', import.meta.url), 'utf8')
  const keys = []
  JSON.stringify(z.toJSONSchema(caseSchema), (key, value) => {
    if (key === 'properties') keys.push(...Object.entries(value))
    return value
  })

  test('every key has a description and is in the manual', () => {
    expect(keys.length).toBeGreaterThan(40)
    expect(
      keys.filter(([key, { description }]) => !description || !RegExp(`[\`.{ ]${RegExp.escape(key)}[\`:]`).test(page)),
    ).toEqual([])
  })

  test("the manual's example is a case", () => {
    expect(parse(/```yaml\n(.*?)```/s.exec(page)[1]).name).toBe('Muffler')
  })
})
