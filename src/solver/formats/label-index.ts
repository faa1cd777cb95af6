import { NONE } from '../mesh/topology.ts'

/** Finds a node or an element by the number that its file gave it. Numbers may have gaps and come in any order. */
export class LabelIndex {
  private readonly labels: Float64Array
  /** Open addressing. Labels that are merely consecutive fall into consecutive slots. */
  private readonly slots: Int32Array

  /** Where a label repeats, the last one counts. */
  constructor(labels: Float64Array) {
    this.labels = labels
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * labels.length + 2))).fill(NONE)
    for (let index = 0; index < labels.length; index++) this.slots[this.slotOf(labels[index])] = index
  }

  /** The label's position in the list, or NONE. */
  find(label: number): number {
    return this.slots[this.slotOf(label)]
  }

  /** The positions of those labels from `first` to `last` that exist, in time bounded by the list's length. */
  *findRange(first: number, last: number, step = 1): Generator<number> {
    const { labels } = this
    if ((last - first) / step < labels.length) {
      for (let label = first; label <= last; label += step) if (this.find(label) !== NONE) yield this.find(label)
    } else {
      for (const [index, label] of labels.entries())
        if (label >= first && label <= last && (label - first) % step === 0) yield index
    }
  }

  private slotOf(label: number): number {
    const { labels, slots } = this
    const mask = slots.length - 1
    let slot = label & mask
    if (slots[slot] === NONE || labels[slots[slot]] === label) return slot
    const stride = Math.imul(label / slots.length, 0x9e3779b1) | 1
    do slot = (slot + stride) & mask
    while (slots[slot] !== NONE && labels[slots[slot]] !== label)
    return slot
  }
}
