import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import UPNG from 'upng-js'
import { ROOT } from '../../test/e2e/server.ts'
import { userOf } from '../../test/e2e/user.ts'
import type { Workbench } from '../../test/e2e/workbench.ts'
import { turnToNotch } from './views.ts'

const FOLDER = join(ROOT, 'docs/images')
const COLOURS = 256

/** A ball between a straight pipe and a bent one. */
const ROUND_PART = `SetFactory("OpenCASCADE");
  Sphere(1) = {0, 0, 0, 85};
  Cylinder(2) = {-170, 0, 0, 290, 0, 0, 30};
  Disk(100) = {120, 0, 0, 30};
  Rotate {{0, 1, 0}, {120, 0, 0}, Pi / 2} { Surface{100}; }
  bend[] = Extrude {{0, 1, 0}, {120, 0, 80}, -Pi / 2} { Surface{100}; };
  BooleanUnion {Volume{1}; Delete;}{Volume{2, bend[1]}; Delete;}
`

/** Goes through the window as docs/tour.md does. */
export async function pictureTour(app: Workbench): Promise<void> {
  const { page } = app
  const user = userOf(app)
  mkdirSync(FOLDER, { recursive: true })

  async function shoot(name: string, colorScheme: 'light' | 'dark' = 'light'): Promise<void> {
    await page.emulateMedia({ colorScheme })
    await page.mouse.move(400, 20)
    await page.evaluate(() => (document.activeElement as HTMLElement).blur())
    await page.waitForTimeout(1000)
    await page.waitForFunction(() => !document.querySelector('[aria-busy=true]'))
    const image = UPNG.decode(Uint8Array.from(await page.screenshot()).buffer)
    const small = UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, COLOURS)
    writeFileSync(join(FOLDER, `${name}.png`), new Uint8Array(small))
    console.log(name)
  }

  async function openExample(name: RegExp): Promise<void> {
    await user.go('Start')
    await user.press(name)
    await user.drawn()
  }

  async function finish(action: string): Promise<void> {
    await user.press(action)
    await user.status('Done')
    await user.drawn()
  }

  await app.open()
  const step = join(app.scratch, 'resonator.step')
  execFileSync('gmsh', [app.write('resonator.geo', ROUND_PART), '-0', '-o', step], { stdio: 'ignore' })
  await user.drop(step)
  await user.sees('curved cells, of order')
  await user.drawn()
  await shoot('round')

  await openExample(/^Lined muffler/)
  await user.row('inlet').click()
  await shoot('setup')
  await finish('Run')
  await user.choose('Frequency', '1000 Hz')
  await shoot('sweep')

  await openExample(/^L-shape, refined adaptively/)
  await user.press('First step')
  await user.status('Paused')
  for (let step = 1; step <= 6; step++) {
    await user.press('One step')
    await user.sees(`Step ${step} of ${step}`)
    await user.status('Paused')
  }
  await shoot('paused')
  await finish('Continue')

  await openExample(/^Fichera corner/)
  await finish('Run')
  await turnToNotch(user)
  await shoot('result', 'dark')

  await user.press(/^Actions for/)
  await user.menuItem('Compare…')
  await page.getByRole('region', { name: 'Picture of B' }).getByRole('application').waitFor()
  await turnToNotch(user)
  await shoot('compare')

  await user.go('Start')
  await shoot('start')
}
