import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe']
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
]

export async function findChromium() {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)))
  const installed = [...onPath, ...USUAL_PLACES].find((file) => existsSync(file))
  return installed ?? (await import('@sparticuz/chromium')).default.executablePath()
}

/** A headless Chromium that draws WebGL in software, so that pixels are the same on every machine. */
export async function launchBrowser(args: string[] = []) {
  return chromium.launch({
    executablePath: await findChromium(),
    args: ['--enable-unsafe-swiftshader', '--use-angle=swiftshader', '--disable-lcd-text', ...args],
  })
}
