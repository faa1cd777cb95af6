import { METRES_PER_UNIT, type Case } from '../../solver/problem/case.ts'
import { rounded } from '../../solver/text/format.ts'

/** The unit that a case gives its points in. */
export interface LengthUnit {
  readonly name: string
  readonly metres: number
}

export const lengthUnitOf = ({ mesh: { unit = 'm' } }: Case): LengthUnit => ({
  name: unit,
  metres: METRES_PER_UNIT[unit],
})

/** Without the noise that the division leaves in the last digits. */
export const inUnit = (length: number, { metres }: LengthUnit): number => rounded(length / metres, 14)
