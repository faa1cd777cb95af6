import { usePreferredDark } from '@vueuse/core'
import { computed, nextTick, ref, watchEffect } from 'vue'

export type ThemeChoice = 'system' | 'light' | 'dark'
export type Tone = 'good' | 'warn' | 'bad' | 'info' | 'plain'

const SERIES_COLOURS = 8
const systemIsDark = usePreferredDark()

export const themeChoice = ref<ThemeChoice>('system')
const isOnPaper = ref(false)
export const isDark = computed(
  () => !isOnPaper.value && (themeChoice.value === 'system' ? systemIsDark.value : themeChoice.value === 'dark'),
)

/** For a picture to print. The theme is back before the next frame, so `draw` must draw before it first waits. */
export async function inLightTheme<Picture>(draw: () => Picture): Promise<Awaited<Picture>> {
  isOnPaper.value = true
  await nextTick()
  const picture = (async () => draw())()
  isOnPaper.value = false
  return await picture
}

const appliedTheme = ref('')
watchEffect(() => (appliedTheme.value = document.documentElement.dataset.theme = isDark.value ? 'dark' : 'light'), {
  flush: 'sync',
})
const rootStyle = computed(() => ({ theme: appliedTheme.value, style: getComputedStyle(document.documentElement) }))

/** The value of a token of tokens.css, such as `token('--accent')`. An effect that calls this follows the theme. */
export const token = (name: string): string => rootStyle.value.style.getPropertyValue(name).trim()

export const seriesColour = (index: number): string => token(`--series-${index % SERIES_COLOURS}`)
