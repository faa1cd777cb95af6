import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import type { Locator } from 'playwright-core'
import { pixelsOf } from './pixels.ts'
import type { Workbench } from './workbench.ts'

/** What a user does and sees in the window, by the names on the screen. */
export function userOf(app: Workbench) {
  const named = (role: Parameters<Locator['getByRole']>[0]) => (name: string | RegExp) =>
    app.page.getByRole(role, { name, exact: true })
  const [button, field, picture, row] = (['button', 'textbox', 'application', 'treeitem'] as const).map(named)

  /** Once the picture has caught up with what was asked of it. */
  async function drawn(name: string | RegExp = /./) {
    const ready = picture(name).and(app.page.locator('[aria-busy=false]'))
    await ready.waitFor()
    return ready
  }

  return {
    button,
    field,
    picture,
    row,
    drawn,
    pixels: async (name?: string | RegExp) => pixelsOf(await drawn(name)),
    press: (name: string | RegExp) => button(name).click(),
    choose: (name: string, label: string) => named('combobox')(name).selectOption({ label }),
    tick: (name: string) => named('checkbox')(name).check(),
    option: (name: string) => named('radio')(name).click(),
    tab: (name: string) => named('tab')(name).click(),
    menuItem: (name: string | RegExp) => named('menuitem')(name).click(),
    go: (screen: string) => app.page.getByRole('navigation').getByRole('link', { name: screen }).click(),
    sees: (text: string | RegExp) => app.page.getByText(text).first().waitFor(),
    status: (label: string) => named('status')('Status').filter({ hasText: label }).waitFor(),
    runId: () => app.page.url().split('/').at(-1)!,

    /** The value beside a name in a list of facts. */
    fact: (name: string) => app.page.locator(`dt:text-is("${name}") + dd`).first().innerText(),

    /** The body of a table, as an object for each row with the headings for keys. */
    table: (name: string) =>
      named('table')(name).evaluate((table: HTMLTableElement) => {
        const [headings, ...rows] = Array.from(table.rows, ({ cells }) => Array.from(cells, (c) => c.innerText.trim()))
        return rows.map((cells) => Object.fromEntries(cells.map((text, column) => [headings[column], text])))
      }),

    /** The rows of the CSV file that a plot saves. */
    async csvOf(plot: Locator) {
      const { bytes } = await app.download(() => plot.getByRole('button', { name: 'Export as CSV' }).click())
      const lines = bytes.toString().trim().split('\r\n')
      return lines.map((line) => line.split(','))
    },

    /** Answers the file dialog that `action` opens. */
    async pickFiles(action: () => Promise<unknown>, ...paths: string[]) {
      const [dialog] = await Promise.all([app.page.waitForEvent('filechooser'), action()])
      await dialog.setFiles(paths)
    },

    async drop(...paths: string[]) {
      const files = paths.map((path) => ({ name: basename(path), bytes: [...readFileSync(path)] }))
      const dataTransfer = await app.page.evaluateHandle((files) => {
        const transfer = new DataTransfer()
        for (const { name, bytes } of files) transfer.items.add(new File([new Uint8Array(bytes)], name))
        return transfer
      }, files)
      await app.page.dispatchEvent('main', 'dragenter', { dataTransfer })
      await app.page.getByText('Drop to open').waitFor()
      await app.page.dispatchEvent('main', 'drop', { dataTransfer })
    },
  }
}

/** A number as the window writes it. */
export const numberIn = (text: string) => parseFloat(text.replaceAll(',', '').replaceAll('−', '-'))
