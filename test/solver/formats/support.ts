import { readFileSync } from 'node:fs'
import { expect } from 'vitest'
import { readMesh } from '../../../src/solver/formats/read-mesh.ts'
import { InputError } from '../../../src/solver/input-error.ts'
import { describeMesh } from '../../../src/solver/mesh/describe.ts'
import { pointOf, simplicesOf } from '../mesh/support.ts'

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url))

export const bytesOf = (chunks) => Buffer.concat([...chunks])

/** Reads the first of some files, given as { name: text or bytes }. The others are its companions. */
export function read(files, options = {}) {
  const open = (name) => (Object.hasOwn(files, name) ? Buffer.from(files[name]) : undefined)
  const [name] = Object.keys(files)
  return readMesh({ name, bytes: open(name) }, { companions: open, ...options })
}

const rounded = (value) => +value.toFixed(9) + 0

/** The measure of the mesh and of each group, which does not depend on how cells were split. */
export function measures(mesh) {
  const { measure, boundaries, regions, bounds } = describeMesh(mesh)
  const byName = (groups) => Object.fromEntries(groups.map((group) => [group.name, rounded(group.measure)]))
  return {
    measure: rounded(measure),
    boundaries: byName(boundaries),
    regions: byName(regions),
    min: bounds.min.map(rounded),
    max: bounds.max.map(rounded),
  }
}

/** A mesh by the places of its simplices, so that numbering does not count. */
export function canonical(mesh) {
  const places = (vertices, corners) =>
    simplicesOf(vertices, corners).map((simplex) => `${simplex.map((vertex) => `${pointOf(mesh, vertex)}`).sort()}`)
  const cells = places(mesh.cells, mesh.dim + 1)
  const groups = (entries) => new Map(entries.filter(([, members]) => members.length > 0))
  return {
    cells: cells.toSorted(),
    boundaries: groups(mesh.boundaries.map(({ name, facets }) => [name, places(facets, mesh.dim).sort()])),
    regions: groups(
      mesh.regions.map((region) => [region.name, Array.from(region.cells, (cell) => cells[cell]).sort()]),
    ),
  }
}

/** The message with which files are refused. */
export function refusal(files, options) {
  try {
    read(files, options)
  } catch (error) {
    expect(error).toBeInstanceOf(InputError)
    return error.message
  }
  throw new Error('The file was read.')
}

/** A Gmsh 2.2 file. An element is [type, physical tag, ...nodes], with nodes counted from 1. */
export const gmsh = (points, elements, names = []) => ({
  'a.msh': [
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat',
    `$PhysicalNames\n${[names.length, ...names].join('\n')}\n$EndPhysicalNames`,
    `$Nodes\n${points.length}`,
    ...points.map(([x, y, z = 0], node) => `${node + 1} ${x} ${y} ${z}`),
    `$EndNodes\n$Elements\n${elements.length}`,
    ...elements.map(([type, tag, ...nodes], index) => `${index + 1} ${type} 2 ${tag} 1 ${nodes.join(' ')}`),
    '$EndElements\n',
  ].join('\n'),
})

// prettier-ignore
export const SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]
export const CUBE = [0, 1].flatMap((z) => SQUARE.map((point) => [...point, z]))
