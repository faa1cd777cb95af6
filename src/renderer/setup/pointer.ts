import { createInjectionState } from '@vueuse/core'
import { shallowReactive } from 'vue'
import type { Group } from '../case/group.ts'

/** What ties the lists and the forms to the picture. */
interface Pointer {
  hovered?: Group
  /** While this is set, a click in the picture gives it a point instead of selecting. */
  place?: (point: number[]) => void
}

const [providePointer, injectPointer] = createInjectionState(() => shallowReactive<Pointer>({}))

export { providePointer }
export const usePointer = (): Pointer => injectPointer()!
