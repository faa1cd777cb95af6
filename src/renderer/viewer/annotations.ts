import { AXES, dot, type Vector } from '../../solver/mesh/vector.ts'
import { FOOT, type Place, type Projection } from '../../solver/post/camera.ts'
import { shareOf, type Scale } from '../../solver/post/parts.ts'
import type { Line } from '../../solver/post/result-scene.ts'
import { digitsFor } from '../../solver/post/scales.ts'
import { formatNumber } from '../../solver/text/format.ts'
import { token } from '../theme/theme.ts'
import { cssOf, stopsOf, type ColourMapName } from './colour-maps.ts'

export interface Legend {
  readonly title: string
  readonly scale: Scale
  readonly ticks: readonly number[]
  readonly map: ColourMapName
}

/** A probe, or without a name the point that was clicked. */
export interface Marker {
  readonly point: Vector
  readonly name?: string
  readonly isHidden?: boolean
}

interface TextStyle {
  size?: number
  weight?: number
  /** A token of the theme. */
  colour?: string
  align?: CanvasTextAlign
}

const NAME: TextStyle = { size: 12, weight: 500, colour: '--text' }
/** Lengths are in CSS pixels. */
const INSET = 12
const AXIS_LENGTH = 19
const AXIS_COLOURS = ['--series-7', '--series-2', '--series-0']
const RULER_START = 90
const BUTTONS_WIDTH = 150
const SPECK = 4

/** Draws on a picture what is not part of the model. It serves the screen and exported pictures alike. */
export class Annotator {
  private readonly context: CanvasRenderingContext2D
  private readonly projection: Projection

  constructor(context: CanvasRenderingContext2D, projection: Projection) {
    this.context = context
    this.projection = projection
    Object.assign(context, { textBaseline: 'middle', lineJoin: 'round', lineCap: 'round' })
  }

  /** In the top left corner, wrapped short of the buttons. */
  caption(title: string | undefined, notes: readonly string[]): void {
    const width = Math.max(120, this.projection.size.width - BUTTONS_WIDTH)
    let y = INSET + 8
    const write = (text: string, style: TextStyle): void => {
      const lines: string[] = []
      for (const word of text.split(' '))
        if (lines.length > 0 && this.measure(`${lines.at(-1)} ${word}`, style) < width)
          lines.push(`${lines.pop()} ${word}`)
        else lines.push(word)
      for (const line of lines) {
        this.label(line, INSET, y, style)
        y += 18
      }
    }
    if (title) write(title, NAME)
    for (const note of notes) write(note, { size: 12 })
  }

  /** The axes, and a bar of a round length that tells how far the view has zoomed. */
  bearings(dim: number, format: (length: number) => string): void {
    const { right, up, toward, pixel, size } = this.projection
    const longest = Math.min(90, size.width / 7) * pixel
    const decade = 10 ** Math.floor(Math.log10(longest))
    const length = decade * ([5, 2].find((step) => step * decade <= longest) ?? 1)
    const [end, level] = [RULER_START + length / pixel, Math.round(size.height - INSET - 20) + 0.5]
    this.plate(6, size.height - FOOT, Math.max(end, RULER_START + 36) + 6, FOOT - 4)
    this.stroke([[RULER_START, level - 4], [RULER_START, level], [end, level], [end, level - 4]], '--text-3', 1) // prettier-ignore
    this.text(format(length), (RULER_START + end) / 2, level + 12, { align: 'center' })

    const [x, y] = [39, size.height - FOOT / 2 - 1]
    const axes = AXES.slice(0, dim).map((along, axis) => ({ axis, along, colour: AXIS_COLOURS[axis] }))
    for (const { axis, along, colour } of axes.sort((a, b) => dot(a.along, toward) - dot(b.along, toward))) {
      const [dx, dy] = [dot(along, right), -dot(along, up)]
      const seen = Math.hypot(dx, dy)
      if (seen < 0.15) continue
      const at = (reach: number): Place => [x + dx * reach, y + dy * reach]
      this.stroke([[x, y], at(AXIS_LENGTH)], colour, 1.5)
      this.text('xyz'[axis], ...at(AXIS_LENGTH + 7 / seen), { colour, weight: 600, align: 'center' })
    }
  }

  legend({ title, scale, ticks, map }: Legend): void {
    const { context } = this
    const { size } = this.projection
    const width = Math.max(120, Math.min(280, size.width - 200))
    const [left, top] = [size.width - INSET - 4 - width, size.height - INSET - 28]
    this.plate(left - 8, top - 24, width + 16, 56)
    const gradient = context.createLinearGradient(left, 0, left + width, 0)
    stopsOf(map).forEach((colour, stop, { length }) => gradient.addColorStop(stop / (length - 1), cssOf(colour)))
    context.fillStyle = gradient
    context.beginPath()
    context.roundRect(left, top, width, 9, 2)
    context.fill()
    this.text(title, left, top - 11, NAME)

    const label = (value: number): string => formatNumber(value, digitsFor(scale.min, scale.max))
    let taken = left + this.text(label(scale.min), left, top + 21)
    const limit = left + width - this.text(label(scale.max), left + width, top + 21, { align: 'right' })
    for (const tick of ticks) {
      const x = Math.round(left + width * shareOf(scale, tick)) + 0.5
      const half = this.measure(label(tick)) / 2
      if (x - half < taken + 8 || x + half > limit - 8) continue
      context.fillRect(x - 0.5, top + 9, 1, 3)
      this.text(label(tick), x, top + 21, { align: 'center' })
      taken = x + half
    }
  }

  /** One that is hidden is a hollow ring with a faint name. */
  marker({ point, name, isHidden }: Marker): void {
    const { context } = this
    const [x, y] = this.projection.place(point)
    const ink = token(name === undefined ? '--accent' : '--text')
    context.save()
    if (isHidden) {
      context.beginPath()
      context.arc(x, y, 5, 0, 2 * Math.PI)
      Object.assign(context, { strokeStyle: `${token('--canvas')}a0`, lineWidth: 3 }).stroke()
      Object.assign(context, { strokeStyle: ink, lineWidth: 1.2 }).stroke()
      context.globalAlpha = 0.75
    } else {
      this.disc([x, y], 5.5, token('--canvas'))
      this.disc([x, y], 4, ink)
      this.disc([x, y], 1.5, token('--canvas'))
    }
    if (name !== undefined) {
      const style = isHidden ? { ...NAME, weight: 400 } : NAME
      const width = this.measure(name, style)
      const fits = x + 16 + width < this.projection.size.width || x > this.projection.size.width
      this.label(name, fits ? x + 12 : x - 12 - width, y, style)
    }
    context.restore()
  }

  /** A dot for each ball (x, y, z, diameter) that is too small to be seen. */
  specks(balls: Float64Array, colour: string): void {
    const taken = new Set<number>()
    for (let first = 0; first < balls.length; first += 4) {
      if (balls[first + 3] > SPECK * this.projection.pixel) continue
      const place = this.projection.place([balls[first], balls[first + 1], balls[first + 2]])
      const square = Math.round(place[0] / SPECK) * 1e5 + Math.round(place[1] / SPECK)
      if (!taken.has(square)) this.disc(place, 0.7 * SPECK, colour)
      taken.add(square)
    }
  }

  line({ from, to }: Line): void {
    const ends = [from, to].map((end) => this.projection.place(end))
    this.stroke(ends, '--canvas', 3.5)
    this.stroke(ends, '--text', 1.5)
    ends.forEach(([x, y], end) => this.label('AB'[end], x - 4, y - 18, NAME))
  }

  /** A patch of the background, which shows only where the model lies under it. */
  private plate(x: number, y: number, width: number, height: number): void {
    const { context } = this
    context.fillStyle = `${token('--canvas')}e0`
    context.beginPath()
    context.roundRect(x, y, width, height, Math.min(6, height / 4))
    context.fill()
  }

  private disc([x, y]: Place, radius: number, colour: string): void {
    const { context } = this
    context.fillStyle = colour
    context.beginPath()
    context.arc(x, y, radius, 0, 2 * Math.PI)
    context.fill()
  }

  private stroke(points: Place[], colour: string, width: number): void {
    const { context } = this
    context.beginPath()
    for (const point of points) context.lineTo(...point)
    Object.assign(context, { strokeStyle: token(colour), lineWidth: width }).stroke()
  }

  private label(text: string, x: number, y: number, style: TextStyle): void {
    this.plate(x - 4, y - 9, this.measure(text, style) + 8, 18)
    this.text(text, x, y, style)
  }

  /** Returns its width. */
  private text(text: string, x: number, y: number, style: TextStyle = {}): number {
    const width = this.measure(text, style)
    Object.assign(this.context, { textAlign: style.align ?? 'left', fillStyle: token(style.colour ?? '--text-2') })
    this.context.fillText(text, x, y)
    return width
  }

  private measure(text: string, { size = 11, weight = 400 }: TextStyle = {}): number {
    this.context.font = `${weight} ${size}px ${token('--font')}`
    return this.context.measureText(text).width
  }
}
