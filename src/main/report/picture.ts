import type { Mesh } from '../../solver/mesh/mesh.ts'
import { boxOf } from '../../solver/mesh/bounds.ts'
import { AXES, centreOf, diagonalOf, dot, extentAlong, times, vectorAt } from '../../solver/mesh/vector.ts'
import { FROM_ABOVE, OBLIQUE, Projection } from '../../solver/post/camera.ts'
import type { Focus } from '../../solver/post/divisions.ts'
import type { Layer } from '../../solver/post/layer.ts'
import { metresPerUnit, type Case } from '../../solver/problem/case.ts'
import { markup, type Html } from './markup.ts'
import { Raster } from './raster.ts'
import { INK, PAGE_WIDTH } from './style.ts'

const MOST_HEIGHT = 340
/** At the sides there is room for the axes and for the names of points. */
const MARGIN = { width: 64, height: 16 }
const AXIS_LENGTH = 22

/** As high as the model needs. */
export function rasterFor(mesh: Mesh): Raster {
  const [box, bearing] = [boxOf(mesh), mesh.dim === 2 ? FROM_ABOVE : OBLIQUE]
  const fitted = (height: number) => new Projection({ width: PAGE_WIDTH, height }, bearing, undefined, box, [MARGIN])
  const { up, pixel } = fitted(MOST_HEIGHT)
  const [low, high] = extentAlong(box, up)
  return new Raster(fitted(Math.max(80, Math.round((high - low) / pixel) + 2 * MARGIN.height)))
}

export function focusOn(mesh: Mesh): Focus {
  const box = boxOf(mesh)
  return { centre: centreOf(box), radius: diagonalOf(box) / 2 }
}

export function drawOutline(raster: Raster, { positions }: Layer): void {
  for (let end = 0; 3 * end < positions.length; end += 2)
    raster.line([vectorAt(positions, end), vectorAt(positions, end + 1)], INK, 0.7)
}

/** With the axes, and with the case's probes and sources wherever they lie in depth. */
export function pictureOf(raster: Raster, label: string, problem: Case, dim: number): Html {
  const { projection } = raster
  const { width, height } = projection.size
  const mark = (name: string, point: number[], fill: string): Html => {
    const [x, y] = projection.place(times(vectorAt(point, 0, dim), metresPerUnit(problem))).map(Math.round)
    return markup`<circle cx="${x}" cy="${y}" r="3.5" fill="${fill}" stroke="#000"/><text x="${x + 7}" y="${y - 5}">${name}</text>`
  }
  const axes = AXES.slice(0, dim).map((axis, index) => {
    const [x, y] = [dot(axis, projection.right), -dot(axis, projection.up)].map((share) => AXIS_LENGTH * share)
    return markup`<path d="M0 0l${x.toFixed(1)} ${y.toFixed(1)}" stroke="var(--text-3)"/>
      <text x="${(1.35 * x).toFixed(1)}" y="${(1.35 * y + 3).toFixed(1)}" text-anchor="middle">${'xyz'[index]}</text>`
  })
  return markup`<svg role="img" aria-label="${label}" class="marks" width="${width}" viewBox="0 0 ${width} ${height}">
    <image width="${width}" height="${height}" href="data:image/png;base64,${raster.png().toString('base64')}"/>
    <g transform="translate(8 ${height - 20})" fill="var(--text-3)">${axes}</g>
    ${Object.entries(problem.probes ?? {}).map(([name, point]) => mark(name, point, '#fff'))}
    ${Object.entries(problem.monopoles ?? {}).map(([name, { at }]) => mark(name, at, 'var(--series-1)'))}</svg>`
}
