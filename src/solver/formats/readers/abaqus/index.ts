import { plus } from '../../../mesh/vector.ts'
import { quoted } from '../../../text/phrases.ts'
import type { MeshDraft } from '../../draft.ts'
import { rotation, vectorFrom, type Placement } from '../../frame.ts'
import type { MeshReader } from '../../reader.ts'
import { Body } from './body.ts'
import { readDeck, type Block } from './deck.ts'
import { Scope, type Context, type NamedSet } from './scope.ts'

/** A *PART or an *INSTANCE with the blocks inside it. */
interface Section {
  readonly opening: Block
  readonly blocks: Block[]
}

export const abaqus: MeshReader = {
  format: 'Abaqus or CalculiX',
  extensions: ['inp'],
  recognises: (head) => /^[ \t]*\*(HEADING|NODE|PART|INCLUDE|PREPRINT)[ \t]*(,|$)/im.test(head),

  read(source, draft) {
    const { parts, instances, outside } = divide(readDeck(source))
    const context: Context = { draft, types: [], instances: new Map(), memberCount: 0 }
    const build = (name: string, blocks: Block[], place?: Placement): Scope => {
      const scope = new Scope(name, new Body(blocks, draft, context.types, place), context)
      scope.readSets(blocks)
      return scope
    }
    // With no assembly, each part stands where it was drawn.
    const placed = (instances.length > 0 ? instances : [...parts.values()]).map(({ opening, blocks }) => {
      if (opening.keyword === 'PART') return { opening, blocks }
      const part = parts.get(opening.need('PART').toUpperCase())
      if (!part) throw opening.fault(`names the part ${quoted(opening.need('PART'))}, which is not in the file.`)
      source.spend(part.blocks.reduce((sum, { size, keyword }) => sum + size + keyword.length, 0))
      return { opening, blocks: [...part.blocks, ...blocks] }
    })
    const scopes = placed.map(({ opening, blocks }) => {
      const scope = build(opening.need('NAME'), blocks, readPlacement(opening))
      context.instances.set(scope.name.toUpperCase(), scope)
      return scope
    })
    publish(build('', outside), scopes, draft)
  },
}

function divide(deck: Block[]): { parts: Map<string, Section>; instances: Section[]; outside: Block[] } {
  const parts = new Map<string, Section>()
  const instances: Section[] = []
  const outside: Block[] = []
  let open: Section | undefined
  for (const block of deck) {
    if (block.keyword === 'PART') parts.set(block.need('NAME').toUpperCase(), (open = { opening: block, blocks: [] }))
    else if (block.keyword === 'INSTANCE') instances.push((open = { opening: block, blocks: [] }))
    else if (block.keyword === 'ENDPART' || block.keyword === 'ENDINSTANCE') open = undefined
    else (open?.blocks ?? outside).push(block)
  }
  if (open) throw open.opening.fault('has no end. Is the file cut short?')
  return { parts, instances, outside }
}

/** An instance is moved first, and then turned about the line through two points. */
function readPlacement(opening: Block): Placement | undefined {
  const rows = opening.keyword === 'INSTANCE' ? opening.numbers() : []
  if (rows.length === 0) return undefined
  const shift = vectorFrom(rows.find((row) => row.length <= 3) ?? [], 0)
  const turn = rows.find((row) => row.length > 3)
  if (!turn?.[6]) return (point) => plus(point, shift)
  const rotate = rotation(vectorFrom(turn, 0), vectorFrom(turn, 3), turn[6])
  if (!rotate) throw opening.fault('turns about an axis whose two points are the same.')
  return (point) => rotate(plus(point, shift))
}

/**
 * Hands the sets to the draft. A name that several scopes use is also given as `instance.name`; by itself it then
 * means the assembly's set if there is one, and otherwise those of all the instances together.
 */
function publish(assembly: Scope, instances: Scope[], draft: MeshDraft): void {
  const give = ({ kind, members }: NamedSet, name: string): void => {
    for (const member of members.values) {
      if (kind === 'skin') draft.addToSkinSet(name, member)
      else if (kind === 'nodes' || kind === 'surfaceNodes') draft.addToNodeSet(name, member)
      else draft.addToSet(name, member)
    }
  }
  const all = [assembly, ...instances].flatMap((scope) =>
    Array.from(scope.sets, ([key, set]) => ({ scope, key, set })).filter(({ set }) => !set.isInternal),
  )
  for (const namesakes of Map.groupBy(all, ({ key }) => key).values()) {
    const [first] = namesakes
    for (const { scope, set } of namesakes) {
      if (scope === assembly || first.scope !== assembly) give(set, first.set.name)
      if (scope !== assembly && namesakes.length > 1) give(set, `${scope.name}.${set.name}`)
    }
  }
  for (const { name, body } of instances.length > 1 ? instances : []) {
    if (draft.elementSets.has(name)) continue
    for (const [{ keyword }, { first, end }] of body.ranges)
      if (keyword === 'ELEMENT') for (let element = first; element < end; element++) draft.addToSet(name, element)
  }
}
