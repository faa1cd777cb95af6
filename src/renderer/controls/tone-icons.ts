import { CircleCheck, Info, OctagonAlert, TriangleAlert } from '@lucide/vue'
import type { Component } from 'vue'
import type { Tone } from '../theme/theme.ts'

/** A tone has a shape as well as a colour, for those who cannot tell the colours apart. */
export const TONE_ICONS: Record<Tone, Component> = {
  good: CircleCheck,
  warn: TriangleAlert,
  bad: OctagonAlert,
  info: Info,
  plain: Info,
}
