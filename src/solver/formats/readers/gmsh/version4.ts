import { checkLimit, MESH_LIMITS } from '../../limits.ts'
import type { GmshFile } from './file.ts'

interface Entity {
  /** Its number in the geometry, which for a piece of a partition is its parent's. */
  readonly tag: number
  readonly physicals: readonly number[]
  /** A cut between partitions. It inherits the physical tags of what it cuts, but is in none of those groups. */
  readonly isCut: boolean
}

/** The sections of versions 4.0 and 4.1, which hang nodes, elements and groups on the entities of the geometry. */
export class Version4 {
  hasVolumes = false
  private readonly file: GmshFile
  /** By `${dim} ${tag}`. */
  private readonly entities = new Map<string, Entity>()

  constructor(file: GmshFile) {
    this.file = file
  }

  readEntities(isPartitioned: boolean): void {
    const { numbers } = this.file
    if (isPartitioned) {
      numbers.size() // partitions
      for (let ghosts = 2 * this.count('ghost entities'); ghosts > 0; ghosts--) numbers.int()
    }
    const counts = [0, 1, 2, 3].map(() => this.count('entities'))
    this.hasVolumes ||= counts[3] > 0
    counts.forEach((count, dim) => {
      for (let entity = 0; entity < count; entity++) {
        const tag = numbers.int()
        const [parentDim, parentTag] = isPartitioned ? [numbers.int(), numbers.int()] : [dim, tag]
        if (isPartitioned) this.list('partitions')
        this.skipBox(dim === 0 && !this.isVersion40 ? 3 : 6)
        const physicals = this.list('physical tags')
        if (dim > 0) this.list('bounding entities')
        this.entities.set(`${dim} ${tag}`, { tag: parentTag, physicals, isCut: parentDim > dim })
      }
    })
  }

  readNodes(): void {
    const { file } = this
    for (let blocks = this.readHeader('nodes', MESH_LIMITS.nodes); blocks > 0; blocks--) {
      const { dim, kind: isParametric, count } = this.readBlockHeader('nodes')
      const labels = new Float64Array(this.isVersion40 ? 0 : count).map(() => file.numbers.size())
      for (let node = 0; node < count; node++)
        file.readNode(this.isVersion40 ? file.numbers.int() : labels[node], isParametric ? dim : 0)
    }
  }

  readElements(): void {
    const { file, isVersion40 } = this
    const { numbers } = file
    for (let blocks = this.readHeader('elements', MESH_LIMITS.cells); blocks > 0; blocks--) {
      const { dim, tag, kind, count } = this.readBlockHeader('elements')
      const type = file.typeOf(kind)
      const entity = this.entities.get(`${dim} ${tag}`) ?? { tag, physicals: [], isCut: false }
      file.scanner.claim(count, 'elements', 2 * type.nodes)
      if (entity.isCut) {
        this.skipElements(count * (1 + type.nodes))
        continue
      }
      file.draft.reserveElements(count, count * type.corners)
      for (let element = 0; element < count; element++)
        file.readElement(isVersion40 ? numbers.int() : numbers.size(), type, !isVersion40)
      file.group(type.dim, entity.tag, entity.physicals)
    }
  }

  private skipElements(values: number): void {
    const { numbers } = this.file
    for (let left = values; left > 0; left--)
      if (this.isVersion40) numbers.int()
      else numbers.size()
  }

  private get isVersion40(): boolean {
    return this.file.version < 4.1
  }

  /** Returns the number of blocks. */
  private readHeader(what: string, limit: number): number {
    const blocks = this.count('blocks')
    checkLimit(this.count(what), limit, what)
    for (let bounds = this.isVersion40 ? 0 : 2; bounds > 0; bounds--) this.file.numbers.size()
    return blocks
  }

  private readBlockHeader(what: string): { dim: number; tag: number; kind: number; count: number } {
    const { numbers } = this.file
    const [first, second] = [numbers.int(), numbers.int()]
    const [dim, tag] = this.isVersion40 ? [second, first] : [first, second]
    return { dim, tag, kind: numbers.int(), count: this.count(what) }
  }

  /** As words, because Gmsh rounds an empty box's corners to more than the largest number. */
  private skipBox(values: number): void {
    const { scanner, numbers } = this.file
    if (scanner.isBinary) for (let value = 0; value < values; value++) numbers.real()
    else scanner.skipWords(values)
  }

  private count(what: string): number {
    return this.file.scanner.claim(this.file.numbers.size(), what)
  }

  private list(what: string): number[] {
    const list = []
    for (let left = this.count(what); left > 0; left--) list.push(this.file.numbers.int())
    return list
  }
}
