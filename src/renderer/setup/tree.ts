import { AudioWaveform, Box, Cpu, Droplet, FileText, Globe, MapPin, Radio, Repeat, SquareDashed } from '@lucide/vue'
import type { Component } from 'vue'
import type { MeshDescription } from '../../solver/mesh/describe.ts'
import type { Case } from '../../solver/problem/case.ts'
import { EVERY_OTHER } from '../../solver/problem/conditions.ts'
import { boundaryLabel, CONDITIONS } from '../../solver/report/condition-kinds.ts'
import { formatCount, formatPercent, formatPlural } from '../../solver/text/format.ts'
import type { Path } from '../form/paths.ts'
import { appliedCondition, describeCondition, ownCondition } from './conditions.ts'
import { describeMedium, regionColour } from './media.ts'
import type { SectionName, TreeNode } from '../case/tree-node.ts'

export interface TreeRow {
  node: TreeNode
  label: string
  summary?: string
  icon?: Component
  colour?: string
  /** The parts of the case that its form edits. */
  paths: Path[]
  /** The case names a group that the mesh does not have. */
  isMissing?: boolean
}

interface Section {
  label: string
  icon: Component
  keys: (keyof Case)[]
  summary(problem: Case, info?: MeshDescription): string | undefined
}

function describeFrequency({ frequency, wavenumber }: Case): string | undefined {
  if (wavenumber !== undefined) return `k = ${wavenumber}`
  if (Array.isArray(frequency)) return formatPlural(frequency.length, 'value')
  if (typeof frequency === 'object') return `${frequency.from ?? '?'} to ${frequency.to ?? '?'} Hz`
  return frequency === undefined ? undefined : `${frequency} Hz`
}

/** The names whose values are given. */
const listGiven = (parts: Record<string, unknown>): string =>
  Object.keys(parts)
    .filter((name) => parts[name] !== undefined)
    .join(', ') || 'None'

function describeLoop({ adapt }: Case): string {
  if (!adapt) return 'Off'
  if (typeof adapt.tolerance === 'number') return `To ${formatPercent(adapt.tolerance)}`
  return typeof adapt.steps === 'number' ? formatPlural(adapt.steps, 'step') : 'On'
}

/** In the order of the tree, which is the order of the work. */
const SECTIONS: Record<SectionName, Section> = {
  case: { label: 'Case', icon: FileText, keys: ['name', 'description'], summary: ({ name }) => name },
  mesh: { label: 'Mesh', icon: Box, keys: ['mesh'], summary: (_, info) => info && `${formatCount(info.cells)} cells` },
  frequency: { label: 'Frequency', icon: AudioWaveform, keys: ['frequency', 'wavenumber'], summary: describeFrequency },
  boundaries: { label: 'Boundaries', icon: SquareDashed, keys: [], summary: () => undefined },
  media: { label: 'Medium', icon: Droplet, keys: ['medium'], summary: (problem) => describeMedium(problem) },
  sources: {
    label: 'Sources',
    icon: Radio,
    keys: ['monopoles', 'incident', 'source', 'exact'],
    summary: ({ monopoles, incident, source, exact }) =>
      listGiven({ Point: monopoles, 'Plane wave': incident, Volume: source, 'Exact solution': exact }),
  },
  space: {
    label: 'Open space',
    icon: Globe,
    keys: ['pml', 'farField'],
    summary: ({ pml, farField }) => listGiven({ Layer: pml, 'Far field': farField }),
  },
  probes: {
    label: 'Probes',
    icon: MapPin,
    keys: ['probes'],
    summary: ({ probes = {} }) => `${Object.keys(probes).length || 'None'}`,
  },
  solver: {
    label: 'Solver',
    icon: Cpu,
    keys: ['order', 'solver', 'keep'],
    summary: ({ order = 'auto' }) => (order === 'auto' ? 'Automatic order' : `Order ${order}`),
  },
  adapt: { label: 'Adaptive loop', icon: Repeat, keys: ['adapt'], summary: describeLoop },
}

/** The mesh's groups, then any others that the case names. */
function namesOf(groups: { name: string }[] | undefined, named: object = {}): { name: string; isMissing: boolean }[] {
  const known = new Set(groups?.map(({ name }) => name))
  const names = [...new Set([...known, ...Object.keys(named)])].filter((name) => name !== EVERY_OTHER)
  return names.map((name) => ({ name, isMissing: groups !== undefined && !known.has(name) }))
}

export function boundaryRows(problem: Case, info?: MeshDescription): TreeRow[] {
  const names = [...namesOf(info?.boundaries, problem.boundaries), { name: EVERY_OTHER, isMissing: false }]
  return names.map(({ name, isMissing }) => {
    const group = info?.boundaries.find((boundary) => boundary.name === name)
    const isInside = group && group.interiorFacets === group.facets && !ownCondition(problem, name)
    const condition = appliedCondition(problem, name)
    return {
      node: { kind: 'boundary', name },
      label: boundaryLabel(name),
      summary: isInside ? 'Interior' : describeCondition(condition),
      colour: isInside ? 'var(--border)' : CONDITIONS[condition.type].colour,
      paths: [['boundaries', name]],
      isMissing,
    }
  })
}

function regionRows(problem: Case, info?: MeshDescription): TreeRow[] {
  return namesOf(info?.regions, problem.regions).map(({ name, isMissing }) => ({
    node: { kind: 'region', name },
    label: name,
    summary: describeMedium(problem, name),
    colour: regionColour(problem, name),
    paths: [['regions', name]],
    isMissing,
  }))
}

export function treeRows(problem: Case, info?: MeshDescription): TreeRow[] {
  return (Object.keys(SECTIONS) as SectionName[]).flatMap((name) => {
    const { label, icon, keys, summary } = SECTIONS[name]
    const paths = keys.map((key) => [key])
    const row: TreeRow = { node: { kind: 'section', name }, label, icon, summary: summary(problem, info), paths }
    if (name === 'boundaries') return [row, ...boundaryRows(problem, info)]
    return name === 'media' ? [row, ...regionRows(problem, info)] : [row]
  })
}
