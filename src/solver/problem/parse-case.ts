import { Document, isScalar, visit } from 'yaml'
import { InputError } from '../input-error.ts'
import { caseSchema, type Case } from './case.ts'
import { readAsSaved } from './checks/as-saved.ts'
import { LineError, type CaseDocument } from './checks/document.ts'
import type { Fault } from './checks/fault.ts'
import { faultsOfMeaning } from './checks/meaning.ts'
import { conformToSchema } from './checks/structure.ts'

export type { Fault }

export const MAX_CASE_BYTES = 2 ** 20
const MAX_FAULTS_SHOWN = 10

/** Reads a case in YAML or JSON. The InputError for a bad one has a line for each fault. */
export function parseCase(content: string | Uint8Array, fileName: string): Case {
  const placed = (line: number | undefined, message: string) => `${fileName}${line ? `, line ${line}` : ''}: ${message}`
  if (content.length > MAX_CASE_BYTES) {
    throw new InputError(`${fileName}: The file is larger than the ${MAX_CASE_BYTES / 2 ** 20} MiB that a case may be.`)
  }
  let document: CaseDocument
  try {
    document = readAsSaved(content)
  } catch (error) {
    throw error instanceof LineError ? new InputError(placed(error.line, error.message)) : error
  }
  const { case: problem, faults } = checkCase(document.data)
  if (problem) return problem
  const shown = faults.slice(0, MAX_FAULTS_SHOWN).map(({ path, message }) => placed(document.lineOf(path), message))
  if (faults.length > shown.length) shown.push(`${fileName}: There are ${faults.length} faults in all.`)
  throw new InputError(shown.join('\n'))
}

/** All that can be checked without the mesh. `case` is set if there are no faults, with its spelling put right. */
export function checkCase(given: unknown): { case?: Case; faults: Fault[] } {
  const { data, faults } = conformToSchema(given)
  if (faults.length > 0) return { faults }
  // The path of the schema holds only where the file lies, so a run does not keep it.
  const { $schema: _, ...problem } = caseSchema.parse(data)
  const deeperFaults = faultsOfMeaning(problem)
  return deeperFaults.length > 0 ? { faults: deeperFaults } : { case: problem, faults }
}

/** As `checkCase`, for a caller that cannot go on with faults. */
export function requireCase(given: unknown): Case {
  const { case: problem, faults } = checkCase(given)
  if (!problem) throw new InputError(faults.map(({ message }) => message).join('\n'))
  return problem
}

/** The text of a case file that `parseCase` reads back as the same case. */
export function formatCase(problem: Case, format: 'yaml' | 'json'): string {
  if (format === 'json') return `${JSON.stringify(problem, null, 2)}\n`
  const document = new Document(problem, { aliasDuplicateObjects: false })
  visit(document, {
    // Unquoted, these would read as a merge or as a comment in the wrong style.
    Scalar(_, scalar) {
      if (/^(<<$|\/[/*])/.test(String(scalar.value))) scalar.type = 'QUOTE_DOUBLE'
    },
    // A point or a condition is easiest to read on one line.
    Seq: (_, list) => void (list.flow = true),
    Map(_, map, ancestors) {
      map.flow = ancestors.length > 3 && map.items.every(({ value }) => isScalar(value))
    },
  })
  return document.toString({ lineWidth: 0 })
}
