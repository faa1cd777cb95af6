import { InputError } from '../input-error.ts'
import { MAX_CELLS } from '../mesh/limits.ts'
import { formatCount } from '../text/format.ts'

/** Far above anything that can be solved: they are there to refuse a damaged file early. */
export const MESH_LIMITS = {
  /** Of a file with all that it includes, before and after decompression. */
  bytes: 2 ** 30,
  /** How many times its own size a gzipped file may grow, once past `freeGrowthBytes`. */
  growth: 100,
  freeGrowthBytes: 2 ** 25,
  nodes: 50_000_000,
  /** Of elements in the file, and of simplices after splitting. */
  cells: MAX_CELLS,
  groups: 100_000,
  /** Of all groups together. */
  members: 100_000_000,
  /** In one array of a VTK file. */
  values: 200_000_000,
  polygonCorners: 64,
  /** Elements of an XML file, and keywords of an Abaqus file. */
  entries: 1_000_000,
  /** Of included files, and of XML elements. */
  nesting: 32,
  companions: 1000,
  lineBytes: 2 ** 24,
} as const

export function checkLimit(count: number, limit: number, what: string): void {
  if (count > limit) throw new InputError(`${formatCount(count)} ${what} are past the limit of ${formatCount(limit)}.`)
}
