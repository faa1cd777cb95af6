// Tells Gmsh how large the cells should be.
import { getOrCreate } from '../../solver/formats/get-or-create.ts'
import type { SizeAt } from './elements.ts'
import type { Sizing } from './sizing.ts'

/** How much larger a cell may be for each unit of distance from a seed. */
const GROWTH = 0.6
/** Seeds of nearly one size share a field, so that Gmsh has few to evaluate. */
const CLASSES_PER_DOUBLING = 4

export const sizingScript = ({ largest, usesPoints, spreads, seeds, sides }: Sizing): string =>
  [
    largest < Infinity &&
      `Mesh.MeshSizeMax = Min(Mesh.MeshSizeMax, ${largest} / Mesh.MeshSizeFactor);
      Mesh.MeshSizeMin = Min(Mesh.MeshSizeMin, Mesh.MeshSizeMax);`,
    !usesPoints && 'Mesh.MeshSizeFromPoints = 0;',
    !spreads && 'Mesh.MeshSizeExtendFromBoundary = 0;',
    `If (newf > 1)
      Mesh.MeshSizeFromCurvature = Max(Mesh.MeshSizeFromCurvature, ${Math.round(sides)});
    Else
      ${seedFields(seeds.filter(({ size }) => size < largest))}
    EndIf`,
  ]
    .filter(Boolean)
    .join('\n')

/** Each class of seeds is a set of points, and a size that grows with the distance from the nearest. */
function seedFields(seeds: readonly SizeAt[]): string {
  if (seeds.length === 0) return ''
  const classes = new Map<string, Set<string>>()
  for (const { at, size, radius = 0 } of seeds) {
    const typical = 2 ** (Math.round(CLASSES_PER_DOUBLING * Math.log2(size)) / CLASSES_PER_DOUBLING)
    getOrCreate(classes, `${typical} ${(typical * Math.round((2 * radius) / size)) / 2}`, () => new Set()).add(
      at.join(', '),
    )
  }
  let count = 0
  const fields = Array.from(classes, ([name, places], index) => {
    const [size, radius] = name.split(' ').map(Number)
    const [first, reach] = [count, 1e6 * size]
    const [distance, threshold] = [2 * index + 1, 2 * index + 2]
    return `${Array.from(places, (place) => `Point(helmholtzSeed + ${count++}) = {${place}};`).join('\n')}
Field[${distance}] = Distance;
Field[${distance}].PointsList = {helmholtzSeed + ${first} : helmholtzSeed + ${count - 1}};
Field[${threshold}] = Threshold;
Field[${threshold}].InField = ${distance};
Field[${threshold}].DistMin = ${radius};
Field[${threshold}].SizeMin = ${size};
Field[${threshold}].DistMax = ${reach};
Field[${threshold}].SizeMax = ${size + GROWTH * reach};`
  })
  const least = 2 * classes.size + 1
  return `SetFactory("Built-in");
helmholtzSeed = newp;
${fields.join('\n')}
Field[${least}] = Min;
Field[${least}].FieldsList = {2 : ${least - 1} : 2};
Background Field = ${least};
Mesh.LcIntegrationPrecision = 1e-4;`
}
