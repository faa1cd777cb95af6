// The fill and flops of our nested dissection, beside METIS's when `ndmetis` is on PATH. Unstructured meshes are added
// when `gmsh` is. An argument picks the meshes whose names contain it; only the first one measured starts cold.
import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { cellGraph } from '../src/solver/sparse/ordering/cell-graph.ts'
import { readMesh } from '../src/solver/formats/read-mesh.ts'
import type { CellGraph } from '../src/solver/sparse/ordering/dissection.ts'
import { cellCount, type Mesh } from '../src/solver/mesh/mesh.ts'
import { buildShape } from '../src/solver/problem/shapes.ts'
import { buildTopology } from '../src/solver/mesh/topology.ts'
import { Team } from '../src/solver/threads/team.ts'
import { costOfElimination, costOfFronts, dissectCells, faceGraph, type Cost } from './fill.ts'
import { graded } from './graded.ts'
import { jittered } from './jitter.ts'

const folder = mkdtempSync(join(tmpdir(), 'helmholtz-ordering-'))
process.on('exit', () => rmSync(folder, { recursive: true }))

/** A program's output, or undefined if it is not installed. */
function run(program: string, ...args: string[]): string | undefined {
  const { error, status, stdout, stderr } = spawnSync(program, args, { cwd: folder, encoding: 'utf8' })
  if (error && 'code' in error && error.code === 'ENOENT') return undefined
  if (status !== 0) throw new Error(`${program} failed: ${error ?? stdout + stderr}`)
  return stdout
}

function box(dim: number, cells: number): Mesh {
  return buildShape({ shape: 'box', min: Array(dim).fill(0), max: Array(dim).fill(1), cells: Array(dim).fill(cells) })
}

/** Meshes a geometry with cells of the given size, which may depend on x, y and z. */
function gmsh(geometry: string, size: string): Mesh | undefined {
  const sizing = `Field[1] = MathEval; Field[1].F = "${size}"; Background Field = 1; Mesh.MeshSizeExtendFromBoundary = 0;`
  writeFileSync(join(folder, 'model.geo'), `SetFactory("OpenCASCADE");\n${geometry}\n${sizing}\n`)
  if (run('gmsh', '-3', 'model.geo', '-o', 'model.msh', '-v', '1') === undefined) return undefined
  return readMesh({ name: 'model.msh', bytes: readFileSync(join(folder, 'model.msh')) }).mesh
}

function metis(graph: CellGraph): (Cost & { ms: number }) | undefined {
  const { coupled } = faceGraph(graph)
  const edges = coupled.reduce((sum, others) => sum + others.length, 0) / 2
  const lines = coupled.map((others) => others.map((face) => face + 1).join(' '))
  writeFileSync(join(folder, 'faces'), `${coupled.length} ${edges}\n${lines.join('\n')}\n`)
  const report = run('ndmetis', 'faces')
  if (report === undefined) return undefined
  const steps = Int32Array.from(readFileSync(join(folder, 'faces.iperm'), 'utf8').trim().split('\n'), Number)
  return { ...costOfElimination(coupled, steps), ms: 1000 * Number(/Ordering:\s*(\S+)/.exec(report)?.[1]) }
}

const MUFFLER = `Cylinder(1) = {0, 0, 0, 1, 1, 0.3, 0.4}; Cylinder(2) = {-0.5, -0.5, -0.15, 2, 2, 0.6, 0.12};
  BooleanUnion{ Volume{1}; Delete; }{ Volume{2}; Delete; }`
const SHELL = `Sphere(1) = {0, 0, 0, 1}; Sphere(2) = {0, 0, 0, 0.3};
  BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }`

const MESHES: Record<string, () => Mesh | undefined> = {
  '2D square, 64': () => box(2, 64),
  '2D square, 316, jittered': () => jittered(box(2, 316), 316),
  '2D annulus': () => buildShape({ shape: 'annulus', cells: 24 }),
  '2D L-shape, graded': () => graded(buildShape({ shape: 'lshape' }), 8000, 0.92),
  '2D Gmsh square': () => gmsh('Rectangle(1) = {0, 0, 0, 1, 1};', '0.017'),
  '2D Gmsh disc, graded': () => gmsh('Disk(1) = {0, 0, 0, 1};', '1e-5 + 0.06 * Sqrt((x - 0.3)^2 + y^2)'),
  '3D cube, 6, jittered': () => jittered(box(3, 6), 6),
  '3D cube, 16': () => box(3, 16),
  '3D cube, 32, jittered': () => jittered(box(3, 32), 32),
  '3D L-prism, graded': () => graded(buildShape({ shape: 'lprism' }), 20_000, 0.67, 2),
  '3D Fichera, graded': () => graded(buildShape({ shape: 'fichera' }), 20_000, 0.9),
  '3D Gmsh cube': () => gmsh('Box(1) = {0, 0, 0, 1, 1, 1};', '0.045'),
  '3D Gmsh muffler': () => gmsh(MUFFLER, '0.05'),
  '3D Gmsh shell, graded': () => gmsh(SHELL, '0.11 * Sqrt(x^2 + y^2 + z^2)'),
}

const ratio = (ours: number, theirs: number): number => Number((ours / theirs).toFixed(2))

const team = await Team.start(1)
const rows: Record<string, Record<string, number>> = {}
for (const [name, make] of Object.entries(MESHES)) {
  const mesh = name.includes(process.argv[2] ?? '') ? make() : undefined
  if (!mesh) continue
  const graph = cellGraph(mesh, buildTopology(mesh).twins)
  const start = performance.now()
  const dissection = dissectCells(team, graph)
  const ms = performance.now() - start
  const { fill, flops } = costOfFronts(graph, dissection)
  const peer = metis(graph)
  rows[name] = {
    cells: cellCount(mesh),
    fill: Math.round(fill),
    flops: Math.round(flops),
    ms: Math.round(ms),
    ...(peer && {
      'METIS fill': Math.round(peer.fill),
      'METIS flops': Math.round(peer.flops),
      'fill ratio': ratio(fill, peer.fill),
      'flop ratio': ratio(flops, peer.flops),
      'time ratio': ratio(ms, peer.ms),
    }),
  }
}
console.log(
  'In blocks of one face: times b² for entries and b³ for flops, with b unknowns a face. Ratios are ours over METIS.',
)
console.table(rows)
