import { describe, expect, test } from 'vitest'
import { InputError } from '../../src/solver/input-error.ts'
import { frequenciesOf } from '../../src/solver/problem/frequencies.ts'
import { parseImpedanceTable } from '../../src/solver/problem/impedance-table.ts'
import { checkCase, formatCase, parseCase } from '../../src/solver/problem/parse-case.ts'
import { forecast } from '../../src/solver/study/forecast.ts'
import { omissionsOf } from '../../src/solver/study/verdict.ts'
import { example, meshOf, solve } from './support.ts'

const table = (text) => parseImpedanceTable(typeof text === 'string' ? Buffer.from(text) : text, 'z.csv')
const warningsOf = (problem) => forecast(problem, meshOf(problem)).warnings

describe('an impedance table', () => {
  const ROWS = [
    [100, 700.5, -3600],
    [2000, 620, -17.25],
  ]
  const PLAIN = 'f,Re Z,Im Z\n100,700.5,-3600\n2000,620,-17.25\n'

  test.each([
    ['plain', PLAIN],
    ['with no header', '100,700.5,-3600\n2000,620,-17.25'],
    ['in UTF-16 with CRLF', Buffer.from(`\ufeff${PLAIN.replaceAll('\n', '\r\n')}`, 'utf16le')],
    [
      'with semicolons, decimal commas and a title',
      Buffer.from(
        'Prüfung 12, 2024;;\n\nFrequenz;Realteil;Imaginärteil\n100;700,5;-3600\n;;\n2000;620;-17,25\n',
        'latin1',
      ),
    ],
    ['with quoted decimal commas', '"Hz","real","imag"\n"100","700,5","-3600"\n"2000","620","-17,25"'],
    ['with tabs and Fortran exponents', '1.0D2\t7.005D+2\t-3.6d3\n2000\t620\t−17.25\t\n'],
    [
      'in aligned columns',
      '% Sample 4\n% freq (Hz)   real(Z) (Pa*s/m)   imag(Z) (Pa*s/m)\n  100    700.5  -3600\n 2000    620    -17.25\n# end',
    ],
    ['with its thousands spaced', 'f;Re;Im\n100;700,5;-3\u00a0600\n2\u202f000;620;-17,25'],
    ['in a code fence', `\`\`\`csv\n${PLAIN}\`\`\`\n`],
    ['with only its parts named', 'ν,Im Z(ω),Re Z(ω)\n100,-3600,700.5\n2000,-17.25,620'],
    ['with spaces after its commas', '100, 700.5, -3600\n2000, 620, -17.25'],
    ['in another order, with more columns', 'alpha,IM Z,Frequency,RE Z\n0.9,-17.25,2000,620\n0.1,-3600,100,700.5'],
    ['with units on a line of their own', 'f;Re;Im\nkHz;kPa s/m;Pa s/m\n0.1;0.7005;-3600\n2;0.62;-17.25'],
  ])('reads the same %s', (_, text) => expect(table(text)).toEqual(ROWS))

  test.each([
    ['', 'no rows of numbers'],
    ['100,0.3\n200,0.5', 'line 1: There are 2 columns'],
    ['f,re,im\n100,700,5,-3600', 'line 2: There are 4 columns'],
    ['f,|Z|,phase\n100,700,20', 'line 1: The column "|z|"'],
    ['f,Re Z/ρc,Im Z/ρc\n100,2,1', 'is not a real or an imaginary part in Pa·s/m'],
    ['f,re,im\n100,n/a,n/a\n200,1,2', 'line 2: This is neither'],
    ['100,1,2\n200,1,x', 'line 2: "x" is not a number'],
    ['100,1,2\n200,1', 'line 2: This row has 2 columns'],
    ['omega (rad/s),Re Z(ω),Im Z(ω)\n628,1,2', 'line 1: The column "omega (rad/s)" is not a frequency in Hz'],
    ['100;1,5;2\n1.000;1;2', 'line 2: Both points and commas'],
    ['100\t700\t-3,600', 'line 1: "-3,600" may have a thousands mark'],
    ['f in kHz  Re Z  Im Z\n1 2 3', 'line 1: This header does not have the 3 columns'],
    ['100,1,2\n100,1,3', 'line 2: 100 Hz is given twice'],
  ])('%j is refused', (text, message) => expect(() => table(text)).toThrow(message))

  test('is saved inside its case', () => {
    const problem = example('impedance-tube')
    expect(parseCase(formatCase(problem, 'yaml'), 'saved.yaml')).toEqual(problem)
  })
})

test('bands have the standard centres', () => {
  const centres = (frequency) =>
    frequenciesOf(example('long-duct', { frequency })).map((tone) => Number(tone.frequency.toPrecision(4)))
  expect(centres({ from: 63, to: 1000, perOctave: 1 })).toEqual([63.1, 125.9, 251.2, 501.2, 1000])
  expect(centres({ from: 100, to: 160, perOctave: 3 })).toEqual([100, 125.9, 158.5])
  expect(centres({ from: 900, to: 1100, perOctave: 2 })).toEqual([841.4, 1189])
})

test.each([
  [{ frequency: { from: 1, to: 2 } }, 'frequency.step is missing'],
  [{ frequency: { from: 1, to: 2, step: 1, perOctave: 3 } }, 'both given'],
  [{ boundaries: { a: { type: 'impedance', value: 1, table: 'z.csv' } } }, 'both given'],
  [
    {
      boundaries: {
        a: {
          type: 'impedance',
          table: [
            [1, 2, 3],
            [900, 2, 3],
          ],
        },
      },
    },
    'has no value at 1000 Hz',
  ],
  [
    {
      boundaries: {
        a: {
          type: 'impedance',
          table: [
            [2000, 2, 3],
            [900, 2, 3],
          ],
        },
      },
    },
    'table[1] must have a higher',
  ],
  [{ incident: { direction: [0, 0] } }, 'incident.direction must not be zero'],
  [{ monopoles: { a: { at: [0, 0], volumeVelocity: 'x' } } }, 'monopoles.a.volumeVelocity'],
  [{ pml: { sides: ['xmin'] } }, 'pml needs region or thickness'],
])('the case with %j has a fault', (changes, message) => {
  expect(checkCase({ ...example('long-duct'), ...changes }).faults[0].message).toContain(message)
})

const at = (...point) => ({ monopoles: { a: { at: point, volumeVelocity: 1 } } })

test.each([
  ['line-source', at(5, 5), 'is outside the mesh'],
  ['line-source', at(0.9, 0.5), 'in a cell of the matched layer'],
  ['line-source', at(0, 0, 0), 'has 3 coordinates'],
  ['air-to-water', at(600, 20), 'between two media'],
  ['line-source', { pml: { thickness: 0.8 } }, 'leaves nothing of the mesh along y'],
  ['line-source', { pml: { thickness: 0.2, sides: ['zmax'] } }, 'the mesh is 2D'],
  ['line-source', { farField: { plane: 'xz' } }, 'the mesh is 2D'],
  [
    'cylinder-scattering',
    { pml: { region: 'layr' } },
    'pml.region: the mesh has no region of that name. Did you mean "layer"?',
  ],
  ['cylinder-scattering', { pml: { region: 'air' } }, 'must begin at planes'],
  ['long-duct', { boundaries: { xmin: { type: 'impedance', table: 'z.csv' } } }, 'has not been read'],
])('%s with %j is refused before it is solved', (name, changes, message) => {
  const attempt = () => warningsOf(example(name, changes))
  expect(attempt).toThrow(message)
  expect(attempt).toThrow(InputError)
})

describe('a suspicious model', () => {
  const chamber = (unit) => ({ mesh: { file: 'meshes/chamber.msh', unit }, frequency: 100 })

  test.each([
    ['long-duct', { boundaries: {} }, 'Nothing drives this model'],
    ['long-duct', { probes: { a: [9, 0] } }, 'is outside the mesh'],
    ['line-source', { probes: { a: [0.9, 0.5] } }, 'is in the matched layer'],
    ['line-source', { probes: { a: [0.1, 0.3] } }, 'is on the monopole "source"'],
    ['expansion-chamber', chamber('m'), 'The mesh is 949 m across'],
    [
      'long-duct',
      { mesh: { shape: 'box', min: [0, 0], max: [1, 0.1], cells: [2, 1], unit: 'mm' }, probes: {} },
      'very small',
    ],
    ['expansion-chamber', { frequency: 3500 }, 'Above about 3430 Hz cross modes travel in the port "outlet"'],
    // 1.841 c / 2πR is 4020 Hz for the round pipe, and 4110 Hz for one of the polygon's area.
    ['muffler', { frequency: 4200 }, /Above about 3960 Hz/],
    ['air-to-water', { regions: { sample: { speed: '280 - 40*i' } } }, 'amplifies sound'],
    ['long-duct', { boundaries: { xmin: { type: 'impedance', value: -5 } } }, 'The wall "xmin" amplifies'],
    ['porous-layer', { frequency: 20 }, 'is fitted from 50 to 5000 Hz'],
    ['long-duct', { incident: { direction: [1, 0] } }, 'has no way in'],
    ['line-source', { incident: { direction: [1, -1] } }, 'strikes a wall that runs out'],
  ])('%s with %j gets a warning', (name, changes, warning) => {
    expect(warningsOf(example(name, changes)).join('\n')).toMatch(warning)
  })

  test.each(['expansion-chamber', 'muffler', 'room'])('is not seen in %s', (name) => {
    expect(warningsOf(example(name))).toEqual([])
  })

  test.each([
    [{}, 'no absorbing boundary and no matched layer'],
    [{ xmax: { type: 'absorbing' } }, 'must surround the model'],
  ])('has no far field with the walls %j', async (boundaries, reason) => {
    const { figures } = await solve(
      example('long-duct', {
        boundaries: { ...boundaries, xmin: { type: 'pressure', value: 1 } },
        frequency: 60,
        farField: {},
      }),
    )
    expect(figures.farField).toBeUndefined()
    expect(figures.warnings).toEqual([expect.stringContaining(reason)])
  })
})

test('the verdict names what its figure leaves out of the model', () => {
  const leftOut = (name) => [...omissionsOf(example(name), {})].join()
  expect(leftOut('cylinder-scattering')).toMatch(/matched layer/)
  expect(leftOut('long-duct')).not.toMatch(/curved surfaces|matched layer/)
})
