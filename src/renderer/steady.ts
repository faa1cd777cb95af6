import { computed, type ComputedRef } from 'vue'

/** A computed value that keeps its identity while it is the same as JSON, so that what is drawn from it stays. */
export function useSteady<Value>(read: () => Value): ComputedRef<Value> {
  return computed<Value>((before) => {
    const value = read()
    return JSON.stringify(value) === JSON.stringify(before) ? before! : value
  })
}
