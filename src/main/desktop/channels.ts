import type { DesktopBridge } from '../protocol/bridge.ts'

/** Each function of the bridge has a channel of its own name. */
export const channelOf = (name: keyof DesktopBridge): string => `desktop:${name}`
