/** A tag's attributes. Whatever the values hold, they stay plain text; XML has no way to write a control character. */
export function attributes(values: Record<string, string | number>): string {
  const escape = (text: string): string =>
    text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ').replace(/[&<>"']/g, (special) => `&#${special.charCodeAt(0)};`)
  return Object.entries(values)
    .map(([name, value]) => `${name}="${escape(String(value))}"`)
    .join(' ')
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
