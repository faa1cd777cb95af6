import { boxOf } from '../../solver/mesh/bounds.ts'
import { AXES, between } from '../../solver/mesh/vector.ts'
import { readerOf, shareOf, type Scale } from '../../solver/post/parts.ts'
import { middleAlong } from '../../solver/post/plane.ts'
import { QUANTITIES, unitOf, type QuantityName, type Subject } from '../../solver/post/quantities.ts'
import { ResultScene } from '../../solver/post/result-scene.ts'
import { digitsFor, scaleOf, ticksOf } from '../../solver/post/scales.ts'
import { formatLength, formatNumber } from '../../solver/text/format.ts'
import { markup, type Html } from './markup.ts'
import { drawOutline, focusOn, pictureOf, rasterFor } from './picture.ts'
import type { Colour } from './raster.ts'
import { coloursOf, cssOf, PAGE_WIDTH } from './style.ts'

const VIRIDIS = coloursOf('440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725')
const COOL_TO_WARM = coloursOf('3b4cc0 6282ea 8db0fe b8d0f9 dddddd f5c4ad f49a7b de604d b40426')
const SHADES = 255
const BAR = { left: PAGE_WIDTH / 2 - 150, width: 300 }

function shadesOf(stops: Colour[]): Colour[] {
  return Array.from({ length: SHADES + 1 }, (_, shade) => {
    const place = (shade / SHADES) * (stops.length - 1)
    return between(stops[Math.floor(place)], stops[Math.ceil(place)], place % 1)
  })
}

function colourBar(name: QuantityName, scale: Scale, stops: Colour[]): Html {
  const ticks = ticksOf(QUANTITIES[name], scale).map((tick) => {
    const x = (BAR.left + BAR.width * shareOf(scale, tick)).toFixed(1)
    return markup`<path d="M${x} 12v3" stroke="var(--text-3)"/><text x="${x}" y="27">${formatNumber(tick, digitsFor(scale.min, scale.max))}</text>`
  })
  return markup`<svg width="${PAGE_WIDTH}" viewBox="0 0 ${PAGE_WIDTH} 30" fill="var(--text-3)" font-size="11" text-anchor="middle">
    <linearGradient id="${name}">${stops.map((stop, index) => markup`<stop offset="${index / (stops.length - 1)}" stop-color="${cssOf(stop)}"/>`)}</linearGradient>
    <rect x="${BAR.left}" y="2" width="${BAR.width}" height="10" fill="url(#${name})"/>${ticks}</svg>`
}

/** The level and the wave itself. A 3D model is cut open through its middle. */
export function fieldPictures(subject: Subject): Html[] {
  const { problem, field } = subject
  const { mesh } = field
  const scene = new ResultScene(subject)
  const focus = focusOn(mesh)
  const middle = middleAlong(boxOf(mesh), AXES[1])
  const cut = mesh.dim === 3 ? ({ kind: 'clip', normal: [0, -1, 0], offset: -middle } as const) : undefined
  const names: QuantityName[] = ['soundLevel', 'real', ...(problem.incident ? (['scatteredReal'] as const) : [])]

  return names.map((name) => {
    const quantity = QUANTITIES[name]
    const scale = scaleOf(quantity, scene.spread(name))
    const stops = quantity.part === 'real' ? COOL_TO_WARM : VIRIDIS
    const [shades, read, raster] = [shadesOf(stops), readerOf(quantity.part), rasterFor(mesh)]
    const { surface, outline } = scene.draw({ quantity: name, time: 0, focus, cut })
    const { indices, values } = surface!
    for (let slot = 0; slot < indices.length; slot += 3) {
      const corners = [indices[slot], indices[slot + 1], indices[slot + 2]]
      const [first, second, third] = corners.map((vertex) => read(values![2 * vertex], values![2 * vertex + 1]))
      raster.triangle(
        surface!,
        slot / 3,
        (a, b, c) => shades[Math.round(SHADES * shareOf(scale, a * first + b * second + c * third)) || 0],
      )
    }
    drawOutline(raster, outline)
    const title = `${quantity.label}, ${quantity.symbol} (${unitOf(quantity, mesh.dim)})`
    const place = cut && `cut open at y = ${formatLength(middle)}`
    return markup`<figure><figcaption>${title}${place && `, ${place}`}</figcaption>
      ${pictureOf(raster, title, problem, mesh.dim)}${colourBar(name, scale, stops)}</figure>\n`
  })
}
