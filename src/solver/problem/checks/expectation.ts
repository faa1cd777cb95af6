/** What a part of the JSON Schema of a case expects: as a test, and in words. */
import type { z } from 'zod'
import { listed, quoted } from '../../text/phrases.ts'

export type Schema = z.core.JSONSchema.JSONSchema

/** The plain alternatives of a union, however it is nested. */
export function branchesOf(schema: Schema): Schema[] {
  if (Array.isArray(schema.type)) return schema.type.map((type) => ({ ...schema, type }))
  return (schema.anyOf ?? schema.oneOf)?.flatMap(branchesOf) ?? [schema]
}

export function propertiesOf(schema: Schema): Map<string, Schema> {
  return new Map(Object.entries(schema.properties ?? {}) as [string, Schema][])
}

/** The words that a schema allows, if it allows nothing else. */
export function wordsOf(schema: Schema | undefined): string[] {
  return (schema?.enum ?? (schema?.const === undefined ? [] : [schema.const])).map(String)
}

export function allowsNumber(schema: Schema, number: number): boolean {
  const { minimum = -Infinity, exclusiveMinimum = -Infinity, maximum = Infinity } = schema
  const inRange = number >= minimum && number > Number(exclusiveMinimum) && number <= maximum
  return inRange && (schema.type === 'integer' ? Number.isInteger(number) : Number.isFinite(number))
}

export function expectationText(branches: Schema[]): string {
  const isValue = branches.some((branch) => branch.type === 'number')
  const phrases = branches.flatMap((branch) => {
    if (wordsOf(branch).length > 0) return wordsOf(branch)
    return branch.type === 'string' && isValue ? 'an expression' : phraseFor(branch)
  })
  return listed([...new Set(phrases)], 'or').replaceAll('} or a group such as {', '} or {')
}

function phraseFor(schema: Schema): string {
  switch (schema.type) {
    case 'number':
      return `a number${rangeText(schema)}`
    case 'integer':
      return `a whole number${rangeText(schema)}`
    case 'boolean':
      return 'true or false'
    case 'array': {
      const { minItems, maxItems } = schema
      const items = schema.items as Schema
      if (items.type === 'array') return 'a list of rows'
      if (wordsOf(items).length > 0) return `a list such as [${wordsOf(items).slice(0, 2).join(', ')}]`
      return maxItems ? `a list of ${[...new Set([minItems, maxItems])].join(' or ')} numbers` : 'a list of numbers'
    }
    case 'object': {
      const [first = 'name'] = propertiesOf(schema).keys()
      return `a group such as { ${first}: … }`
    }
    default:
      return 'text'
  }
}

function rangeText({ minimum, exclusiveMinimum, maximum }: Schema): string {
  const bounded = maximum !== undefined && maximum < Number.MAX_SAFE_INTEGER
  if (exclusiveMinimum !== undefined) return ` above ${exclusiveMinimum}${bounded ? ` and at most ${maximum}` : ''}`
  if (minimum === undefined) return ''
  return bounded ? ` from ${minimum} to ${maximum}` : ` from ${minimum} up`
}

/** What the user gave, in words. */
export function givenText(data: unknown): string {
  if (data === null || data === undefined || data === '') return 'empty'
  if (Array.isArray(data)) return data.length > 0 ? `a list of ${data.length}` : 'an empty list'
  if (typeof data === 'object') return 'a group of keys'
  return typeof data === 'string' ? quoted(data) : String(data)
}
