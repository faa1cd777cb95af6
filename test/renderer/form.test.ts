import { describe, expect, test } from 'vitest'
import { faultAt } from '../../src/renderer/form/case-form.ts'
import { withValue } from '../../src/renderer/form/paths.ts'
import { fromText, toText } from '../../src/renderer/form/typed-values.ts'
import { isDriven, newCondition } from '../../src/renderer/setup/conditions.ts'
import { spelledAsIn } from '../../src/renderer/case/new-cases.ts'
import { withNewPatches, withPatchRenamed } from '../../src/renderer/setup/patch-names.ts'
import { History } from '../../src/renderer/stores/history.ts'
import { checkCase } from '../../src/solver/problem/parse-case.ts'

describe('editing a case', () => {
  test('leaves the original alone, and takes away what it leaves empty', () => {
    const before = { regions: { foam: { speed: 280 } }, adapt: { steps: 3 } }
    expect(withValue(before, ['regions', 'foam', 'speed'], undefined)).toEqual({ adapt: { steps: 3 } })
    expect(before.regions.foam.speed).toBe(280)
  })

  test('keeps the loop on when its last limit is cleared', () => {
    expect(withValue({ adapt: { steps: 3 } }, ['adapt', 'steps'], undefined)).toEqual({ adapt: {} })
  })

  test('takes the names of groups as plain text', () => {
    const edited = withValue({}, ['boundaries', 'constructor', 'type'], 'hard')
    expect(JSON.stringify(edited)).toBe('{"boundaries":{"constructor":{"type":"hard"}}}')
    expect(withValue({}, ['boundaries', '7'], 1)).toEqual({ boundaries: { 7: 1 } })
  })

  test.each([
    ['value', ' 2*pi ', '2*pi'],
    ['value', '1,5', 1.5],
    ['value', '', undefined],
    ['text', '12', '12'],
    ['count', '2,000,000', 2e6],
    ['percent', '0.07', 0.0007],
    ['list', '125, 250;500 31,5', [125, 250, 500, 31.5]],
    ['list', '125,250,500', [125, 250, 500]],
  ] as const)('a %s field reads "%s"', (kind, text, value) => {
    expect(fromText(text, kind)).toEqual(value)
    expect(fromText(toText(value, kind), kind)).toEqual(value)
  })

  test('a fault goes to its own field only', () => {
    const data = {
      mesh: { shape: 'lshape' },
      wavenumber: 1,
      boundaries: { inlet: { type: 'pressure', value: 'sinn(x)' } },
    }
    const form = { data, faults: checkCase(data).faults, set() {} }
    expect(faultAt(form, ['boundaries', 'inlet', 'value'])).toContain('sinn')
    expect(faultAt(form, ['boundaries', 'inlet'])).not.toContain('boundaries.')
    expect(faultAt(form, ['boundaries', 'in'])).toBeUndefined()
  })

  test('the first port is the inlet, and the second is silent', () => {
    const silent = { boundaries: { lining: { type: 'impedance', value: 413 } } }
    const driven = { boundaries: { inlet: newCondition('port', silent) } }
    expect([silent, driven].map(isDriven)).toEqual([false, true])
    expect(newCondition('port', driven)).toEqual({ type: 'port' })
  })

  test('group names take the spelling of the mesh, where that is unambiguous', () => {
    const info = { boundaries: ['Inlet', 'wall', 'WALL'].map((name) => ({ name })), regions: [] }
    expect(spelledAsIn({ boundaries: { inlet: 1, Wall: 2 } }, { info })).toEqual({ boundaries: { Inlet: 1, Wall: 2 } })
  })
})

describe('patches', () => {
  const problem = {
    mesh: { file: 'a.vtu', patches: {} },
    boundaries: { patch1: { type: 'port' }, own: { type: 'hard' } },
  }

  test('take their condition along when renamed, and can be joined', () => {
    const joined = withPatchRenamed(withPatchRenamed(problem, 'patch1', 'inlet'), 'patch2', 'inlet')
    const renamed = withPatchRenamed(joined, 'inlet', 'mouth')
    expect(renamed.mesh.patches).toEqual({ names: { patch1: 'mouth', patch2: 'mouth' } })
    expect(renamed.boundaries).toEqual({ mouth: { type: 'port' }, own: { type: 'hard' } })
  })

  test('lose their names and conditions when they are split anew', () => {
    expect(withNewPatches(withPatchRenamed(problem, 'patch1', 'inlet'), { angle: 10 })).toEqual({
      mesh: { file: 'a.vtu', patches: { angle: 10 } },
      boundaries: { own: { type: 'hard' } },
    })
  })
})

describe('history', () => {
  function statesBack(history) {
    const states = [history.state]
    while (history.canUndo) {
      history.undo()
      states.push(history.state)
    }
    return states
  }

  test('undoes a burst of typing in one field as one change', () => {
    const history = new History('')
    history.push('1', 'frequency', 0)
    history.push('12', 'frequency', 200)
    history.push('125', 'frequency', 9000)
    history.push('other', 'name', 9100)
    expect(statesBack(history)).toEqual(['other', '125', '12', ''])
  })

  test('a change after an undo keeps what was undone to, and drops the redo', () => {
    const history = new History('a')
    history.push('b', 'field', 0)
    history.undo()
    history.push('c', 'field', 1)
    expect(history.canRedo).toBe(false)
    expect(statesBack(history)).toEqual(['c', 'a'])
  })
})
