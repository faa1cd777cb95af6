import { buildIfNeeded } from '../scripts/build.js'
import { findChromium } from './e2e/browser.ts'

export async function setup() {
  await buildIfNeeded()
  // npm's Chromium is unpacked on first use, and a file that started it meanwhile would fail.
  await findChromium()
}
