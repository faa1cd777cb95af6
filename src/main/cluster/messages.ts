// What passes between the command and the thread that solves a shard.
import type { Report } from '../jobs/messages.ts'
import type { Shard } from './shard.ts'

export interface ShardAssignment {
  file: string
  shard: Shard
  piece: string
  threads?: number
}

export type ShardReport = Extract<Report, { type: 'step' }> | { type: 'done'; results: number[] }
