import { basisSize } from '../element/basis.ts'
import { unknownCount } from './unknowns.ts'
import { TooLarge, type Limits, type SolverKind } from '../method/limits.ts'
import type { CostForecast } from '../method/method.ts'
import { padded, planeLength } from '../dense/block.ts'
import { MAX_BUFFER_BYTES } from '../threads/heap.ts'
import { CellSizes, type ByKind } from './cell-sizes.ts'

/** How big a face system is. The `varyingCells` are among the `complexCells`. */
export interface Size {
  readonly dim: number
  readonly order: number
  readonly cells: number
  readonly complexCells: number
  readonly varyingCells: number
  /** Those that are curved and do not vary, and the order of the mesh's shape, which is 1 if it is straight. */
  readonly shapedCells: number
  readonly shapeOrder: number
  readonly faces: number
  readonly hasSource: boolean
  /** k times the diagonal of the mesh's bounding box. */
  readonly phaseAcross: number
  /** The share of its memory that a solve takes from the system, rather than from the solve before. */
  readonly freshShare: number
}

/** What a sparse Cholesky factorisation takes. Lengths count numbers. */
export interface FactorCost {
  readonly factorLength: number
  readonly updateLength: number
  readonly flops: number
}

/** Gives a lower bound on a solver's cost before its factorisation is known. */
const FREE: FactorCost = { factorLength: 0, updateLength: 0, flops: 0 }

export interface Cost {
  readonly solver: SolverKind
  readonly keepsPanels: boolean
  readonly bytes: number
  /** On one core, for comparing the ways to solve; not a promise. */
  readonly seconds: number
}

/** Rates of one core, from the benchmarks: arithmetic in large fronts, and numbers streamed through a product. */
const FLOPS = 20e9
const STREAMED_NUMBERS = 3e9
/** Numbers written to memory that the system has yet to hand over. */
const FRESH_NUMBERS = 0.1e9
/** Assembling a cell's matrices and calling the kernels, whatever its size. */
const SECONDS_PER_CELL = 2e-6
/** What an iteration spends on a link and on its share of the coarse space, whatever their size. */
const SECONDS_PER_LINK = 0.25e-6
/** The cells' factors are needed this often after the elimination. */
const PANEL_USES = 3
/** The runtime and its threads, and for each cell the mesh, its topology, its ordering and the trees of fronts. */
const BASE_BYTES = 200e6
const BYTES_PER_CELL = 700

const overCells = ({ cells, complexCells, varyingCells }: Size, [real, complex, varying]: ByKind): number =>
  (cells - complexCells) * real + (complexCells - varyingCells) * complex + varyingCells * varying

/** Of all the cells. */
export const eliminationFlops = (size: Size): number =>
  overCells(size, new CellSizes(size.dim, size.order).eliminationFlops)

/**
 * Of the solve and the expected error together, fitted to plane waves. Once the coarse space cannot carry the wave
 * that the order can, the count grows with the domain's length in wavelengths.
 */
function typicalIterations({ dim, order, cells, phaseAcross }: Size): number {
  const kh = phaseAcross / (cells / (dim === 2 ? 2 : 6)) ** (1 / dim)
  return (
    1.35 * (Math.min(50, 11 * order) + 1.4 * phaseAcross * Math.min(1, (kh / 2) ** 2) * Math.min(1, (order / 4) ** 2))
  )
}

/** The ways to solve by one solver, with and without keeping the cells' factors. `factor` is the coarse one for CG. */
export function costsOf(solver: SolverKind, size: Size, factor = FREE): Cost[] {
  const { dim, order, cells, faces } = size
  const sizes = new CellSizes(dim, order, size.shapeOrder)
  const nodeSize = 2 * basisSize(dim - 1, order)
  const rows = padded(nodeSize)
  const [cellVector, faceVector] = [2 * unknownCount(dim, cells, order), 2 * faces * rows]
  if (8 * Math.max(cellVector, faceVector) > MAX_BUFFER_BYTES) return []

  const panels = overCells(size, sizes.panelLength) + size.shapedCells * (sizes.shapedLength + sizes.shapedWallLength)
  // The third cell vector is the result, and the last step's stays for a warm start.
  let numbers = 4 * cellVector + 4 * faceVector + (size.hasSource ? cellVector / (dim + 1) : 0)
  numbers += factor.factorLength + factor.updateLength
  let seconds = (eliminationFlops(size) + factor.flops) / FLOPS
  if (solver === 'direct') seconds += (6 * factor.factorLength) / STREAMED_NUMBERS
  else {
    // A complex cell makes its faces complex, and with them some links of its neighbours.
    const planes = 1 + Math.min(1, (1.7 * size.complexCells) / cells)
    const links = planes * faces * ((2 * faces) / cells - 1)
    const [blocks, images] = [links * rows * rows, links * rows * 4]
    numbers += blocks + images + 2 * planes * faces * planeLength(rows, rows, true) + 5 * faceVector
    const cycle = 2 * (blocks + images + factor.factorLength) + 12 * faceVector
    seconds +=
      (2 * rows * blocks) / FLOPS + typicalIterations(size) * (cycle / STREAMED_NUMBERS + links * SECONDS_PER_LINK)
  }
  return [true, false].map((keepsPanels) => {
    const total = numbers + (keepsPanels ? panels : 0)
    const perUse = keepsPanels
      ? panels / STREAMED_NUMBERS
      : (overCells(size, sizes.panelFlops) + size.shapedCells * sizes.shapedFlops) / FLOPS + cells * SECONDS_PER_CELL
    const bytes = BASE_BYTES + BYTES_PER_CELL * cells + 8 * total
    return {
      solver,
      keepsPanels,
      bytes,
      seconds: seconds + PANEL_USES * perUse + (size.freshShare * total) / FRESH_NUMBERS,
    }
  })
}

/** The quickest way that fits, if any does. */
export function cheapest(costs: readonly Cost[], memory: number): Cost | undefined {
  return costs.filter(({ bytes }) => bytes <= memory).toSorted((a, b) => a.seconds - b.seconds)[0]
}

export function tooLarge({ dim, order, cells }: Size, costs: readonly Cost[], limits: Limits): TooLarge {
  const needs = costs.map(({ bytes }) => bytes)
  return new TooLarge({ cells, order, unknowns: unknownCount(dim, cells, order) }, needs, limits)
}

/** Nested dissection's growth laws, with constants fitted to squares and cubes. Slender domains take less. */
function typicalFactor({ dim, order, cells, complexCells }: Size, solver: SolverKind): FactorCost {
  const perFace = solver === 'direct' ? 2 * basisSize(dim - 1, order) : dim === 2 ? 2 : 1.5
  const [planes, products] = complexCells > 0 ? [1.7, 2.8] : [1, 1]
  const separator = perFace * (dim === 2 ? Math.sqrt(cells / 2) : 0.6 * cells ** (2 / 3))
  const factorLength = planes * separator ** 2 * (dim === 2 ? 2.6 * Math.log2(cells + 1) : 12.5)
  return {
    factorLength,
    updateLength: planes * 5 * separator ** 2,
    flops: products * (dim === 2 ? 13.5 : 7) * separator ** 3,
  }
}

/** From the size alone, before the mesh has been ordered. */
export function forecastCost(size: Size, limits: Limits): CostForecast {
  const { solvers, memory } = limits
  const atBest = solvers.flatMap((solver) => costsOf(solver, size))
  const typical = solvers.flatMap((solver) => costsOf(solver, size, typicalFactor(size, solver)))
  const fitting = cheapest(typical, memory)
  const smallest = typical.toSorted((a, b) => a.bytes - b.bytes).at(0)
  const { solver, bytes } = fitting ?? smallest ?? { solver: solvers[0], bytes: 2 * memory }
  const isHopeless = !cheapest(atBest, memory) || !cheapest(typical, 20 * memory)
  return { solver, bytes, fits: fitting !== undefined, ...(isHopeless && { refusal: tooLarge(size, typical, limits) }) }
}
