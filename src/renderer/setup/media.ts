import type { Case, Region } from '../../solver/problem/case.ts'
import { valueAt } from '../form/paths.ts'

export const FLUIDS = { air: 'Air', water: 'Water' } as const

export const ownMedium = (problem: Case, region: string): Region | undefined =>
  valueAt(problem, ['regions', region]) as Region | undefined

/** The name of a region's medium, or without a region that of the main one. */
export function describeMedium(problem: Case, region?: string): string {
  const own = region === undefined ? undefined : ownMedium(problem, region)
  const { preset = 'air', density, speed, flowResistivity }: Region = own?.preset ? own : { ...problem.medium, ...own }
  if (flowResistivity !== undefined) return 'Porous'
  return density === undefined && speed === undefined ? FLUIDS[preset] : 'Custom'
}

/** Regions of the main medium are grey, and each other one has a colour. */
export function regionColour(problem: Case, region: string): string {
  const index = Object.keys(problem.regions ?? {}).indexOf(region)
  return index < 0 ? 'var(--wall)' : `var(--series-${index % 8})`
}
