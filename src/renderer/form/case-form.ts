import { createInjectionState } from '@vueuse/core'
import type { Case } from '../../solver/problem/case.ts'
import { pathTo } from '../../solver/problem/checks/fault.ts'
import type { Fault } from '../../solver/problem/parse-case.ts'
import type { Path } from './paths.ts'

/** A case that fields read and edit. While it has faults, a value may be any text, whatever its type says. */
export interface CaseForm {
  readonly data: Case
  readonly faults: readonly Fault[]
  set(path: Path, value: unknown): void
}

const [provideCaseForm, injectCaseForm] = createInjectionState((form: CaseForm) => form)

export { provideCaseForm }
export const useCaseForm = (): CaseForm => injectCaseForm()!

export function liesUnder(fault: Fault, path: Path): boolean {
  const start = path.reduce<string>(pathTo, '')
  return fault.path.startsWith(start) && /^($|[.[])/.test(fault.path.slice(start.length))
}

/** The first fault at a path or below it, without the path's name: it will stand beside its field. */
export function faultAt({ faults }: CaseForm, path: Path): string | undefined {
  const fault = faults.find((fault) => liesUnder(fault, path))
  const rest = fault?.message.slice(fault.path.length).replace(/^:? (is (?=missing))?/, '')
  return rest && rest[0].toUpperCase() + rest.slice(1)
}
