// The warnings on the shape of the walls.
import { formatPercent } from '../../text/format.ts'
import { describeError } from '../verdict.ts'

const FLAWS = {
  faceted: {
    cause: 'Some walls look round but are made of flat facets',
    cure: 'Set mesh.curved: true to rebuild the smooth surface, or false if the facets are the true shape.',
  },
  straightened: {
    cause: 'The round walls of this model were straightened into flat facets',
    cure: 'Set mesh.curved: true to keep their shape.',
  },
  curved: {
    cause: 'The curved cells follow the walls only roughly',
    cure: 'Mesh again with smaller cells or a higher order: refinement keeps the shape that the cells have.',
  },
}

export type Flaw = keyof typeof FLAWS

const COST = 'That causes a further error of'

export const costWarning = (flaw: Flaw, shapeError: number): string =>
  `${FLAWS[flaw].cause}. ${COST} ${describeError(shapeError)}. ${FLAWS[flaw].cure}`

/** Whether a step's warning is the one on its `shapeError`. */
export const isShapeWarning = (warning: string): boolean => warning.includes(COST)

/** Before a solve, when only the share of a volume or an area that is missing is known. */
export const sizeWarning = (flaw: Flaw, share: number): string =>
  `${FLAWS[flaw].cause}, so volumes or areas are off by up to ${formatPercent(share)}. ${FLAWS[flaw].cure}`
