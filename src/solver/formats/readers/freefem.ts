import { elementType } from '../elements/type.ts'
import { readNode, readTaggedElements } from '../input/records.ts'
import { Scanner } from '../input/scanner.ts'
import type { MeshReader } from '../reader.ts'
import { LINE, TETRAHEDRON, TRIANGLE } from '../shapes.ts'

export const freefem: MeshReader = {
  format: 'FreeFEM',
  extensions: ['msh'],
  recognises: (head) => /^\s*\d+[ \t]+\d+[ \t]+\d+[ \t]*[\r\n]\s*[-+.\d]/.test(head),

  read(source, draft) {
    const scanner = new Scanner(source.bytes)
    const [nodes, cells, facets] = ['vertices', 'cells', 'boundary elements'].map((what) => scanner.count(what, 6))
    // Nothing but the length of a vertex's line tells 2D from 3D.
    const dim = scanner.peekLine().length - 1
    if (dim !== 2 && dim !== 3) throw scanner.fault('a FreeFEM vertex is 2 or 3 coordinates and a label.')
    for (let label = 1; label <= nodes; label++) {
      readNode(scanner, draft, label, dim)
      scanner.int()
    }
    readTaggedElements(scanner, draft, cells, elementType(dim === 2 ? TRIANGLE : TETRAHEDRON))
    readTaggedElements(scanner, draft, facets, elementType(dim === 2 ? LINE : TRIANGLE))
  },
}
