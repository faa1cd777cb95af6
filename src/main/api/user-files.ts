import { resolve } from 'node:path'
import { HTTPException } from 'hono/http-exception'

/** The files that the user has named outside the page. The API touches no other path, whatever the page asks. */
export class UserFiles {
  /** Called after a file has been opened, or a case saved. */
  onUse?: (path: string) => void
  private readonly granted = new Set<string>()
  private readonly pages = new Set<(path: string) => void>()
  private awaitingPage?: string

  grant(path: string): string {
    this.granted.add(resolve(path))
    return resolve(path)
  }

  require(path: string): string {
    if (this.granted.has(path)) return path
    throw new HTTPException(403, {
      message: 'That file was not chosen in a dialog, so the workbench will not touch it.',
    })
  }

  /** Asks the page to open a file, now or as soon as there is a page. */
  open(path: string): void {
    const page = [...this.pages].at(-1)
    if (page) page(this.grant(path))
    else this.awaitingPage = path
  }

  /** Returns a function that stops listening. */
  onOpen(page: (path: string) => void): () => void {
    this.pages.add(page)
    if (this.awaitingPage) page(this.grant(this.awaitingPage))
    this.awaitingPage = undefined
    return () => this.pages.delete(page)
  }
}
