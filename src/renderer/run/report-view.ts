import { onScopeDispose } from 'vue'
import { inLightTheme } from '../theme/theme.ts'
import type ResultView from '../viewer/ResultView.vue'

type View = InstanceType<typeof ResultView> | null | undefined

const SIZE = { width: 1000, height: 560 }

let currentView: (() => View) | undefined

/** `view` gives the view while it shows the step that an export would be of. */
export function offerViewToReport(view: () => View): void {
  currentView = view
  onScopeDispose(() => currentView === view && (currentView = undefined))
}

/** The view as a PNG in base64, in the colours of paper. A report is whole without it, as where WebGL is missing. */
export async function captureForReport(): Promise<string | undefined> {
  const png = await inLightTheme(() => currentView?.()?.capture(SIZE)).catch(() => undefined)
  if (!png) return undefined
  return btoa(Array.from(new Uint8Array(await png.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(''))
}
