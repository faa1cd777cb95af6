import type { Locator } from 'playwright-core'
import { PNG } from 'pngjs'

type Rgb = [red: number, green: number, blue: number]

/** The largest difference between two colours, or two points, in any one part. */
export const gap = (a: number[], b: number[]) => Math.max(...a.map((channel, index) => Math.abs(channel - b[index])))

/** Red, blue and the like, as opposed to the greys of backgrounds, edges and text. */
export const isColourful = (pixel: Rgb) => Math.max(...pixel) - Math.min(...pixel) > 40

export class Pixels {
  readonly width: number
  readonly height: number
  private readonly data: Buffer

  constructor(png: Buffer) {
    const image = PNG.sync.read(png)
    this.width = image.width
    this.height = image.height
    this.data = image.data
  }

  private pixel(index: number): Rgb {
    return [this.data[4 * index], this.data[4 * index + 1], this.data[4 * index + 2]]
  }

  /** The pixel at shares of the width and height, from the top left. */
  at(x: number, y: number) {
    return this.pixel(Math.round(y * (this.height - 1)) * this.width + Math.round(x * (this.width - 1)))
  }

  /** The share of the pixels that pass `test`, which also gets their place as `at` takes it. */
  share(test: (pixel: Rgb, x: number, y: number) => boolean) {
    const { width, height } = this
    let count = 0
    for (let row = 0; row < height; row++)
      for (let column = 0; column < width; column++)
        if (test(this.pixel(row * width + column), column / (width - 1), row / (height - 1))) count++
    return count / (width * height)
  }

  /** The share of the pixels that differ visibly from those of another picture. */
  differenceFrom(other: Pixels) {
    return this.share((pixel, x, y) => gap(pixel, other.at(x, y)) > 16)
  }
}

/** What the screen shows in the place of an element. Asking Chromium directly takes half the time of `screenshot`. */
export async function pixelsOf(element: Locator) {
  await element.waitFor()
  const { x, y, width, height } = (await element.boundingBox())!
  const clip = { x: Math.round(x), y: Math.round(y), width: Math.round(width), height: Math.round(height), scale: 1 }
  const session = await element.page().context().newCDPSession(element.page())
  const { data } = await session.send('Page.captureScreenshot', { clip, optimizeForSpeed: true })
  await session.detach()
  return new Pixels(Buffer.from(data, 'base64'))
}
