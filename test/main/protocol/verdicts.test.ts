import { expect, test } from 'vitest'
import { omissionsIn, runVerdict, stepVerdict } from '../../../src/main/protocol/verdicts.ts'
import { describeRun } from '../../../src/main/store/describe-run.ts'
import { solve } from '../../../src/solver/index.ts'
import { responseRows } from '../../../src/solver/report/csv.ts'
import { mergedNote, splitNote } from '../../../src/solver/text/mesh-notes.ts'
import { PLANE_WAVE } from '../support.ts'

const step = (expectedError, warnings = []) => ({ expectedError, warnings })
const result = (...steps) => ({ frequency: 100, steps, stop: 'steps', warnings: [] })

/** As it comes back from the store's JSON. */
function runOf(results, { mesh = {}, problem = {}, ...header } = {}) {
  return describeRun(
    { status: 'done', frequencyCount: results.length, case: { mesh: { file: 'a.msh' }, ...problem }, ...header },
    { info: { dim: 2 }, warnings: [], ...mesh },
    JSON.parse(JSON.stringify(results)),
  )
}

const GOOD = result(step(0.5, ['Mended by the next step.']), step(1e-3))
const misshapen = (shapeError) => result({ ...step(1e-3), shapeError })
const asking = (tolerance) => ({ problem: { adapt: { tolerance } } })

test.each([
  ['small errors', 'accurate', [GOOD, GOOD], {}],
  ['a tolerance that is met', 'accurate', [GOOD], asking(2e-3)],
  ['a warning at one frequency', 'warnings', [result(step(1e-3, ['Doubt.'])), GOOD], {}],
  ['a loop that ran out of memory', 'warnings', [{ ...GOOD, stop: 'memory', warnings: ['No room.'] }], {}],
  ['a warning on its mesh', 'warnings', [GOOD], { mesh: { warnings: ['The mesh is in 2 unconnected pieces.'] } }],
  ['mere notes on its mesh', 'accurate', [GOOD], { mesh: { warnings: [splitNote(12345, 3), mergedNote(1)] } }],
  [
    'a note that an earlier release saved',
    'accurate',
    [GOOD],
    { mesh: { warnings: ['Split 12 elements into triangles.'] } },
  ],
  ['one rough frequency', 'rough', [result(step(0.02)), GOOD], {}],
  ['a loose tolerance that is met', 'rough', [result(step(0.02))], asking(0.03)],
  ['a tolerance that is missed', 'tolerance-not-met', [result(step(1e-5)), GOOD], asking(1e-4)],
  ['one bad frequency', 'not-reliable', [GOOD, result(step(0.06)), GOOD], asking(0.5)],
  ['an error that is not a number', 'not-reliable', [result(step(NaN)), GOOD], {}],
  ['a shape that is nearly right', 'accurate', [misshapen(1.5e-3)], asking(2e-3)],
  ['a shape that costs more than the tolerance', 'tolerance-not-met', [misshapen(3e-3)], asking(2e-3)],
  ['a rough shape', 'rough', [misshapen(0.02)], {}],
  ['a bad shape at one frequency', 'not-reliable', [misshapen(0.2), misshapen(1e-3)], {}],
  ['no step', 'not-reliable', [], { frequencyCount: 1, status: 'failed' }],
])('a run with %s is judged %s', (_, verdict, results, changes) => {
  expect(runOf(results, changes).verdict).toBe(verdict)
})

test.each([
  ['cancelled in its loop', [{ ...GOOD, stop: undefined }], { status: 'cancelled' }],
  ['under way in its loop', [{ ...GOOD, stop: undefined }], { status: 'running' }],
  ['under way between frequencies', [GOOD], { status: 'running', frequencyCount: 2 }],
  ['interrupted between frequencies', [GOOD], { status: 'interrupted', frequencyCount: 2 }],
  ['failed at its end', [GOOD], { status: 'failed' }],
])('a run that is %s is not accurate, however good its figures', (_, results, changes) => {
  const run = runOf(results, changes)
  expect(run.verdict).toBe('warnings')
  expect(runVerdict(run).label).toBe('Not finished')
  expect(stepVerdict(run, { result: 0, step: 1 })).toEqual(runVerdict(run))
})

test('the larger of the two errors leads the summary, and a bad shape marks its point on a curve', () => {
  const run = runOf([misshapen(0.2), misshapen(5e-4), misshapen(1e-7)])
  const [bad, slight, exact] = [0, 1, 2].map((result) => stepVerdict(run, { result, step: 0 }).summary)
  expect(bad).toMatch(/^The shape of the walls causes an error of about 20%: do not use .* expected error of 0.1%/)
  expect(slight).toMatch(/^The expected error is 0.1%.* shape .* 0.05%/)
  expect(exact).not.toMatch(/shape/)
  expect(runVerdict(run).summary).toBe(bad)

  const rowsOf = (results) => responseRows(results.map((each, frequency) => ({ ...each, frequency })))
  const [headings, ...rows] = rowsOf(run.results)
  expect(headings.slice(1)).toEqual(['Expected error (%)', 'Shape error (%)', 'Note'])
  expect(rows[0].slice(2)).toEqual([20, 'not reliable'])
  expect(rows[1].at(-1)).toBe('')
  expect(rowsOf([misshapen(1e-7)])[0].slice(1)).toEqual(['Expected error (%)'])
})

test('a step is judged by its own figures, and by the warnings of the mesh', () => {
  const results = [GOOD, result(step(NaN))]
  const nameAt = (run, place) => stepVerdict(run, { result: 0, step: 1, ...place }).name
  expect([{}, { step: 0 }, { result: 1, step: 0 }].map((place) => nameAt(runOf(results), place))).toEqual([
    'accurate',
    'not-reliable',
    'not-reliable',
  ])
  expect(nameAt(runOf(results, { mesh: { warnings: ['Two pieces.'] } }), {})).toBe('warnings')
})

test.each([
  [undefined, undefined, true],
  [12, undefined, false],
  [12, false, true],
  [undefined, true, false],
])(
  'with %s curved cells read and mesh.curved %s, that flat faces are left out is %s',
  (curvedCells, curved, isFlat) => {
    const run = runOf([GOOD], { mesh: { info: { curvedCells } }, problem: { mesh: { file: 'a.msh', curved } } })
    const text = omissionsIn(run).join()
    expect([text.includes('flat faces'), text.includes('curved cells')]).toEqual([isFlat, !isFlat])
  },
)

test("each of the library's solutions has its verdict", async () => {
  const verdicts = async (changes) =>
    (await solve({ ...PLANE_WAVE, ...changes }, { threads: 1 })).map(({ verdict }) => verdict)
  expect(await verdicts({ wavenumber: undefined, frequency: [100, 3000] })).toEqual(['accurate', 'not-reliable'])
  expect(await verdicts({ adapt: { tolerance: 1e-12, steps: 0 } })).toEqual(['tolerance-not-met'])
})
