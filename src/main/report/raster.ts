import { constants } from 'node:zlib'
import { PNG, type PackerOptions } from 'pngjs'
import { cross, dot, minus, unit, type Vector } from '../../solver/mesh/vector.ts'
import type { Projection } from '../../solver/post/camera.ts'
import { cornersOf, type Layer } from '../../solver/post/layer.ts'

/** Red, green and blue, from 0 to 255. */
export type Colour = Vector

/** Pixels for each one of the page, so that edges are smooth on a screen and sharp on paper. */
const DENSITY = 2
/** A line on a face is drawn this many of the page's pixels nearer, so that the face does not hide it. */
const LINE_LIFT = 3
/** Red, green and blue, in and out. With so few colours, rows pack best unfiltered. */
const PNG_OPTIONS: PackerOptions = {
  colorType: 2,
  inputColorType: 2,
  inputHasAlpha: false,
  filterType: 0,
  deflateLevel: 6,
  deflateStrategy: constants.Z_DEFAULT_STRATEGY,
}

/** A picture with a depth buffer on a white ground, for where there is no graphics card to ask. */
export class Raster {
  readonly projection: Projection
  private readonly width: number
  private readonly height: number
  private readonly pixels: Uint8ClampedArray
  /** Towards the viewer. */
  private readonly depths: Float32Array

  constructor(projection: Projection) {
    this.projection = projection
    this.width = DENSITY * projection.size.width
    this.height = DENSITY * projection.size.height
    this.pixels = new Uint8ClampedArray(3 * this.width * this.height).fill(255)
    this.depths = new Float32Array(this.width * this.height).fill(-Infinity)
  }

  /** One of a layer's triangles. `colourAt` takes the shares of the corners. One that is not opaque hides nothing. */
  triangle(layer: Layer, index: number, colourAt: (a: number, b: number, c: number) => Colour, opacity = 1): void {
    const corners = cornersOf(layer, index)
    const [a, b, c] = corners.map((corner) => this.place(corner))
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    if (Math.abs(area) < 1e-9) return
    const flat = unit(cross(minus(corners[1], corners[0]), minus(corners[2], corners[0])))
    const normals = layer.normals ? cornersOf(layer, index, layer.normals) : [flat, flat, flat]
    const facing = normals.map((normal) => dot(normal, this.projection.toward))
    this.cover([a, b, c], 0, (x, y, pixel) => {
      const second = ((x - a[0]) * (c[1] - a[1]) - (y - a[1]) * (c[0] - a[0])) / area
      const third = ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / area
      const first = 1 - second - third
      if (Math.min(first, second, third) < -1e-9) return
      const depth = first * a[2] + second * b[2] + third * c[2]
      if (depth < this.depths[pixel]) return
      if (opacity === 1) this.depths[pixel] = depth
      const light = 0.72 + 0.28 * Math.abs(first * facing[0] + second * facing[1] + third * facing[2])
      this.paint(pixel, colourAt(first, second, third), opacity, light)
    })
  }

  /** `width` is in the page's pixels. */
  line(ends: Vector[], colour: Colour, width: number): void {
    const [a, b] = ends.map((end) => this.place(end))
    const [dx, dy, dz] = minus(b, a)
    const reach = (DENSITY * width + 1) / 2
    this.cover([a, b], reach, (x, y, pixel) => {
      const share = Math.min(1, Math.max(0, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy) || 0))
      const opacity = reach - Math.hypot(x - a[0] - share * dx, y - a[1] - share * dy)
      if (opacity > 0 && a[2] + share * dz + LINE_LIFT >= this.depths[pixel])
        this.paint(pixel, colour, Math.min(1, opacity), 1)
    })
  }

  png(): Buffer {
    const image = Object.assign(new PNG(), {
      width: this.width,
      height: this.height,
      data: Buffer.from(this.pixels.buffer),
    })
    return PNG.sync.write(image, PNG_OPTIONS)
  }

  private place(point: Vector): Vector {
    const { frame, toward, pixel } = this.projection
    const [x, y] = this.projection.place(point)
    return [DENSITY * x, DENSITY * y, dot(minus(point, frame.focus), toward) / pixel]
  }

  /** Visits the pixels round some points. Their centres are a little off, so that none lies on a shared edge. */
  private cover(points: Vector[], margin: number, visit: (x: number, y: number, pixel: number) => void): void {
    const [[left, right], [top, bottom]] = [this.width, this.height].map((size, axis) => {
      const along = points.map((point) => point[axis])
      return [Math.max(0, Math.floor(Math.min(...along) - margin)), Math.min(size, Math.max(...along) + margin)]
    })
    for (let y = top; y < bottom; y++)
      for (let x = left; x < right; x++) visit(x + 0.503, y + 0.507, y * this.width + x)
  }

  private paint(pixel: number, colour: Colour, opacity: number, light: number): void {
    for (let channel = 0; channel < 3; channel++)
      this.pixels[3 * pixel + channel] += opacity * (light * colour[channel] - this.pixels[3 * pixel + channel])
  }
}
