// The hands that the team itself needs.
import type { ElementSource } from '../linalg/elements.ts'
import { hands, type Hands } from '../wasm/compiled.ts'
import type { CrewId, Room, Thread } from './thread.ts'

/** Stands for a hand of the compiled code, and has its methods. */
export class CompiledHand {
  static readonly trade = 'compiled'

  constructor(
    { name, plan, source }: { name: keyof Hands; plan: number; source?: CrewId<ElementSource> },
    thread: Thread,
  ) {
    const { wasm } = thread.workspace
    const from = source === undefined ? undefined : thread.handOf(source)
    const callback = from ? thread.register((element) => from.elementMatrix(element)) : -1
    const hand = wasm[`new${name}`](plan, thread.index, callback)
    for (const method of hands[name].methods)
      Object.assign(this, { [method]: (wasm[method] as (hand: number) => void).bind(undefined, hand) })
  }
}

/** Moves its thread's workspace to a larger room, until it is dismissed. */
export class RoomHand {
  static readonly trade = 'room'

  constructor(room: Room, thread: Thread) {
    thread.moveInto(room)
  }
}
