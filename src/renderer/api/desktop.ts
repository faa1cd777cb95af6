import type { DesktopBridge } from '../../main/protocol/bridge.ts'

/** Undefined in a browser. */
export const desktop = (globalThis as { desktop?: DesktopBridge }).desktop
