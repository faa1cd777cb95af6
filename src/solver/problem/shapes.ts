import { InputError } from '../input-error.ts'
import { ANNULUS, type Shape } from './case.ts'
import { checkShape } from './checks/shape.ts'
import { buildAnnulus } from '../mesh/annulus.ts'
import { simplicesPerBlock, splitGrid } from '../mesh/grid.ts'
import { checkCellCount } from '../mesh/limits.ts'
import { cellCount, type Dimension, type Mesh } from '../mesh/mesh.ts'

const AXES = ['x', 'y', 'z']

/** The mesh of a built-in shape, in the shape's own unit and not yet refined. Its one region is `domain`. */
export function buildShape(shape: Shape): Mesh {
  checkShape(shape)
  const mesh = meshOf(shape)
  const cells = new Uint32Array(cellCount(mesh)).map((_, cell) => cell)
  return { ...mesh, regions: [{ name: 'domain', cells }] }
}

function meshOf(shape: Shape): Mesh {
  switch (shape.shape) {
    case 'box':
      return buildBox(shape.min, shape.max, shape.cells)
    case 'lshape':
      return buildL(2, shape.cells ?? 4)
    case 'lprism':
      return buildL(3, shape.cells ?? 2)
    case 'fichera':
      return buildFichera(shape.cells ?? 2)
    case 'annulus':
      return buildAnnulus(shape.inner ?? ANNULUS.inner, shape.outer ?? ANNULUS.outer, shape.cells)
  }
}

function buildBox(min: number[], max: number[], counts: number[]): Mesh {
  const dim = min.length as Dimension
  checkCellCount(
    counts.reduce((product, count) => product * count, simplicesPerBlock(dim)),
    'mesh.cells',
  )
  const lines = counts.map((count, axis) => {
    const [low, high, name] = [min[axis], max[axis], AXES[axis]]
    const line = divide(low, high, count)
    if (line.some((position, index) => index > 0 && !(position > line[index - 1])))
      throw new InputError(`mesh.cells: rounding leaves no room for ${count} cells from ${name} = ${low} to ${high}.`)
    return line
  })
  return splitGrid({
    lines,
    boundaryNames: AXES.slice(0, dim).flatMap((name) => [`${name}min`, `${name}max`]),
    boundaryAt: (axis, position) => AXES[axis] + (position === min[axis] ? 'min' : 'max'),
  })
}

/** (−1,1)² without [0,1) × (−1,0], and in 3D that × (0,1). */
function buildL(dim: Dimension, perUnit: number): Mesh {
  checkCellCount(3 * perUnit ** dim * simplicesPerBlock(dim), 'mesh.cells')
  const across = divide(-1, 1, 2 * perUnit)
  return splitGrid({
    lines: dim === 2 ? [across, across] : [across, across, divide(0, 1, perUnit)],
    isHole: ([x, y]) => x >= 0 && y < 0,
    boundaryNames: dim === 2 ? ['corner', 'outer'] : ['corner', 'outer', 'bottom', 'top'],
    boundaryAt: (axis, position) => (axis === 2 ? ['bottom', 'top'] : ['corner', 'outer'])[Math.abs(position)],
  })
}

/** (−1,1)³ without [0,1)³. */
function buildFichera(perUnit: number): Mesh {
  checkCellCount(7 * perUnit ** 3 * simplicesPerBlock(3), 'mesh.cells')
  const across = divide(-1, 1, 2 * perUnit)
  return splitGrid({
    lines: [across, across, across],
    isHole: (corner) => corner.every((position) => position >= 0),
    boundaryNames: ['corner', 'outer'],
    boundaryAt: (_, position) => (position === 0 ? 'corner' : 'outer'),
  })
}

/** The ends of `count` equal intervals; the first and the last are exact. */
function divide(low: number, high: number, count: number): Float64Array {
  return Float64Array.from({ length: count + 1 }, (_, i) => (i === count ? high : low + (high - low) * (i / count)))
}
