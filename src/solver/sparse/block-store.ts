import type { Arena } from '../threads/arena.ts'
import type { Records } from '../runtime/compiled.ts'

/** Each bank goes on past its end by the longest block, so a block is always whole in the bank where it starts. */
export const LONGEST_BLOCK = 2 ** 19
const BANK = 2 ** 25 - LONGEST_BLOCK

/** Shared room for any amount of dense blocks, under one range of addresses but in many buffers. */
export type BlockStore = Records['Store']

export function reserveStore(
  arena: Arena,
  length: number,
  reserve = (bank: number) => arena.reserveBank(bank),
): BlockStore {
  const banks = Array.from({ length: Math.floor(length / BANK) + 1 }, (_, bank) =>
    reserve(Math.min(length - bank * BANK, BANK + LONGEST_BLOCK)),
  )
  return {
    bankLength: BANK,
    bankAddresses: arena.heap.copyOf(Float64Array.from(banks, (bank) => arena.addressOf(bank))),
  }
}
