/**
 * Holds data against the schema of a case. What has only one reading is put right: the letter case of keys and of fixed
 * words, and numbers given as text. Everything else is a fault.
 */
import { z } from 'zod'
import { parseDecimal } from '../../text/decimal.ts'
import { nearestName } from '../../text/nearest.ts'
import { listed } from '../../text/phrases.ts'
import { caseSchema } from '../case.ts'
import { allowsNumber, branchesOf, expectationText, givenText, propertiesOf, wordsOf } from './expectation.ts'
import type { Schema } from './expectation.ts'
import { pathTo, type Fault } from './fault.ts'

type Entries = [key: string, value: unknown][]

let rootSchema: Schema | undefined

/** `data` is a case if there are no faults. */
export function conformToSchema(given: unknown): { data: unknown; faults: Fault[] } {
  const walk = new Walk()
  rootSchema ??= z.toJSONSchema(caseSchema)
  return { data: walk.conform(rootSchema, given, ''), faults: walk.faults }
}

class Walk {
  readonly faults: Fault[] = []

  conform(schema: Schema, data: unknown, path: string): unknown {
    const branches = branchesOf(schema)
    const groups = branches.filter((branch) => branch.type === 'object')
    const list = branches.find((branch) => branch.type === 'array')
    if (Array.isArray(data)) {
      if (list && data.length >= (list.minItems ?? 0) && data.length <= (list.maxItems ?? Infinity)) {
        return Array.from(data, (item, index) => this.conform(list.items as Schema, item, pathTo(path, index)))
      }
    } else if (typeof data === 'object' && groups.length > 0) {
      const entries = Object.entries(data ?? {}).filter(([, value]) => value !== undefined)
      // A list of names may be empty, as when all its lines are commented out. For `adapt:` that would be a guess.
      if (!groups[0].properties) return this.named(groups[0].additionalProperties as Schema, entries, path)
      if (data !== null) return this.group(groups, entries, path)
    } else {
      const scalar = branches.map((branch) => asScalar(branch, data)).find((value) => value !== undefined)
      if (scalar !== undefined) return scalar
    }
    return this.mismatch(branches, data, path)
  }

  /** A group whose keys are the user's own names, and so keep their letter case. */
  private named(schema: Schema, entries: Entries, path: string): unknown {
    for (const [name] of entries) {
      if (name === '__proto__') this.refuse(pathTo(path, name), 'is a name that cannot be used.')
      if (!name.trim()) this.refuse(path, 'has an entry without a name.')
    }
    return Object.fromEntries(entries.map(([name, value]) => [name, this.conform(schema, value, pathTo(path, name))]))
  }

  private group(branches: Schema[], entries: Entries, path: string): unknown {
    const allKeys = [...new Set(branches.flatMap((branch) => [...propertiesOf(branch).keys()]))]
    const given = new Map<string, unknown>()
    const mistyped = new Set<string | undefined>()
    for (const [written, value] of entries) {
      const key = sameWord(written, allKeys)
      if (key === undefined) mistyped.add(this.unknownKey(written, value, allKeys, path))
      else if (given.has(key)) this.refuse(pathTo(path, written), 'is given twice: letter case does not count in keys.')
      else given.set(key, value)
    }

    const meant = this.meantBranch(branches, given, mistyped, path)
    if (!meant) return undefined
    const properties = propertiesOf(meant)
    const data: Record<string, unknown> = {}
    for (const [key, value] of given) {
      const schema = properties.get(key)
      if (schema) data[key] = this.conform(schema, value, pathTo(path, key))
      else {
        const [tag, ...others] = properties.keys()
        const takes = others.length > 0 ? listed(others, 'and') : 'no other key'
        this.refuse(pathTo(path, key), `does not go with ${tag} ${givenText(given.get(tag))}, which takes ${takes}.`)
      }
    }
    for (const key of meant.required ?? []) {
      if (given.has(key) || mistyped.has(key)) continue
      this.refuse(pathTo(path, key), `is missing: give ${expectationText(branchesOf(properties.get(key)!))}.`)
    }
    return data
  }

  /** The branches of a union are told apart by their first key, such as `file`, or by its value, as with `type`. */
  private meantBranch(
    branches: Schema[],
    given: Map<string, unknown>,
    mistyped: Set<string | undefined>,
    path: string,
  ): Schema | undefined {
    if (branches.length === 1) return branches[0]
    const tagged = branches.map((branch) => {
      const [[tag, schema]] = propertiesOf(branch)
      return { branch, tag, schema }
    })
    const tags = [...new Set(tagged.map(({ tag }) => tag))]
    const tag = tags.find((key) => given.has(key)) ?? (tags.length === 1 ? tags[0] : undefined)
    if (!tags.some((key) => given.has(key)) && tags.some((key) => mistyped.has(key))) return undefined
    if (tag === undefined) return this.refuse(path, `needs ${listed(tags, 'or')}.`)

    const candidates = tagged.filter((candidate) => candidate.tag === tag)
    const schemas = candidates.map(({ schema }) => schema)
    if (!given.has(tag)) return this.refuse(pathTo(path, tag), `is missing: give ${expectationText(schemas)}.`)
    if (candidates.length === 1) return candidates[0].branch
    const meant = candidates.find(({ schema }) => asScalar(schema, given.get(tag)) !== undefined)
    return meant?.branch ?? this.mismatch(schemas, given.get(tag), pathTo(path, tag))
  }

  /** Returns the key that was probably meant. */
  private unknownKey(written: string, value: unknown, keys: string[], path: string): string | undefined {
    const nearest = nearestName(written.split(':')[0], keys)
    let hint = nearest ? `did you mean "${nearest}"?` : `the keys here are ${listed(keys, 'and')}.`
    // Between braces, `value: 1,5` and `value: besselj(0, x)` end at the comma, and `value:1` is all one key.
    if (value === null && /^\d+$/.test(written)) hint = 'write decimals with a point, not a comma.'
    else if (value === null && written.includes(')')) hint = 'put an expression that has a comma in quotes.'
    else if (value === null && written.includes(':')) hint = 'put a space after the colon.'
    this.refuse(pathTo(path, written), `is not a known key: ${hint}`)
    return nearest
  }

  private mismatch(branches: Schema[], data: unknown, path: string): undefined {
    const text = typeof data === 'string' ? data : ''
    const nearest = text && nearestName(text, branches.flatMap(wordsOf))
    const hint = nearest ? `did you mean "${nearest}"?` : /^[+-]?\d+,\d+$/.test(text) && 'write decimals with a point.'
    const given = givenText(parseDecimal(text) ?? data)
    return this.refuse(path, `must be ${expectationText(branches)}, but is ${given}${hint ? `: ${hint}` : '.'}`)
  }

  private refuse(path: string, predicate: string): undefined {
    this.faults.push({ path, message: `${path || 'The case'} ${predicate}` })
  }
}

function sameWord(written: string, words: string[]): string | undefined {
  const folded = written.trim().toLowerCase()
  return words.find((word) => word.toLowerCase() === folded)
}

/** `data` as the schema wants it, or undefined if it does not fit. */
function asScalar(schema: Schema, data: unknown): string | number | boolean | undefined {
  if (schema.type === 'number' || schema.type === 'integer') {
    const number = typeof data === 'string' ? parseDecimal(data) : data
    return typeof number === 'number' && allowsNumber(schema, number) ? number : undefined
  }
  if (schema.type === 'boolean') {
    const word = sameWord(String(data), ['true', 'false'])
    return word === undefined ? undefined : word === 'true'
  }
  if (schema.type !== 'string' || typeof data !== 'string') return undefined
  if (wordsOf(schema).length > 0) return sameWord(data, wordsOf(schema))
  return data.length >= (schema.minLength ?? 0) ? data : undefined
}
