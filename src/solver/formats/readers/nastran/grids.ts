import { InputError } from '../../../input-error.ts'
import { NumberList } from '../../../mesh/number-list.ts'
import { NONE } from '../../../mesh/topology.ts'
import { minus, type Vector } from '../../../mesh/vector.ts'
import type { MeshDraft } from '../../draft.ts'
import { cylindrical, frame, spherical, vectorFrom, type Placement } from '../../frame.ts'
import { getOrCreate } from '../../get-or-create.ts'
import { LabelIndex } from '../../label-index.ts'
import { checkLimit, MESH_LIMITS } from '../../limits.ts'
import type { Card } from './cards.ts'

const BASIC = 0
const UNSTATED = -1

/** Grid points and the coordinate systems that they are given in, which may come in any order. */
export class Grids {
  private readonly draft: MeshDraft
  private readonly systemOfNode = new NumberList()
  private defaultSystem = BASIC
  /** A card, and the field of it where the system's number is. */
  private readonly definitions = new Map<number, { card: Card; first: number }>()
  private readonly placements = new Map<number, Placement>([[BASIC, (point) => point]])
  private nodeIndex?: LabelIndex

  constructor(draft: MeshDraft) {
    this.draft = draft
  }

  /** Takes in the card if it is about grid points. */
  read(card: Card): void {
    if (card.name === 'GRID') {
      this.draft.addNode(card.int(0), card.real(2), card.real(3), card.real(4))
      this.systemOfNode.push(card.int(1, UNSTATED))
    } else if (card.name === 'GRDSET') {
      this.defaultSystem = card.int(1, BASIC)
    } else if (/^CORD[12][RCS]$/.test(card.name)) {
      const firsts = card.name[4] === '1' && card.fields[4] ? [0, 4] : [0]
      for (const first of firsts) this.definitions.set(card.int(first), { card, first })
    }
  }

  /** Moves every node into the basic system. */
  place(): void {
    const { points } = this.draft
    const placed = new Float64Array(points.length)
    for (let node = 0; node < this.systemOfNode.length; node++) placed.set(this.positionOf(node, 0), 3 * node)
    // The digits of an angle say nothing of a length.
    if (this.definitions.size > 0 && this.definitions.values().every(({ card }) => card.name.endsWith('R'))) {
      this.draft.unplacedPoints = new NumberList()
      this.draft.unplacedPoints.append(points.values)
    }
    points.length = 0
    points.append(placed)
  }

  private positionOf(node: number, depth: number): Vector {
    const system = this.systemOfNode.values[node]
    const local = vectorFrom(this.draft.points.values, 3 * node)
    return this.placement(system === UNSTATED ? this.defaultSystem : system, depth)(local)
  }

  private placement(system: number, depth: number): Placement {
    return getOrCreate(this.placements, system, () => {
      checkLimit(depth + 1, MESH_LIMITS.nesting, 'coordinate systems that rest on each other')
      const definition = this.definitions.get(system)
      if (!definition) throw new InputError(`Coordinate system ${system} is used, but no CORD1 or CORD2 card gives it.`)
      const { card, first } = definition
      const [origin, onZ, inXz] = [0, 1, 2].map((point) =>
        card.name[4] === '1'
          ? this.positionOf(this.findNode(card, first + 1 + point), depth + 1)
          : this.placement(
              card.int(1, BASIC),
              depth + 1,
            )([card.real(2 + 3 * point), card.real(3 + 3 * point), card.real(4 + 3 * point)]),
      )
      const toBasic = frame(origin, 2, minus(onZ, origin), minus(inXz, origin))
      if (!toBasic) throw card.fault(`${system} has its three points on one line.`)
      const toCartesian = { C: cylindrical, S: spherical }[card.name[5]]
      return toCartesian ? (local) => toBasic(toCartesian(local)) : toBasic
    })
  }

  private findNode(card: Card, field: number): number {
    this.nodeIndex ??= new LabelIndex(this.draft.nodeLabels.values)
    const node = this.nodeIndex.find(card.int(field))
    if (node === NONE) throw card.fault(`uses grid point ${card.int(field)}, which is not in the file.`)
    return node
  }
}
