// The TypeScript side of the compiled code, from its syntax trees, so that the type checker sees both sides agree.
import { NodeKind, SourceKind } from 'assemblyscript'

const ARRAYS = { Ints: 'Int32Array', Flags: 'Uint8Array', Doubles: 'Float64Array' }
const NUMBERS = ['i32', 'usize', 'f64']

const nameOf = (node) => node.name.text
const typeOf = (type) => type.name.identifier.text
const ofKind = (nodes, kind) => nodes.filter((node) => node.kind === kind)
const plainType = (name) => ({ bool: 'boolean', void: 'void' })[name] ?? 'number'
const block = (lines) => `{\n${lines.map((line) => `  ${line.replaceAll('\n', '\n  ')}\n`).join('')}}`

function signature(declaration, skipped = 0) {
  const { parameters, returnType } = declaration.signature
  const listed = parameters.slice(skipped).map((each) => `${nameOf(each)}: ${plainType(typeOf(each.type))}`)
  return `${nameOf(declaration)}(${listed.join(', ')}): ${plainType(typeOf(returnType))}`
}

function fieldType(name) {
  if (name === 'bool' || NUMBERS.includes(name)) return plainType(name)
  return name === 'Far' ? 'Float64Array' : (ARRAYS[name] ?? `Records['${name}']`)
}

/** A record is a class with no constructor, which JavaScript fills in. A worker is the first parameter of its methods. */
export function describeInterface(sources) {
  const own = sources.filter(({ internalPath }) => !internalPath.startsWith('~lib'))
  const statements = own.flatMap((source) => source.statements)
  const entry = own.find(({ sourceKind }) => sourceKind === SourceKind.UserEntry)
  const exported = ofKind(entry.statements, NodeKind.Export).flatMap(({ members }) =>
    members.map((each) => each.exportedName.text),
  )
  const isExported = (declaration) => exported.includes(nameOf(declaration))
  const functions = ofKind(statements, NodeKind.FunctionDeclaration).filter(isExported)
  const imports = own.find(({ internalPath }) => internalPath.endsWith('/host')).statements
  const constants = ofKind(statements, NodeKind.Variable).flatMap(({ declarations }) => declarations.filter(isExported))

  const records = ofKind(statements, NodeKind.ClassDeclaration)
    .filter(({ members, isGeneric }) => !isGeneric && !members.some((member) => nameOf(member) === 'constructor'))
    .map((record) => [
      nameOf(record),
      ofKind(record.members, NodeKind.FieldDeclaration).map((field) => [nameOf(field), typeOf(field.type)]),
    ])
  const firstType = (declaration) => typeOf(declaration.signature.parameters[0].type)
  const methods = functions.filter(({ signature: { parameters } }) => parameters[0]?.name.text === 'worker')
  const workers = Object.entries(Object.groupBy(methods, firstType))
  const planOf = (worker) => firstType(functions.find((each) => nameOf(each) === `new${worker}`))

  const json = (entries) => JSON.stringify(Object.fromEntries(entries))
  return [
    `export interface Wasm ${block(functions.map((each) => signature(each)))}`,
    `export interface Host ${block(imports.map((each) => signature(each)))}`,
    `export interface Records ${block(records.map(([name, fields]) => `${name}: ${block(fields.map(([field, type]) => `readonly ${field}: ${fieldType(type)}`))}`))}`,
    `export interface CompiledWorkers ${block(workers.map(([worker, own]) => `${worker}: ${block(own.map((each) => signature(each, 1)))}`))}`,
    `export const workers = ${json(workers.map(([worker, own]) => [worker, { plan: planOf(worker), methods: own.map(nameOf) }]))} as const`,
    `export const recordFields: Record<keyof Records, [name: string, type: string][]> = ${json(records)}`,
    `export const constants = ${json(constants.map((each) => [nameOf(each), Number(each.initializer.range.toString())]))} as const`,
  ].join('\n')
}
