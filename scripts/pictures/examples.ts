import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { frequenciesOf } from '../../src/solver/problem/frequencies.ts'
import { parseCase } from '../../src/solver/problem/parse-case.ts'
import { ROOT } from '../../test/e2e/server.ts'
import { userOf } from '../../test/e2e/user.ts'
import type { Workbench } from '../../test/e2e/workbench.ts'
import { turnToNotch } from './views.ts'

const FOLDER = join(ROOT, 'resources/examples')
const SIZE = { width: 480, height: 300 }

/** Runs in the page: cuts the model out of its transparent ground, and centres it in a picture of the given size. */
async function framed({ png, width, height }: { png: number[]; width: number; height: number }): Promise<number[]> {
  const image = await createImageBitmap(new Blob([new Uint8Array(png)]))
  const whole = new OffscreenCanvas(image.width, image.height).getContext('2d')!
  whole.drawImage(image, 0, 0)
  const { data } = whole.getImageData(0, 0, image.width, image.height)
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0]
  for (let pixel = 0; 4 * pixel < data.length; pixel++) {
    if (data[4 * pixel + 3] === 0) continue
    const [x, y] = [pixel % image.width, Math.floor(pixel / image.width)]
    ;[left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x + 1), Math.max(bottom, y + 1)]
  }
  const scale = Math.min(width / (right - left), height / (bottom - top))
  const [across, down] = [scale * (right - left), scale * (bottom - top)]
  const picture = new OffscreenCanvas(width, height).getContext('2d')!
  picture.imageSmoothingQuality = 'high'
  picture.drawImage(
    image,
    left,
    top,
    right - left,
    bottom - top,
    (width - across) / 2,
    (height - down) / 2,
    across,
    down,
  )
  const webp = await picture.canvas.convertToBlob({ type: 'image/webp', quality: 0.8 })
  return [...new Uint8Array(await webp.arrayBuffer())]
}

/** Solves each example, and saves its last field on a transparent ground, which suits both themes. */
export async function pictureExamples(app: Workbench, only: string[]): Promise<void> {
  const user = userOf(app)
  const all = readdirSync(FOLDER).flatMap((name) => /^(.+)\.yaml$/.exec(name)?.[1] ?? [])
  mkdirSync(join(FOLDER, 'pictures'), { recursive: true })
  cpSync(FOLDER, app.scratch, { recursive: true })
  for (const id of only.length > 0 ? only : all) {
    const problem = parseCase(readFileSync(join(FOLDER, `${id}.yaml`)), id)
    // Only the last frequency of a sweep would be pictured.
    if (typeof problem.frequency === 'object') problem.frequency = frequenciesOf(problem).at(-1)!.frequency
    const { run, results } = await app.cli('solve', app.write(`${id}.json`, problem), '--json')
    await app.open(`/runs/${run}`)
    await user.drawn()
    // The mesh is the point of an adaptive example, and only clutters the others.
    if (results.at(-1).steps.length === 1 || id === 'muffler') await user.press('Mesh edges')
    if (id === 're-entrant-vertex') await turnToNotch(user)
    if (id === 'muffler') await user.choose('Field', 'Sound level, SPL')
    const png = await app.page.screenshot({
      clip: (await (await user.drawn()).boundingBox())!,
      omitBackground: true,
      style:
        '* { background: none !important; visibility: hidden } [role=application] > :first-child { visibility: visible }',
    })
    const webp = await app.page.evaluate(framed, { png: [...png], ...SIZE })
    writeFileSync(join(FOLDER, 'pictures', `${id}.webp`), Uint8Array.from(webp))
    console.log(id)
  }
}
