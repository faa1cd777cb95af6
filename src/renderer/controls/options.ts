import type { Component } from 'vue'

export interface Option<T> {
  value: T
  label: string
  icon?: Component
  disabled?: boolean
}

export type MenuItem =
  { label: string; run: () => unknown; icon?: Component; hint?: string; disabled?: boolean } | 'separator'
