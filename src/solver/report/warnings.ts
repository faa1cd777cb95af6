import { formatPlural } from '../text/format.ts'

const PLACE = /^At [^:]* Hz: /
const FIGURE = /expected error is (?:about )?([\d.e+-]+)%( or more)?/
const MOST_ALIKE = 2

/** A sweep's warnings that differ only in frequency and expected error would bury the others: the worst stands for all. */
export function condensed(warnings: string[]): string[] {
  const errorIn = (warning: string): number => Number(FIGURE.exec(warning)![1])
  const kinds = Map.groupBy(warnings, (warning) =>
    PLACE.test(warning) && FIGURE.test(warning) ? `like ${warning.replace(PLACE, '').replace(FIGURE, '')}` : warning,
  )
  return [...kinds.values()].flatMap((alike) => {
    if (alike.length <= MOST_ALIKE || !FIGURE.test(alike[0])) return alike
    const worst = alike.reduce((a, b) => (errorIn(b) > errorIn(a) ? b : a))
    return `${worst} This is the worst of ${formatPlural(alike.length, 'such warning')}: see the table of frequencies.`
  })
}
