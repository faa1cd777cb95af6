import { expect, test } from 'vitest'
import { figureRows } from '../../../src/main/runs/figure-rows.ts'
import { toCsv } from '../../../src/solver/report/csv.ts'

test('every figure gets a column, a gap stays empty, and text from a file stays text', () => {
  const steps = [
    { probes: { 'a,"b"': { re: -1, spl: null } }, warnings: ['=1+1', 'Again.'] },
    { probes: {}, warnings: [], farField: { angles: [90], pattern: [{ spl: 3 }] } },
  ]
  expect(toCsv(figureRows({ results: [{ frequency: 50, wavenumber: 1, steps }] })).split('\r\n')).toEqual([
    'frequency,wavenumber,step,"probes.a,""b"".re","probes.a,""b"".spl",warnings,farField.90°.spl',
    `50,1,0,-1,,'=1+1 Again.,`,
    '50,1,1,,,,3',
    '',
  ])
})
