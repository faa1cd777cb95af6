import { usePreferredDark } from '@vueuse/core'
import { computed, ref, watchEffect } from 'vue'

export type ThemeChoice = 'system' | 'light' | 'dark'
export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'plain'

const SERIES_COLOURS = 8
const systemIsDark = usePreferredDark()

export const themeChoice = ref<ThemeChoice>('system')
export const isDark = computed(() =>
  themeChoice.value === 'system' ? systemIsDark.value : themeChoice.value === 'dark',
)

const appliedTheme = ref('')
watchEffect(() => (appliedTheme.value = document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'), {
  flush: 'sync',
})
const rootStyle = computed(() => ({ theme: appliedTheme.value, style: getComputedStyle(document.documentElement) }))

/** The value of a token of tokens.css, such as `token('--accent')`. An effect that calls this follows the theme. */
export const token = (name: string): string => rootStyle.value.style.getPropertyValue(name).trim()

export const seriesColour = (index: number): string => token(`--series-${index % SERIES_COLOURS}`)
