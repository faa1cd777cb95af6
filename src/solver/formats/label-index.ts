import type { NumberArray } from '../mesh/number-list.ts'
import { NONE } from '../mesh/topology.ts'

/** Finds a node or an element by the number that its file gave it. Numbers may have gaps and come in any order. */
export class LabelIndex {
  private readonly labels: NumberArray
  /** Open addressing. Labels that simply count up need no table. */
  private readonly slots?: Int32Array

  /** Where a label repeats, the last one counts. */
  constructor(labels: NumberArray) {
    this.labels = labels
    if (labels.every((label, index) => label === labels[0] + index)) return
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * labels.length + 2))).fill(NONE)
    for (let index = 0; index < labels.length; index++) this.slots[this.slotOf(labels[index], this.slots)] = index
  }

  /** The label's position in the list, or NONE. */
  find(label: number): number {
    if (this.slots) return this.slots[this.slotOf(label, this.slots)]
    const index = label - this.labels[0]
    return index >= 0 && index < this.labels.length && Number.isInteger(index) ? index : NONE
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

  private slotOf(label: number, slots: Int32Array): number {
    const { labels } = this
    const mask = slots.length - 1
    let slot = label & mask
    if (slots[slot] === NONE || labels[slots[slot]] === label) return slot
    const stride = Math.imul(label / slots.length, 0x9e3779b1) | 1
    do slot = (slot + stride) & mask
    while (slots[slot] !== NONE && labels[slots[slot]] !== label)
    return slot
  }
}
