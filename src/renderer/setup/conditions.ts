import { AIR, type Case, type Condition } from '../../solver/problem/case.ts'
import { EVERY_OTHER } from '../../solver/problem/conditions.ts'
import { CONDITIONS, type ConditionType } from '../../solver/report/condition-kinds.ts'
import { valueAt } from '../form/paths.ts'

export const ownCondition = (problem: Case, name: string): Condition | undefined =>
  valueAt(problem, ['boundaries', name]) as Condition | undefined

export const appliedCondition = (problem: Case, name: string): Condition =>
  ownCondition(problem, name) ?? ownCondition(problem, EVERY_OTHER) ?? { type: 'hard' }

/** Whether anything makes a sound. */
export function isDriven({ source, exact, monopoles, incident, boundaries = {} }: Case): boolean {
  const drives = (condition: Condition): unknown =>
    condition.type !== 'impedance' && (valueAt(condition, ['value']) ?? valueAt(condition, ['incident']))
  return Boolean(source || exact || monopoles || incident) || Object.values(boundaries).some(drives)
}

/** A condition to begin from: the first one of a silent case makes a sound. */
export function newCondition(type: ConditionType, problem: Case): Condition {
  if (type === 'impedance') return { type, value: Math.round(AIR.density * AIR.speed) }
  if (type === 'velocity' && problem.exact === undefined) return { type, value: 0.001 }
  if (isDriven(problem)) return { type }
  return type === 'port' ? { type, incident: 1 } : type === 'pressure' ? { type, value: 1 } : { type }
}

export function describeCondition(condition: Condition): string {
  const { label, inputs } = CONDITIONS[condition.type]
  const value = inputs[0] && valueAt(condition, [inputs[0].key])
  return typeof value === 'number' ? `${label}, ${value} ${inputs[0].unit}` : label
}
