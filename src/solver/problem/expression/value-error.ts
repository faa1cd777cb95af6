import { InputError } from '../../input-error.ts'

/** A fault in one value of a case. `place` is its key path, with which the message starts. */
export class ValueError extends InputError {
  readonly place: string

  constructor(place: string, predicate: string) {
    super(`${place} ${predicate}`)
    this.place = place
  }
}
