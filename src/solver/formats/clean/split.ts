import { InputError } from '../../input-error.ts'
import { cross, dot, minus, plus, type Vector } from '../../mesh/vector.ts'
import { getOrCreate } from '../get-or-create.ts'
import { SOLID_FACES } from '../shapes.ts'
import type { CurvedElement } from './curved-elements.ts'
import type { Elements } from './elements.ts'
import { faceKey, findWideCorners } from './wide-corners.ts'

/** A piece of a solid that is smaller than this share of the whole is as good as flat. */
const SMALLEST_SHARE = 1e-4
const SMALLEST_HALF = 1e-2

/** A polygon's corners without repeats, from the lowest node, and so the same whichever cell it is a face of. */
export function ring(corners: readonly number[]): number[] {
  const kept = corners.filter((node, index) => node !== corners.at(index - 1))
  const lowest = kept.indexOf(Math.min(...kept))
  return [...kept.slice(lowest), ...kept.slice(0, lowest)]
}

/** The triangles that spread from a polygon's first corner. */
export const fan = (corners: readonly number[]): number[][] =>
  corners.slice(2).map((last, index) => [corners[0], corners[index + 1], last])

/** Splits polygons and solids into simplices that match across their faces. */
export class Splitter {
  /** The coordinates of the nodes that splitting added. They are numbered after the file's. */
  readonly addedPoints: number[] = []
  private readonly elements: Elements
  private readonly curved: ReadonlyMap<number, CurvedElement>
  private readonly wideCorners: ReadonlyMap<string, number>
  /** By a solid's sorted corners, so that a repeated solid gives the same pieces. */
  private readonly centres = new Map<string, number>()

  constructor(elements: Elements, curved: ReadonlyMap<number, CurvedElement>) {
    this.elements = elements
    this.curved = curved
    this.wideCorners = findWideCorners(elements, curved.values())
  }

  /** The corners of a curved element may be flat or twisted though it is sound, so that is no reason to refuse it. */
  split(element: number): number[][] {
    const { dim, starts, corners, labels } = this.elements
    const nodes = Array.from(corners.subarray(starts[element], starts[element + 1]))
    if (new Set(nodes).size <= dim) return []
    const isCurved = this.curved.has(element)
    const pieces = dim === 2 ? this.splitFace(ring(nodes), isCurved) : this.splitSolid(nodes, isCurved)
    if (!pieces) throw new InputError(`Element ${labels[element]} is flat or twisted, so it cannot be split.`)
    return pieces
  }

  private splitFace(corners: number[], isCurved: boolean): number[][] | undefined {
    const turned = this.startAtWideCorner(corners)
    if (turned) return fan(turned)
    return this.splitPolygon([...corners]) ?? (isCurved ? fan(corners) : undefined)
  }

  private startAtWideCorner(face: number[]): number[] | undefined {
    const node = this.wideCorners.size > 0 ? this.wideCorners.get(faceKey(face)) : undefined
    return node === undefined ? undefined : [...face.slice(face.indexOf(node)), ...face.slice(0, face.indexOf(node))]
  }

  /** Cuts off the best-shaped ear each time, which also serves a polygon that is not convex. */
  private splitPolygon(corners: number[]): number[][] | undefined {
    const left = corners[1] < corners.at(-1)! ? corners : ring(corners.toReversed())
    const sense = Math.sign(fan(left).reduce((sum, triangle) => sum + this.signedMeasure(triangle), 0))
    const quality = (triangle: number[]): number => (sense * this.signedMeasure(triangle)) / this.spread(triangle)
    const pieces = []
    while (left.length > 3) {
      const ears = left.map((node, index) => [left.at(index - 1)!, node, left[(index + 1) % left.length]])
      const scores = ears.map((ear, index) => {
        if (left.length === 4) return Math.min(quality(ear), quality(ears[(index + 2) % 4]))
        const holds = (node: number): boolean => [0, 1, 2].every((corner) => quality(ear.with(corner, node)) > -1e-12)
        return left.some((node) => !ear.includes(node) && holds(node)) ? 0 : quality(ear)
      })
      const best = scores.indexOf(Math.max(...scores))
      if (!(scores[best] > 0)) return undefined
      pieces.push(ears[best])
      left.splice(best, 1)
    }
    return [...pieces, left]
  }

  /**
   * A face is cut from its lowest node, so neighbours agree, and the pieces join those triangles to the solid's
   * lowest node. Where the solid is too warped for that, they join them to a new node at its centre.
   */
  private splitSolid(nodes: number[], isCurved: boolean): number[][] | undefined {
    const rings = SOLID_FACES[nodes.length].map((face) => ring(face.map((corner) => nodes[corner])))
    const faces = rings.map((face) => this.startAtWideCorner(face) ?? this.startAtDiagonal(face))
    const coneFrom = (apex: number, isSure = false): number[][] | undefined => {
      const pieces = faces.flatMap((face) => (face[0] === apex ? [] : fan(face))).map((base) => [apex, ...base])
      const volumes = pieces.map((piece) => this.signedMeasure(piece))
      const whole = volumes.reduce((sum, volume) => sum + volume, 0)
      return isSure || volumes.every((volume) => volume / whole > SMALLEST_SHARE) ? pieces : undefined
    }
    // From a corner, one piece could take both faces of an edge at which they meet flat.
    const usual = rings.some((face) => this.startAtWideCorner(face)) ? undefined : coneFrom(Math.min(...nodes))
    return usual ?? coneFrom(this.centreOf([...new Set(nodes)].sort((a, b) => a - b)), isCurved)
  }

  /** A face is cut from its second node instead where the usual cut leaves a half that is flat or turned over. */
  private startAtDiagonal(face: number[]): number[] {
    if (face.length < 4) return face
    const [a, b, c, d] = face.map((node): Vector => [
      this.coordinate(node, 0),
      this.coordinate(node, 1),
      this.coordinate(node, 2),
    ])
    const diagonal = minus(c, a)
    const [first, second] = [cross(minus(b, a), diagonal), cross(diagonal, minus(d, a))]
    const whole = plus(first, second)
    const isSound = Math.min(dot(first, whole), dot(second, whole)) > SMALLEST_HALF * dot(whole, whole)
    return isSound ? face : [...face.slice(1), face[0]]
  }

  private centreOf(nodes: number[]): number {
    const { addedPoints, elements } = this
    return getOrCreate(this.centres, nodes.join(), () => {
      for (let axis = 0; axis < 3; axis++)
        addedPoints.push(nodes.reduce((sum, node) => sum + this.coordinate(node, axis), 0) / nodes.length)
      return (elements.points.length + addedPoints.length) / 3 - 1
    })
  }

  /** dim! times the signed area or volume. */
  private signedMeasure(simplex: number[]): number {
    const edge = (to: number, axis: number): number =>
      this.coordinate(simplex[to], axis) - this.coordinate(simplex[0], axis)
    const minor = (i: number, j: number): number => edge(1, i) * edge(2, j) - edge(1, j) * edge(2, i)
    if (simplex.length === 3) return minor(0, 1)
    return edge(3, 0) * minor(1, 2) + edge(3, 1) * minor(2, 0) + edge(3, 2) * minor(0, 1)
  }

  /** The sum of the squares of a triangle's sides. */
  private spread(triangle: number[]): number {
    const side = (corner: number, axis: number): number =>
      this.coordinate(triangle[corner], axis) - this.coordinate(triangle[(corner + 1) % 3], axis)
    return triangle.reduce((sum, _, corner) => sum + side(corner, 0) ** 2 + side(corner, 1) ** 2, 0)
  }

  private coordinate(node: number, axis: number): number {
    const { dim, points } = this.elements
    const index = dim * node + axis
    return index < points.length ? points[index] : this.addedPoints[index - points.length]
  }
}
