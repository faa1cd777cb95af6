import { centreOf, cross, dot, extentAlong, minus, plus, type Box, type Vector } from '../mesh/vector.ts'
import type { Sight } from './pick.ts'

/** Where the viewer stands, in degrees: round the z axis from +x, and above the xy plane. */
export interface Bearing {
  azimuth: number
  elevation: number
}

/** The point in the middle of the view, and the length that the view's height spans. */
export interface Frame {
  focus: Vector
  span: number
}

/** A parallel projection on a turntable. Without a bearing it has the usual one; without a frame it fits the model. */
export interface Camera {
  bearing?: Bearing
  frame?: Frame
}

/** In CSS pixels from a picture's top left corner. */
export type Place = [x: number, y: number]

export interface Size {
  width: number
  height: number
}

export const FROM_ABOVE: Bearing = { azimuth: -90, elevation: 90 }
export const OBLIQUE: Bearing = { azimuth: -58, elevation: 26 }

export const STANDARD_VIEWS: { label: string; key: string; bearing: Bearing }[] = [
  { label: 'Oblique', key: 'o', bearing: OBLIQUE },
  { label: 'From +x', key: 'x', bearing: { azimuth: 0, elevation: 0 } },
  { label: 'From −x', key: 'X', bearing: { azimuth: 180, elevation: 0 } },
  { label: 'From +y', key: 'y', bearing: { azimuth: 90, elevation: 0 } },
  { label: 'From −y', key: 'Y', bearing: { azimuth: -90, elevation: 0 } },
  { label: 'From +z', key: 'z', bearing: FROM_ABOVE },
  { label: 'From −z', key: 'Z', bearing: { azimuth: -90, elevation: -90 } },
]

export function towardViewer(bearing: Bearing): Vector {
  const [azimuth, elevation] = [bearing.azimuth, bearing.elevation].map((degrees) => (degrees * Math.PI) / 180)
  return [Math.cos(azimuth) * Math.cos(elevation), Math.sin(azimuth) * Math.cos(elevation), Math.sin(elevation)]
}

/** The height in pixels that the axes and the legend take at the foot of a picture. */
export const FOOT = 66

/** The model stays clear of the title and the legend: either between them, or beside them. */
const MARGINS: Size[] = [
  { width: 36, height: FOOT },
  { width: 310, height: 34 },
]

/** In a small picture the margins give way to this many pixels of the model. */
const LEAST_ROOM = 110

/** A camera with nothing left open, on a picture of some size in CSS pixels. */
export class Projection {
  readonly size: Size
  readonly bearing: Bearing
  readonly frame: Frame
  readonly right: Vector
  readonly up: Vector
  /** From the model to the viewer. */
  readonly toward: Vector
  /** The length of one pixel in the model. */
  readonly pixel: number

  constructor(size: Size, bearing: Bearing, frame: Frame | undefined, box: Box, margins = MARGINS) {
    this.size = size
    this.bearing = bearing
    this.toward = towardViewer(bearing)
    this.right = towardViewer({ azimuth: bearing.azimuth + 90, elevation: 0 })
    this.up = cross(this.toward, this.right)
    const pixelToFit = (side: keyof Size, margin: Size): number => {
      const [low, high] = extentAlong(box, side === 'width' ? this.right : this.up)
      return (high - low) / Math.max(size[side] - 2 * margin[side], Math.min(size[side], LEAST_ROOM))
    }
    const fits = margins.map((margin) => Math.max(pixelToFit('width', margin), pixelToFit('height', margin)))
    this.frame = frame ?? { focus: centreOf(box), span: size.height * Math.min(...fits) }
    this.pixel = this.frame.span / size.height
  }

  place(point: Vector): Place {
    const offset = minus(point, this.frame.focus)
    return [
      this.size.width / 2 + dot(offset, this.right) / this.pixel,
      this.size.height / 2 - dot(offset, this.up) / this.pixel,
    ]
  }

  sight(x: number, y: number): Sight {
    const { right, up, pixel, size } = this
    const level = plus(this.frame.focus, right, (x - size.width / 2) * pixel)
    return { through: plus(level, up, (size.height / 2 - y) * pixel), right, up }
  }
}
