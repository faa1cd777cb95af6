// Under the POSIX locale Chromium reports `en-US@posix`, which Intl refuses, and uPlot would stop the page from loading.
try {
  Intl.getCanonicalLocales(navigator.language)
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en-US' })
}
