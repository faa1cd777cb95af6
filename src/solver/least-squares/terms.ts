import { absSquared } from '../complex.ts'
import { U } from '../space/field.ts'
import { CellMap } from '../mesh/cell-map.ts'
import { CellPoints } from '../mesh/cell-points.ts'
import { INSIDE, middleOf } from '../element/quadrature.ts'
import type { ReferenceCell } from '../element/reference-cell.ts'
import type { Mesh } from '../mesh/mesh.ts'
import { NONE } from '../mesh/topology.ts'
import { isZero, type Coefficient } from '../problem/coefficient.ts'
import type { Assignment } from '../problem/conditions.ts'
import type { Material, Physics } from '../problem/physics.ts'
import { pulledBackTensor, pulledBackVector } from './pull-back.ts'
import { Residual } from './residual.ts'

const LAMBDA_U = 0
const LAMBDA_P = 1

type GradientLaw = Pick<Material, 'minusKRho' | 'gradientData'>

/**
 * The functional J, one cell at a time. The matrix, the load, η_K and the iterative refinement all follow from this.
 *
 * A jump ‖a − b‖² / h is the least of 2 (‖a − λ‖² + ‖b − λ‖²) / h over λ, so each interior face has unknowns λ_u and
 * λ_p, and a cell's terms touch no other cell. Terms in u are divided by the medium's impedance z, relative to the main
 * medium's, and terms in p are multiplied by it, so that each measures energy in any medium. Here u and p are the total
 * field less the material's free field, which therefore shows only in the data.
 */
export class Terms {
  readonly map: CellMap
  readonly residuals: readonly Residual[]
  count = 0
  material: Material
  /** z */
  impedance = 1
  private weight = 1
  private readonly physics: Physics
  private readonly assignment: Assignment
  private readonly centre: CellPoints
  private readonly rules: readonly CellPoints[]
  private readonly curvedLaws = new Map<Material, GradientLaw>()

  constructor(physics: Physics, mesh: Mesh, assignment: Assignment, reference: ReferenceCell) {
    this.physics = physics
    this.assignment = assignment
    this.material = physics.materials[0]
    this.map = new CellMap(mesh)
    this.residuals = Array.from({ length: 3 * (mesh.dim + 1) }, () => new Residual(reference, this.map))
    this.centre = new CellPoints(this.map, middleOf(mesh.dim))
    const places = [INSIDE, ...Array(mesh.dim + 1).keys()]
    this.rules = places.map((place) => new CellPoints(this.map, reference.domain(place).rule, place))
  }

  moveTo(cell: number): this {
    const { twins, conditionOfSide, mediumOfCell } = this.assignment
    const { dim, faceDiameters } = this.locate(cell).map
    const { kKappa, data, walls } = this.material
    const { minusKRho, gradientData } = this.map.isCurved ? this.curvedLaw() : this.material
    this.count = 0
    this.weight = this.magnitudeAtCentre(this.material.weight)

    // ‖∇·p + k κ u + f/k‖² + ‖∇u − k ρ p‖²
    this.termOfP(INSIDE, 1).plusDivergenceOfP().plus(kKappa, U).minus(data)
    for (let axis = 0; axis < dim; axis++) {
      const term = this.termOfU(INSIDE, 1).plusDerivativeOfU(axis).minus(gradientData[axis])
      for (let other = 0; other < dim; other++) term.plus(minusKRho[axis][other], 1 + other)
    }

    for (let face = 0, side = cell * (dim + 1); face <= dim; face++, side++) {
      const h = faceDiameters[face]
      const twin = twins[side]
      if (twin !== NONE) {
        // 2 (‖u − λ_u‖² + ‖n·p − λ_p‖²) / h, where n points out of the cell with the lower number
        const free = this.physics.dataBetween(mediumOfCell[cell], mediumOfCell[Math.floor(twin / (dim + 1))])
        this.termOfU(face, 2 / h)
          .plusValueOfU()
          .minusFaceUnknown(LAMBDA_U)
          .minus(free.u)
        this.termOfP(face, 2 / h)
          .plusNormalP(side < twin ? 1 : -1)
          .minusFaceUnknown(LAMBDA_P)
          .minus(side < twin ? free.outward : free.inward)
        continue
      }
      // ‖u − g₀‖² / h or ‖n·p + i β u − g/k‖² / h
      const wall = walls[conditionOfSide[side]]
      const term = wall.kind === 'dirichlet' ? this.termOfU(face, 1 / h) : this.termOfP(face, 1 / h).plusNormalP(1)
      term.plus(wall.factor, U).minus(wall.data)
    }
    return this
  }

  /** Finds the cell's map, material and impedance, without writing its terms. */
  locate(cell: number): this {
    this.map.moveTo(cell)
    this.material = this.physics.materials[this.assignment.mediumOfCell[cell]]
    this.impedance = 1 / this.magnitudeAtCentre(this.material.medium.admittance)
    return this
  }

  magnitudeAtCentre(coefficient: Coefficient): number {
    if (coefficient.constant) return Math.sqrt(absSquared(coefficient.constant))
    const [re, im] = coefficient.evaluate(this.centre.positions, 1)
    return Math.hypot(re, im)
  }

  /** The quadrature points of the present cell, or of one of its faces. */
  pointsOn(place: number): CellPoints {
    return this.rules[place + 1]
  }

  /** A curved cell turns a vector, and a matched layer's tensor. Any other medium's is a multiple of the identity. */
  private curvedLaw(): GradientLaw {
    const { material, curvedLaws } = this
    if (!curvedLaws.has(material)) {
      const { minusKRho, gradientData, isLayer } = material
      const inside = this.pointsOn(INSIDE)
      curvedLaws.set(material, {
        minusKRho: isLayer ? pulledBackTensor(minusKRho, inside) : minusKRho,
        gradientData: gradientData.every(isZero) ? gradientData : pulledBackVector(gradientData, inside),
      })
    }
    return curvedLaws.get(material)!
  }

  private termOfU(place: number, weight: number): Residual {
    return this.residuals[this.count++].start(place, (weight * this.weight) / this.impedance, true)
  }

  private termOfP(place: number, weight: number): Residual {
    return this.residuals[this.count++].start(place, weight * this.weight * this.impedance)
  }
}
