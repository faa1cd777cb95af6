import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Browser, Page } from 'playwright-core'
import { launchBrowser } from './browser.ts'
import { runCli, startServer } from './server.ts'

/** Long, because a loaded machine is slow; a passing test never waits for it. */
export const PATIENCE = 60_000

/** A real server with an empty database, and one page in a real Chromium. */
export class Workbench {
  page!: Page
  /** A folder for this file's tests, removed after them. */
  scratch!: string
  /** Console errors, uncaught exceptions and requests that left the server. Any of them fails the test. */
  complaints: string[] = []
  private tolerated: RegExp[] = []
  private browser?: Browser
  private server?: Awaited<ReturnType<typeof startServer>>

  get database() {
    return join(this.scratch, 'runs.db')
  }

  async start() {
    this.scratch = mkdtempSync(join(tmpdir(), 'helmholtz-e2e-'))
    await Promise.all([
      startServer(this.database).then((server) => (this.server = server)),
      // The page round the pictures is put together far sooner without the emulated graphics card.
      launchBrowser(['--disable-gpu-compositing']).then((browser) => (this.browser = browser)),
    ])
    this.page = await this.browser!.newPage({ viewport: { width: 1280, height: 720 }, reducedMotion: 'reduce' })
    this.page.setDefaultTimeout(PATIENCE)
    this.page.on('console', (message) => message.type() === 'error' && this.complaints.push(message.text()))
    this.page.on('pageerror', (error) => this.complaints.push(error.stack ?? error.message))
    this.page.context().on('request', (request) => {
      const { protocol, hostname, href } = new URL(request.url())
      if (protocol.startsWith('http') && hostname !== '127.0.0.1')
        this.complaints.push(`A request left the machine: ${href}`)
    })
  }

  /** Loads the page afresh at a route such as `/runs`. */
  async open(route = '/') {
    await this.page.goto('about:blank')
    await this.page.goto(`${this.server!.address}#${route}`)
    await this.page.getByRole('main').waitFor()
  }

  stopServer() {
    return this.server!.stop()
  }

  /** Starts a new server on the same database, and opens its page. */
  async restart() {
    await this.page.goto('about:blank')
    await this.stopServer()
    this.server = await startServer(this.database)
    await this.open()
  }

  /** Runs the command line on the same database. With `--json`, gives the parsed value. */
  async cli(...args: string[]) {
    const output = await runCli(this.database, args)
    return args.includes('--json') ? JSON.parse(output) : output
  }

  /** Solves a case on the command line, and gives the id of its run. */
  async solve(problem: object): Promise<string> {
    return (await this.cli('solve', this.write('case.json', problem), '--threads', '1', '--json')).run
  }

  /** Writes a file into the scratch folder, as JSON unless it is text or bytes, and gives its path. */
  write(name: string, content: unknown) {
    const path = join(this.scratch, name)
    writeFileSync(
      path,
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
    )
    return path
  }

  /** The file that `action` makes the page hand to the user. */
  async download(action: () => Promise<unknown>) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), action()])
    const path = join(this.scratch, download.suggestedFilename())
    await download.saveAs(path)
    return { name: download.suggestedFilename(), path, bytes: readFileSync(path) }
  }

  /** Lets this test cause a console error, such as the browser's own note of a refused request. */
  tolerate(pattern: RegExp) {
    this.tolerated.push(pattern)
  }

  takeComplaints() {
    const tolerated = this.tolerated.splice(0)
    return this.complaints.splice(0).filter((text) => !tolerated.some((pattern) => pattern.test(text)))
  }

  async close() {
    await this.browser?.close()
    await this.server?.stop()
    rmSync(this.scratch, { recursive: true, force: true })
  }
}
