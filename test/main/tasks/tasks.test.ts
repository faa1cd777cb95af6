import { expect, onTestFinished, test } from 'vitest'
import { shapeMesh } from '../../../src/main/cases/load.ts'
import { IN_MEMORY } from '../../../src/main/store/database.ts'
import { Store } from '../../../src/main/store/store.ts'
import { tasks } from '../../../src/main/tasks/tasks.ts'

test('a mesh of CAD is not solved in another unit, which would change its size', async () => {
  const store = new Store(IN_MEMORY)
  onTestFinished(() => store.close())
  const { id } = store.meshes.put({ ...shapeMesh({ shape: 'lshape' }), name: 'a.step', isGeometry: true, unit: 'm' })
  const modelIn = (unit) => ({ case: { mesh: { file: 'a.step', unit }, frequency: 100 }, mesh: id })

  expect(tasks.forecast(store, modelIn(undefined)).fits).toBe(true)
  await expect(tasks.createRun(store, modelIn('mm'), 'owner')).rejects.toThrow('meshed in m, but mesh.unit is mm')
  expect(store.list()).toEqual([])
})
