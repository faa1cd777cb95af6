import type { Run, StepAddress } from '../../main/protocol/records.ts'

/** One of the two steps that are compared. */
export interface Side {
  letter: 'A' | 'B'
  run: Run
  address: Required<StepAddress>
}

/** Runs of one name are told apart by their ids. */
export const labelAmong = (
  runs: { run: string; name: string }[],
  { run, name }: { run: string; name: string },
): string => (runs.some((other) => other.name === name && other.run !== run) ? `${name} (${run})` : name)
