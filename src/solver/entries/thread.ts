// The entry of each of a team's other threads.
import { CellWorker } from '../least-squares/cell-worker.ts'
import { ErrorWorker } from '../least-squares/error-worker.ts'
import { WarmStartWorker } from '../least-squares/warm-start-worker.ts'
import { serveTeam } from '../threads/serve.ts'

serveTeam([CellWorker, ErrorWorker, WarmStartWorker])
