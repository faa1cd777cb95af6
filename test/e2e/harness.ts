import { afterAll, afterEach, beforeAll, expect } from 'vitest'
import { PATIENCE, Workbench } from './workbench.ts'

/** `expect` for something that the page will come to show. */
export const eventually = <T>(read: () => T | Promise<T>) => expect.poll(read, { timeout: PATIENCE, interval: 40 })

/** Gives the tests of a file a workbench of their own. */
export function useWorkbench() {
  const workbench = new Workbench()
  beforeAll(() => workbench.start())
  afterEach(() => expect(workbench.takeComplaints()).toEqual([]))
  afterAll(() => workbench.close())
  return workbench
}
