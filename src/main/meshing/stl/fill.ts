// Fills a closed STL surface with straight cells. Gmsh never sees the user's file, only what is written here.
import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { getOrCreate } from '../../../solver/formats/get-or-create.ts'
import { InputError } from '../../../solver/input-error.ts'
import { sideMeasurer } from '../../../solver/mesh/measures.ts'
import type { Mesh } from '../../../solver/mesh/mesh.ts'
import { outerSides } from '../../../solver/mesh/skin.ts'
import { buildTopology } from '../../../solver/mesh/topology.ts'
import { norm } from '../../../solver/mesh/vector.ts'
import type { MeshingOptions } from '../../protocol/meshing.ts'
import { cellsInBox, checkCellsInBox } from '../cell-count.ts'
import { sizesOn } from '../elements.ts'
import { refusal, runGmsh, type Workplace } from '../run-gmsh.ts'
import { AFTER_MODEL, MESH_FILE, SAVE_MESH } from '../scripts.ts'
import { sizingScript } from '../size-fields.ts'
import { readWritten, type Meshed } from '../written.ts'
import { remeshFlatFaces } from './flat-faces.ts'
import { readStl } from './read.ts'
import { NO_ROUND_WALLS, roundWallsOf } from './round-walls.ts'
import { requireNoCrossing, solidsOf } from './solids.ts'
import { Surface } from './surface.ts'

const SURFACE_FILE = 'surface.msh'
/** The largest cell, as a share of the model, unless the user chose one. It leaves the facets of a coarse ball whole. */
const LARGEST_SHARE = 1 / 4
/** Gmsh's numbers for its two ways to fill a volume: Delaunay and HXT. */
const ALGORITHMS = [1, 10]
/** The share by which the area round the cells may differ from the surface's. */
const TOLERANCE = 1e-5

export async function fillStl(path: string, options: MeshingOptions, workplace: Workplace): Promise<Meshed> {
  const given = new Surface(readStl(await readFile(path)))
  requireNoCrossing(given)
  const extent = { dim: 3, box: given.box, scale: 1 }
  checkCellsInBox(extent, options)
  const largest = Math.min(
    options.cellSize ?? Infinity,
    options.isSizeChosen ? Infinity : LARGEST_SHARE * norm(given.box),
  )
  const seconds = 180 + 0.02 * (given.triangles.size + cellsInBox(extent, largest))
  const round = options.splitsFacets ? NO_ROUND_WALLS : roundWallsOf(given)
  const remeshed = await remeshFlatFaces(given, round, largest, workplace, seconds)
  const area = [...given.triangles].reduce((sum, triangle) => sum + norm(given.normalOf(triangle)) / 2, 0)

  let firstFault: InputError | undefined
  for (const soup of remeshed ? [remeshed, undefined] : [undefined]) {
    for (const algorithm of ALGORITHMS) {
      try {
        const { script, names } = await layOut(soup ? new Surface(soup) : given, largest, workplace)
        const run = await runGmsh(
          `${script}\nMesh.Algorithm3D = ${algorithm};\nMesh 3;\n${SAVE_MESH}`,
          workplace,
          seconds,
        )
        const plain = await run.output(MESH_FILE)
        if (!plain || run.failure || !plain.includes('$Elements')) throw refusal(run, 'it wrote no mesh')
        const written = readWritten(
          plain,
          names.map((name, index) => ({ dim: 2, tag: index + 1, name })),
        )
        if (Math.abs(outerArea(written.read.mesh) / area - 1) > TOLERANCE) throw refusal(run, 'it left a part empty')
        return { ...written, warnings: [] }
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        firstFault ??= error
      }
    }
  }
  throw firstFault
}

function outerArea(mesh: Mesh): number {
  const measureOfSide = sideMeasurer(mesh)
  return Array.from(outerSides(buildTopology(mesh))).reduce((sum, side) => sum + measureOfSide(side), 0)
}

/** Writes the triangles for Gmsh. Gives the script that makes volumes of them, and the names of the boundaries. */
async function layOut(
  surface: Surface,
  largest: number,
  { folder }: Workplace,
): Promise<{ script: string; names: string[] }> {
  const triangles = [...surface.triangles]
  // One name is that of the whole model. Several are those of its faces.
  const allNames = new Set(triangles.map(({ name }) => name))
  const names = allNames.size > 1 ? [...allNames].filter(Boolean) : []
  const facesByName = new Map<string, number[]>()
  const [elements, statements]: string[][] = [[], []]
  let [faceCount, shellCount] = [0, 0]
  solidsOf(surface).forEach((shells, solid) => {
    const loops = shells.map((shell) => {
      const faces = Array.from(
        Map.groupBy(shell, ({ name }) => name),
        ([name, part]) => {
          getOrCreate(facesByName, name, () => []).push(++faceCount)
          for (const { vertices } of part)
            elements.push(`${elements.length + 1} 2 2 0 ${faceCount} ${vertices.map((vertex) => vertex + 1).join(' ')}`)
          return faceCount
        },
      )
      statements.push(`Surface Loop(${++shellCount}) = {${faces}};`)
      return shellCount
    })
    statements.push(`Volume(${solid + 1}) = {${loops}};`, `Physical Volume(${solid + 1}) = {${solid + 1}};`)
  })
  const nodes = surface.points.map((point, index) => `${index + 1} ${point.join(' ')}`)
  const section = (name: string, lines: string[]): string =>
    `$${name}\n${lines.length}\n${lines.join('\n')}\n$End${name}\n`
  await writeFile(
    join(folder, SURFACE_FILE),
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section('Nodes', nodes)}${section('Elements', elements)}`,
  )
  const seeds = sizesOn(triangles.map((triangle) => surface.cornersOf(triangle)))
  const script = `Merge "${SURFACE_FILE}";
${statements.join('\n')}
${names.map((name, index) => `Physical Surface(${index + 1}) = {${facesByName.get(name)}};`).join('\n')}
${AFTER_MODEL}
${sizingScript({ largest, usesPoints: false, spreads: false, seeds, sides: 0 })}`
  return { script, names }
}
