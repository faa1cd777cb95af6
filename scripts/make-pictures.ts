/**
 * Makes pictures by driving the built window, as the end-to-end tests do:
 *
 *     node scripts/make-pictures.ts examples [ID...]   those of the start screen
 *     node scripts/make-pictures.ts tour               those of docs/tour.md
 */
import { Workbench } from '../test/e2e/workbench.ts'
import { buildIfNeeded } from './build.js'
import { pictureExamples } from './pictures/examples.ts'
import { pictureTour } from './pictures/tour.ts'

const LONGEST_SOLVE_MS = 600_000

const [what, ...ids] = process.argv.slice(2)
if (what !== 'examples' && what !== 'tour') throw new Error('Name the pictures to make: examples or tour.')

await buildIfNeeded()
const app = new Workbench()
try {
  await app.start()
  app.page.setDefaultTimeout(LONGEST_SOLVE_MS)
  await (what === 'examples' ? pictureExamples(app, ids) : pictureTour(app))
  if (app.complaints.length > 0) throw new Error(app.complaints.join('\n'))
} finally {
  await app.close()
}
