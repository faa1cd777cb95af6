import { shallowReactive } from 'vue'

const MOST_STATES = 200
const TYPING_PAUSE_MS = 1500

/** Undo and redo over states that are replaced whole and never edited. */
export class History<State> {
  private readonly line: { states: State[]; now: number }
  private latest?: { subject: string; time: number }

  constructor(first: State) {
    this.line = shallowReactive({ states: [first], now: 0 })
  }

  get state(): State {
    return this.line.states[this.line.now]
  }

  get canUndo(): boolean {
    return this.line.now > 0
  }

  get canRedo(): boolean {
    return this.line.now < this.line.states.length - 1
  }

  /** Changes to one `subject` in quick succession, such as the letters of a word, are undone as one. */
  push(state: State, subject?: string, time = Date.now()): void {
    const goesOn = this.latest && this.latest.subject === subject && time - this.latest.time < TYPING_PAUSE_MS
    const states = [...this.line.states.slice(0, this.line.now + (goesOn ? 0 : 1)), state].slice(-MOST_STATES)
    Object.assign(this.line, { states, now: states.length - 1 })
    this.latest = subject === undefined ? undefined : { subject, time }
  }

  /** Changes the present state without a step to undo. */
  amend(state: State): void {
    this.line.states = this.line.states.with(this.line.now, state)
    this.latest = undefined
  }

  undo(): void {
    if (this.canUndo) this.line.now--
    this.latest = undefined
  }

  redo(): void {
    if (this.canRedo) this.line.now++
    this.latest = undefined
  }
}
