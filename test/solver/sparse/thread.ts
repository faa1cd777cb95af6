import { serveTeam } from '../../../src/solver/threads/serve.ts'
import { StoredMatrices } from './stored-matrices.ts'

serveTeam([StoredMatrices])
