/** Gives the solvers element matrices that lie ready in the heap. */
export class StoredMatrices {
  static readonly key = 'stored matrices'
  private readonly addresses: number[]

  constructor(addresses: number[]) {
    this.addresses = addresses
  }

  elementMatrix(element: number): number {
    return this.addresses[element]
  }
}
