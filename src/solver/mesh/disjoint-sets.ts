/** The whole numbers below some count, in sets that can be joined. */
export class DisjointSets {
  private readonly parents: Uint32Array

  constructor(count: number) {
    this.parents = new Uint32Array(count).map((_, index) => index)
  }

  /** The member that stands for an item's set. */
  rootOf(item: number): number {
    const { parents } = this
    while (parents[item] !== item) item = parents[item] = parents[parents[item]]
    return item
  }

  join(first: number, second: number): void {
    this.parents[this.rootOf(second)] = this.rootOf(first)
  }
}
