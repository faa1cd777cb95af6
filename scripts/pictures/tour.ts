import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import UPNG from 'upng-js'
import { ROOT } from '../../test/e2e/server.ts'
import { userOf } from '../../test/e2e/user.ts'
import type { Workbench } from '../../test/e2e/workbench.ts'
import { turnToNotch } from './views.ts'

const FOLDER = join(ROOT, 'docs/images')
const COLOURS = 256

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
