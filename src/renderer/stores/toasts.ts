import { shallowRef } from 'vue'
import { ApiError } from '../api/transport.ts'
import type { Tone } from '../theme/theme.ts'

export interface Toast {
  id: number
  text: string
  tone: Tone
  action?: { label: string; run: () => unknown }
}

const MOST_TOASTS = 3
let nextId = 0

export const toasts = shallowRef<Toast[]>([])

export function dismissToast(id: number): void {
  toasts.value = toasts.value.filter((toast) => toast.id !== id)
}

export function showToast(text: string, { tone = 'info', action }: Partial<Pick<Toast, 'tone' | 'action'>> = {}): void {
  const others = toasts.value.filter((toast) => toast.text !== text || toast.action)
  toasts.value = [...others, { id: nextId++, text, tone, action }].slice(-MOST_TOASTS)
}

export function reportFailure(error: unknown): void {
  if (error instanceof ApiError) return showToast(error.message, { tone: 'bad' })
  console.error(error)
  const cause = error instanceof Error ? error.message : String(error)
  showToast(`The window met a fault of its own: ${cause}. Your case and your runs are saved.`, { tone: 'bad' })
}
