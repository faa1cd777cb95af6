import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import { expect, test } from 'vitest'
import { parse } from 'yaml'
import { z } from 'zod'
import { caseSchema } from '../../../src/solver/problem/case.ts'
import { parseCase } from '../../../src/solver/problem/parse-case.ts'

const RESOURCES = join(import.meta.dirname, '../../../resources')
const SHIPPED = join(RESOURCES, 'case.schema.json')

test('the shipped JSON Schema is current: `npm test -- case-schema --update` writes it again', async () => {
  // Draft 7 is the one that editors know best.
  const schema = { title: 'A case of Helmholtz Workbench', ...z.toJSONSchema(caseSchema, { target: 'draft-7' }) }
  const text = await format(JSON.stringify(schema), { ...(await resolveConfig(SHIPPED)), parser: 'json' })
  await expect(text).toMatchFileSnapshot(SHIPPED)
})

test('it accepts every example as written, and refuses a mistyped key', () => {
  const shipped = z.fromJSONSchema(JSON.parse(readFileSync(SHIPPED, 'utf8')))
  const examples = readdirSync(join(RESOURCES, 'examples')).filter((name) => name.endsWith('.yaml'))
  expect(examples).toContain('muffler.yaml')
  for (const name of examples) {
    const written = parse(readFileSync(join(RESOURCES, 'examples', name), 'utf8'))
    expect(shipped.safeParse(written).error, name).toBeUndefined()
    expect(shipped.safeParse({ ...written, frequncy: 1 }).success, name).toBe(false)
  }
})

test('a case may name the schema, which is then no part of it', () => {
  const problem = { mesh: { shape: 'lshape' }, frequency: 100 }
  expect(parseCase(JSON.stringify({ $schema: '../case.schema.json', ...problem }), 'a.json')).toStrictEqual(problem)
})
