import type { Arena } from '../threads/arena.ts'
import type { Block } from './dense/block.ts'
import type { Workspace } from './dense/workspace.ts'

/** Each bank goes on past its end by the longest block, so a block is always whole in the bank where it starts. */
const LONGEST_BLOCK = 2 ** 19
const BANK = 2 ** 25 - LONGEST_BLOCK

/** Shared room for any amount of dense blocks, under one range of addresses but in many buffers. */
export type BlockStore = readonly Float64Array[]

export function reserveStore(arena: Arena, length: number): BlockStore {
  return Array.from({ length: Math.floor(length / BANK) + 1 }, (_, bank) =>
    arena.reserve(Float64Array, Math.min(length - bank * BANK, BANK + LONGEST_BLOCK)),
  )
}

export const bankOf = (store: BlockStore, address: number): Float64Array => store[Math.floor(address / BANK)]

export const offsetInBank = (address: number): number => address - BANK * Math.floor(address / BANK)

export function load(workspace: Workspace, block: Block, store: BlockStore, address: number): Block {
  workspace.read(block.at, bankOf(store, address), offsetInBank(address), block.length)
  return block
}

export function save(workspace: Workspace, block: Block, store: BlockStore, address: number): void {
  workspace.write(block.at, bankOf(store, address), offsetInBank(address), block.length)
}
