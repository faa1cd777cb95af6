/** Number `index` of `count` shares of a sweep, counted from 1. */
export interface Shard {
  index: number
  count: number
}

export const PIECE_EXTENSION = '.hwpiece'

export function parseShard(text: string): Shard | undefined {
  const [, index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.map(Number) ?? []
  return index >= 1 && index <= count ? { index, count } : undefined
}

export const shardName = ({ index, count }: Shard): string => `${index}/${count}`

export const oneTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1)

/** The frequencies are dealt out in turn, so that the costly high ones are spread over all shards. */
export const resultsOf = ({ index, count }: Shard, frequencyCount: number): number[] =>
  Array.from({ length: frequencyCount }, (_, result) => result).filter((result) => result % count === index - 1)
