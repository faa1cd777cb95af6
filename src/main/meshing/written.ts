// The mesh files that Gmsh writes.
import { readMesh, type ReadMesh } from '../../solver/formats/read-mesh.ts'
import { writeGmsh } from '../../solver/formats/write-gmsh.ts'

export interface GroupName {
  readonly dim: number
  readonly tag: number
  readonly name: string
}

/** A Gmsh file, and what the reader makes of it. */
export interface Written {
  readonly bytes: Uint8Array
  readonly read: ReadMesh
}

export interface Meshed extends Written {
  /** About the geometry and its meshing. The reader has its own. */
  readonly warnings: string[]
}

/** Names the groups, for which Gmsh has only numbers, and reads the file. So no user's name passes through a script. */
export function readWritten(plain: Buffer, names: readonly GroupName[]): Written {
  const lines = names.map(({ dim, tag, name }) => `${dim} ${tag} "${name}"\n`)
  const header = plain.indexOf('\n', plain.indexOf('$EndMeshFormat')) + 1
  const section = Buffer.from(`$PhysicalNames\n${lines.length}\n${lines.join('')}$EndPhysicalNames\n`)
  const bytes = lines.length > 0 ? Buffer.concat([plain.subarray(0, header), section, plain.subarray(header)]) : plain
  return { bytes, read: readMesh({ name: 'its mesh', bytes }) }
}

/** With its inverted cells mended in the file too, and no word of them: their cost was judged against the geometry. */
export function asMended({ bytes, read }: Written): Written {
  const { mesh, warnings, mending } = read
  if (mending.warnings.length === 0) return { bytes, read }
  return {
    bytes: Buffer.concat([...writeGmsh(mesh)]),
    read: { ...read, warnings: warnings.filter((text) => !mending.warnings.includes(text)) },
  }
}
