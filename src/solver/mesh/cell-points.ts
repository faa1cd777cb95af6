import { INSIDE, onFace, simplexRule, type Rule } from '../element/quadrature.ts'
import { CellMap } from './cell-map.ts'
import { Deformation } from './deformation.ts'
import type { Mesh } from './mesh.ts'
import { cellOfSide, NONE } from './topology.ts'

/** Points by their dim + 1 barycentric coordinates. Without a rule, they all weigh the same. */
export type Points = Rule | Float64Array

/**
 * The same reference points in one cell after another, straight or curved: where they are, what they weigh, and on a
 * face its normal. Each array is found when it is first read, and is overwritten for the next cell.
 */
export class CellPoints {
  readonly map: CellMap
  readonly count: number
  readonly barycentric: Float64Array
  /** The face that they lie on, or INSIDE. */
  readonly face: number
  /** They sum to 1. */
  readonly referenceWeights: Float64Array
  private readonly found: Partial<Record<'positions' | 'weights' | 'normals' | 'stretches', Float64Array>> = {}
  private readonly foundFor = { positions: NONE, weights: NONE, normals: NONE, deformation: NONE }
  private knownDeformation?: Deformation
  private shapeValues?: Float64Array

  /** Several of these may share a map, and then move together. */
  constructor(cells: Mesh | CellMap, points: Points, face = INSIDE) {
    this.map = cells instanceof CellMap ? cells : new CellMap(cells)
    this.barycentric = 'weights' in points ? points.points : points
    this.count = this.barycentric.length / (this.map.dim + 1)
    this.referenceWeights = 'weights' in points ? points.weights : new Float64Array(this.count).fill(1 / this.count)
    this.face = face
  }

  moveTo(cell: number): this {
    this.map.moveTo(cell)
    return this
  }

  /** Takes as many other points, which overwrite those that it was given. */
  replacePoints(barycentric: ArrayLike<number>): this {
    const { foundFor } = this
    for (let at = 0; at < barycentric.length; at++) this.barycentric[at] = barycentric[at]
    foundFor.positions = foundFor.weights = foundFor.normals = foundFor.deformation = NONE
    this.knownDeformation = this.shapeValues = undefined
    return this
  }

  /** x, y, z of each point; z is 0 in 2D. */
  get positions(): Float64Array {
    const positions = (this.found.positions ??= new Float64Array(3 * this.count))
    if (this.isFound('positions')) return positions
    const { dim, displacements, shape } = this.map
    this.map.mapStraight(this.barycentric, positions)
    if (!displacements) return positions
    const values = (this.shapeValues ??= this.tabulateShape())
    for (let node = 0; node < shape.size; node++) {
      for (let axis = 0; axis < dim; axis++) {
        const part = displacements[node * dim + axis]
        if (part === 0) continue
        for (let point = 0; point < this.count; point++)
          positions[3 * point + axis] += part * values[node * this.count + point]
      }
    }
    return positions
  }

  /** The volume that each point stands for, or on a face the area. */
  get weights(): Float64Array {
    const weights = (this.found.weights ??= new Float64Array(this.count))
    if (this.isFound('weights')) return weights
    const { map, face, referenceWeights, stretches } = this
    const measure = face === INSIDE ? map.affineMeasure : map.affineFaceMeasures[face]
    for (let point = 0; point < this.count; point++)
      weights[point] = referenceWeights[point] * (stretches ? measure * stretches[point] : measure)
    return weights
  }

  /** The sum of the weights. */
  get measure(): number {
    const { map, face } = this
    if (!map.isCurved) return face === INSIDE ? map.affineMeasure : map.affineFaceMeasures[face]
    return this.weights.reduce((sum, weight) => sum + weight, 0)
  }

  /** On a face: x, y, z of the outward unit normal at each point. */
  get normals(): Float64Array {
    const normals = (this.found.normals ??= new Float64Array(3 * this.count))
    const stretches = (this.found.stretches ??= new Float64Array(this.count))
    if (this.isFound('normals')) return normals
    const { dim, affineNormals } = this.map
    const [x, y] = [affineNormals[this.face * dim], affineNormals[this.face * dim + 1]]
    const z = dim === 3 ? affineNormals[this.face * dim + 2] : 0
    const cofactors = this.deformation?.cofactors
    for (let point = 0, first = 0; point < this.count; point++, first += 3) {
      normals[first] = x
      normals[first + 1] = y
      normals[first + 2] = z
      if (!cofactors) continue
      // Nanson's formula.
      for (let axis = 0, at = 9 * point; axis < 3; axis++, at += 3)
        normals[first + axis] = cofactors[at] * x + cofactors[at + 1] * y + cofactors[at + 2] * z
      stretches[point] = Math.sqrt(normals[first] ** 2 + normals[first + 1] ** 2 + normals[first + 2] ** 2)
      for (let axis = 0; axis < 3; axis++) normals[first + axis] /= stretches[point]
    }
    return normals
  }

  /** The true volume over the affine one at each point, or on a face the area. Undefined in a straight cell. */
  get stretches(): Float64Array | undefined {
    if (!this.map.isCurved) return undefined
    return this.face === INSIDE ? this.deformation!.determinants : this.normals && this.found.stretches
  }

  /** Undefined in a straight cell. */
  get deformation(): Deformation | undefined {
    if (!this.map.isCurved) return undefined
    const deformation = (this.knownDeformation ??= new Deformation(this.map.shape, this.barycentric))
    return this.isFound('deformation') ? deformation : deformation.update(this.map)
  }

  /** Whether it has been found for the present cell. If not, the caller must find it. */
  private isFound(what: keyof CellPoints['foundFor']): boolean {
    if (this.foundFor[what] === this.map.cell) return true
    this.foundFor[what] = this.map.cell
    return false
  }

  /** By node, then point. */
  private tabulateShape(): Float64Array {
    const { shape, dim } = this.map
    const table = new Float64Array(shape.size * this.count)
    const values = new Float64Array(shape.size)
    for (let point = 0; point < this.count; point++)
      shape
        .evaluate(this.barycentric, point * (dim + 1), values)
        .forEach((value, node) => (table[node * this.count + point] = value))
    return table
  }
}

/** Makes one object for each face from a rule of some degree, and gives a function that moves the right one to a side. */
export function onSides<Values extends CellPoints>(
  mesh: Mesh,
  degree: number,
  make: (rule: Rule, face: number) => Values,
): (side: number) => Values {
  const rule = simplexRule(mesh.dim - 1, degree)
  const byFace = Array.from({ length: mesh.dim + 1 }, (_, face) => make(onFace(rule, face), face))
  return (side) => byFace[side % (mesh.dim + 1)].moveTo(cellOfSide(mesh, side))
}

/** The points of a rule on any side. That of degree 0 is the side's centre. */
export const sidePoints = (mesh: Mesh, degree: number): ((side: number) => CellPoints) =>
  onSides(mesh, degree, (rule, face) => new CellPoints(mesh, rule, face))
