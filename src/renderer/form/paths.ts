/** The keys that lead to a value of a case, such as `['boundaries', 'inlet', 'value']`. */
export type Path = readonly (string | number)[]

/** These mean something even when they hold nothing. */
const KEPT_WHEN_EMPTY = new Set(['', 'adapt', 'farField', 'frequency', 'mesh', 'mesh.patches', 'pml'])

const childOf = (data: unknown, key: string | number): unknown =>
  typeof data === 'object' && data !== null && Object.hasOwn(data, key) ? Reflect.get(data, key) : undefined

export const valueAt = (data: unknown, path: Path): unknown => path.reduce(childOf, data)

/** A copy with one value replaced. Undefined removes the key, and any object that this leaves empty. */
export function withValue<Data>(data: Data, path: Path, value: unknown): Data {
  function replace(parent: unknown, depth: number): unknown {
    if (depth === path.length) return value
    const key = path[depth]
    const child = replace(childOf(parent, key), depth + 1)
    // A list has no holes: an emptied entry stays, for the check to find.
    if (Array.isArray(parent)) return Object.assign([...parent], { [key]: child ?? '' })
    const copy = { ...(typeof parent === 'object' ? parent : {}), [key]: child }
    if (child === undefined) delete copy[key]
    return Object.keys(copy).length > 0 || KEPT_WHEN_EMPTY.has(path.slice(0, depth).join('.')) ? copy : undefined
  }
  return replace(data, 0) as Data
}

/** A copy in which a key has a new name and its old place. */
export const withKeyRenamed = <Value>(record: Record<string, Value>, from: string, to: string): Record<string, Value> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key === from ? to : key, value]))
