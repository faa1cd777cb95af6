import { BYTE_ORDER_MARK, toCsv, type Cell } from '../solver/report/csv.ts'
import { fileNameOf } from '../solver/text/file-name.ts'

/** Hands a file to the user: a download in a browser, and a save dialog on the desktop. */
export function saveBlob(name: string, blob: Blob): void {
  const href = URL.createObjectURL(blob)
  Object.assign(document.createElement('a'), { href, download: name }).click()
  // The save dialog may stay open for a while before it reads the address.
  setTimeout(() => URL.revokeObjectURL(href), 600_000)
}

/** The browser's own dialog. Gives no files if it is dismissed. */
export function pickFiles(): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true })
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve(Array.from(input.files ?? []))
    input.click()
  })
}

export const saveCsv = (name: string, rows: Cell[][]): void =>
  saveBlob(`${fileNameOf(name)}.csv`, new Blob([BYTE_ORDER_MARK, toCsv(rows)], { type: 'text/csv' }))
