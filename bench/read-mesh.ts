// Reads ASCII Gmsh files of up to a million tetrahedra beside meshio. Each read has a process of its own, and is timed
// from opening the file to holding the mesh. Ours includes the clean-up and its checks; meshio only parses.
//
//   node bench/read-mesh.ts [--python PYTHON_WITH_MESHIO] [--runs 3] [--side 56] [FILE.msh ...]
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { parseArgs } from 'node:util'
import { readMesh } from '../src/solver/formats/read-mesh.ts'
import { writeGmsh } from '../src/solver/formats/write-gmsh.ts'
import { cellCount } from '../src/solver/mesh/mesh.ts'
import { buildShape } from '../src/solver/problem/shapes.ts'
import { jittered } from './jitter.ts'

interface Reading {
  seconds: number
  peakMiB: number
  cells: number
}

const MESHIO = `
import json, meshio, resource, sys, time
start = time.perf_counter()
mesh = meshio.read(sys.argv[1], file_format="gmsh")
seconds = time.perf_counter() - start
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
print(json.dumps({"seconds": seconds, "peakMiB": peak, "cells": len(mesh.get_cells_type("tetra"))}))
`

const { values: options, positionals: givenFiles } = parseArgs({
  allowPositionals: true,
  options: {
    python: { type: 'string', default: 'python3' },
    runs: { type: 'string', default: '3' },
    side: { type: 'string', default: '56' },
    read: { type: 'string' },
    write: { type: 'string' },
  },
})

const run = (command: string, ...args: string[]): string =>
  execFileSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] })

function readOnce(path: string): Reading {
  const start = performance.now()
  const { mesh } = readMesh({ name: path, bytes: readFileSync(path) })
  const seconds = (performance.now() - start) / 1000
  return { seconds, peakMiB: process.resourceUsage().maxRSS / 1024, cells: cellCount(mesh) }
}

/** Its inner vertices are moved at random, so that their coordinates have all their digits. */
async function writeCube(path: string, side: number): Promise<void> {
  const cube = buildShape({ shape: 'box', min: [0, 0, 0], max: [1, 1, 1], cells: [side, side, side] })
  await writeFile(path, writeGmsh(jittered(cube, side)))
}

/** The two take turns, so that a busy machine slows both. */
function compare(path: string): Record<string, string | number> {
  const pairs: Reading[][] = Array.from({ length: Number(options.runs) }, () => [
    JSON.parse(run(process.execPath, import.meta.filename, '--read', path)),
    JSON.parse(run(options.python, '-c', MESHIO, path)),
  ])
  const [ours, meshio] = [0, 1].map(
    (reader) => pairs.map((pair) => pair[reader]).toSorted((a, b) => a.seconds - b.seconds)[pairs.length >> 1],
  )
  if (ours.cells !== meshio.cells) throw new Error(`We read ${ours.cells} cells, and meshio ${meshio.cells}.`)
  return {
    file: basename(path),
    MB: Math.round(statSync(path).size / 1e6),
    cells: ours.cells,
    seconds: +ours.seconds.toFixed(2),
    'µs a cell': +((1e6 * ours.seconds) / ours.cells).toFixed(2),
    MiB: Math.round(ours.peakMiB),
    'meshio seconds': +meshio.seconds.toFixed(2),
    'meshio MiB': Math.round(meshio.peakMiB),
    'ours / meshio': +(ours.seconds / meshio.seconds).toFixed(2),
  }
}

if (options.read) console.log(JSON.stringify(readOnce(options.read)))
else if (options.write) await writeCube(options.write, Number(options.side))
else if (givenFiles.length > 0) console.table(givenFiles.map(compare))
else {
  const folder = mkdtempSync(join(tmpdir(), 'helmholtz-bench-'))
  try {
    const rows = [1 / 4, 1 / 2, 1].map((share) => {
      const side = Math.ceil(Number(options.side) * Math.cbrt(share))
      const path = join(folder, `cube-${side}.msh`)
      // A child inherits its parent's peak memory, so the parent holds no mesh.
      run(process.execPath, import.meta.filename, '--write', path, '--side', `${side}`)
      return compare(path)
    })
    console.table(rows)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
