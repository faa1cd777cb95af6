import type { Numbers, Scanner } from './scanner.ts'

/** The width of each kind of number, in bytes. */
export interface BinaryLayout {
  littleEndian: boolean
  int: number
  size: number
  real: number
}

/** Reads binary numbers at a scanner's position, and moves it on. */
export class BinaryNumbers implements Numbers {
  private readonly scanner: Scanner
  private readonly layout: BinaryLayout
  private readonly view: DataView

  constructor(scanner: Scanner, layout: BinaryLayout) {
    const { bytes } = scanner
    scanner.isBinary = true
    this.scanner = scanner
    this.layout = layout
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  }

  int(): number {
    return this.whole(this.layout.int)
  }

  size(): number {
    return this.whole(this.layout.size)
  }

  real(): number {
    const { real, littleEndian } = this.layout
    const at = this.advance(real)
    return real === 4 ? this.view.getFloat32(at, littleEndian) : this.view.getFloat64(at, littleEndian)
  }

  private whole(width: number): number {
    const { littleEndian } = this.layout
    const at = this.advance(width)
    if (width === 4) return this.view.getInt32(at, littleEndian)
    const [low, high] = littleEndian ? [at, at + 4] : [at + 4, at]
    return this.view.getInt32(high, littleEndian) * 2 ** 32 + this.view.getUint32(low, littleEndian)
  }

  private advance(width: number): number {
    const at = this.scanner.position
    if (at + width > this.view.byteLength)
      throw this.scanner.fault('the binary data ends early. Is the file cut short?')
    this.scanner.position += width
    return at
  }
}
