import { html as escaping } from 'hono/html'
import type { HtmlEscapedString } from 'hono/utils/html'

export { raw } from 'hono/html'

export type Html = HtmlEscapedString

/** Escapes every value that is not `Html` itself, joins arrays, and leaves out false and undefined. */
export const markup = escaping as (strings: TemplateStringsArray, ...values: unknown[]) => Html

/** The first `textColumns` are set to the left, and the figures after them to the right. */
export function table(headings: string[], rows: unknown[][], textColumns = 1): Html {
  const kind = (column: number): string => (column < textColumns ? 'text' : 'figure')
  const line = (cells: unknown[]): Html =>
    markup`<tr>${cells.map((cell, column) => markup`<td class="${kind(column)}">${cell}</td>`)}</tr>\n`
  const head = headings.map((heading, column) => markup`<th class="${kind(column)}">${heading}</th>`)
  return markup`<table><thead><tr>${head}</tr></thead><tbody>\n${rows.map(line)}</tbody></table>`
}

/** A fact without a value is left out. */
export const factList = (facts: Record<string, string | undefined>): Html =>
  markup`<dl>${Object.entries(facts).map(([name, value]) => value && markup`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`

/** Nothing, if all of its parts are left out. */
export const section = (title: string, ...parts: unknown[]): Html | false =>
  parts.flat().some(Boolean) && markup`<section><h2>${title}</h2>\n${parts}</section>\n`
