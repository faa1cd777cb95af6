import { shallowReactive, toRaw, watchEffect } from 'vue'
import { vectorAt, type Box } from '../../solver/mesh/vector.ts'
import type { QuantityName } from '../../solver/post/quantities.ts'
import { emptySpread, unite, type Spread } from '../../solver/post/spread.ts'
import type { ViewState } from './view-state.ts'

export interface Coloured {
  readonly key: string
  readonly quantity: QuantityName
  readonly spread: Spread
}

/** What a view tells the views and toolbars that share its state, so that all agree on framing and colours. */
interface Member {
  readonly box: Box
  /** Undefined until its first picture is under way. */
  readonly coloured?: Coloured
  /** Of what can be seen now. */
  spreadInView(): Spread
}

const registries = new WeakMap<ViewState, Set<Member>>()

function registryOf(state: ViewState): Set<Member> {
  if (!registries.has(toRaw(state))) registries.set(toRaw(state), shallowReactive(new Set()))
  return registries.get(toRaw(state))!
}

const membersOf = (state: ViewState): Member[] => [...registryOf(state)]

/** For as long as the calling component lives. */
export function useMembership(state: () => ViewState, member: Member): void {
  watchEffect((onCleanup) => {
    const registry = registryOf(state())
    registry.add(member)
    onCleanup(() => registry.delete(member))
  })
}

export function sharedBox(state: ViewState, own: Box): Box {
  const boxes = [own, ...membersOf(state).map(({ box }) => box)]
  const ends = (end: keyof Box, pick: (...values: number[]) => number) =>
    vectorAt(
      [0, 1, 2].map((axis) => pick(...boxes.map((box) => box[end][axis]))),
      0,
    )
  return { min: ends('min', Math.min), max: ends('max', Math.max) }
}

export const sharedSpread = (state: ViewState, key: string, of = (member: Member) => member.coloured!.spread): Spread =>
  membersOf(state)
    .filter(({ coloured }) => coloured?.key === key)
    .map(of)
    .reduce(unite, emptySpread())

/** Each colouring that is on show: one, or two beside a difference. */
export const colouringsOnShow = (state: ViewState): Coloured[] => [
  ...new Map(
    membersOf(state).flatMap(({ coloured }) => (coloured ? [[coloured.key, coloured] as const] : [])),
  ).values(),
]
