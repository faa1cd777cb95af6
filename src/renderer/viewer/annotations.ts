import { shareOf, type Scale } from '../../solver/post/parts.ts'
import type { Line } from '../../solver/post/result-scene.ts'
import { AXES, dot, type Vector } from '../../solver/post/vector.ts'
import { formatNumber } from '../format.ts'
import { token } from '../theme/theme.ts'
import type { Projection } from './camera.ts'
import { cssOf, stopsOf, type ColourMapName } from './colour-maps.ts'
import { digitsFor } from './scales.ts'

export interface Legend {
  readonly title: string
  readonly scale: Scale
  readonly ticks: readonly number[]
  readonly map: ColourMapName
}

const INSET = 12
const AXIS_LENGTH = 22
const AXIS_COLOURS = ['--series-7', '--series-2', '--series-0']
const RULER_START = 84

/** Draws on a picture what is not part of the model. It serves the screen and exported pictures alike. */
export class Annotator {
  private readonly context: CanvasRenderingContext2D
  private readonly projection: Projection

  constructor(context: CanvasRenderingContext2D, projection: Projection) {
    this.context = context
    this.projection = projection
    Object.assign(context, { textBaseline: 'middle', lineJoin: 'round', lineCap: 'round' })
  }

  /** Lines of text in the top left corner; the first is the title. */
  caption(title: string | undefined, notes: readonly string[]): void {
    const lines = [title, ...notes].filter((line) => line !== undefined)
    lines.forEach((line, row) => {
      const isTitle = row === 0 && title !== undefined
      this.text(line, INSET, INSET + 7 + 18 * row, isTitle ? { size: 13, weight: 600, colour: '--text' } : { size: 12 })
    })
  }

  axes(dim: number): void {
    const { right, up, toward, size } = this.projection
    const [x, y] = [INSET + 28, size.height - INSET - 26]
    const axes = AXES.slice(0, dim).map((along, axis) => ({ axis, along }))
    for (const { axis, along } of axes.sort((a, b) => dot(a.along, toward) - dot(b.along, toward))) {
      const [dx, dy] = [dot(along, right), -dot(along, up)]
      const length = Math.hypot(dx, dy)
      if (length < 0.15) continue
      const at = (reach: number): [number, number] => [x + dx * reach, y + dy * reach]
      this.stroke([[x, y], at(AXIS_LENGTH)], AXIS_COLOURS[axis], 1.5)
      this.text('xyz'[axis], ...at(AXIS_LENGTH + 8 / length), {
        colour: AXIS_COLOURS[axis],
        weight: 600,
        align: 'center',
      })
    }
  }

  /** A bar of a round length, which tells how far the view has zoomed. */
  ruler(format: (length: number) => string): void {
    const { pixel, size } = this.projection
    const longest = Math.min(90, size.width / 7) * pixel
    const decade = 10 ** Math.floor(Math.log10(longest))
    const length = decade * ([5, 2].find((step) => step * decade <= longest) ?? 1)
    const [end, y] = [RULER_START + length / pixel, Math.round(size.height - INSET - 20) + 0.5]
    this.stroke([[RULER_START, y - 4], [RULER_START, y], [end, y], [end, y - 4]], '--text-3', 1) // prettier-ignore
    this.text(format(length), (RULER_START + end) / 2, y + 12, { align: 'center' })
  }

  legend({ title, scale, ticks, map }: Legend): void {
    const { context } = this
    const { size } = this.projection
    const width = Math.max(120, Math.min(280, size.width - 200))
    const [left, top] = [size.width - INSET - 4 - width, size.height - INSET - 28]
    context.fillStyle = `${token('--canvas')}e6`
    context.beginPath()
    context.roundRect(left - 9, top - 24, width + 18, 56, 6)
    context.fill()
    const gradient = context.createLinearGradient(left, 0, left + width, 0)
    stopsOf(map).forEach((colour, stop, { length }) => gradient.addColorStop(stop / (length - 1), cssOf(colour)))
    context.fillStyle = gradient
    context.beginPath()
    context.roundRect(left, top, width, 9, 2)
    context.fill()
    this.text(title, left, top - 11, { size: 12, weight: 500, colour: '--text', halo: false })

    const label = (value: number): string => formatNumber(value, digitsFor(scale.min, scale.max))
    const style = { halo: false }
    let taken = left + this.text(label(scale.min), left, top + 21, style)
    const limit = left + width - this.text(label(scale.max), left + width, top + 21, { ...style, align: 'right' })
    for (const tick of ticks) {
      const x = Math.round(left + width * shareOf(scale, tick)) + 0.5
      const half = context.measureText(label(tick)).width / 2
      if (x - half < taken + 8 || x + half > limit - 8) continue
      context.fillRect(x - 0.5, top + 9, 1, 3)
      this.text(label(tick), x, top + 21, { ...style, align: 'center' })
      taken = x + half
    }
  }

  marker(point: Vector, name?: string): void {
    const { context } = this
    const [x, y] = this.projection.place(point)
    for (const [radius, colour] of [
      [5.5, '--canvas'],
      [4, name === undefined ? '--accent' : '--text'],
      [1.5, '--canvas'],
    ] as const) {
      context.fillStyle = token(colour)
      context.beginPath()
      context.arc(x, y, radius, 0, 2 * Math.PI)
      context.fill()
    }
    if (name !== undefined) this.text(name, x + 9, y, { size: 12, weight: 500, colour: '--text' })
  }

  probes(probes: Record<string, readonly number[]>, scale = 1): void {
    for (const [name, [x, y, z = 0]] of Object.entries(probes)) this.marker([x * scale, y * scale, z * scale], name)
  }

  line({ from, to }: Line): void {
    const ends = [from, to].map((end) => this.projection.place(end))
    this.stroke(ends, '--text', 1.5)
    ends.forEach(([x, y], end) =>
      this.text('AB'[end], x, y - 15, { size: 12, weight: 600, colour: '--text', align: 'center' }),
    )
  }

  /** Like text, it has a halo of the background, so that it reads on the model too. */
  private stroke(points: [number, number][], colour: string, width: number): void {
    const { context } = this
    context.beginPath()
    for (const point of points) context.lineTo(...point)
    Object.assign(context, { strokeStyle: `${token('--canvas')}cc`, lineWidth: width + 2 }).stroke()
    Object.assign(context, { strokeStyle: token(colour), lineWidth: width }).stroke()
  }

  /** Returns its width. */
  private text(text: string, x: number, y: number, style: Partial<TextStyle>): number {
    const { size = 11, weight = 400, colour = '--text-2', align = 'left', halo = true } = style
    const { context } = this
    Object.assign(context, {
      font: `${weight} ${size}px ${token('--font')}`,
      textAlign: align,
      fillStyle: token(colour),
    })
    if (halo) Object.assign(context, { strokeStyle: `${token('--canvas')}dd`, lineWidth: 3.5 }).strokeText(text, x, y)
    context.fillText(text, x, y)
    return context.measureText(text).width
  }
}

interface TextStyle {
  size: number
  weight: number
  colour: string
  align: CanvasTextAlign
  halo: boolean
}
