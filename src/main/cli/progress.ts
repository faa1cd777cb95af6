import { Presets, SingleBar } from 'cli-progress'
import { errorPhrases } from '../../solver/study/verdict.ts'
import { formatCount, formatPercent, formatPlural } from '../../solver/text/format.ts'
import type { Report } from '../jobs/messages.ts'
import { tell } from '../terminal/terminal.ts'
import { plainNumber } from '../terminal/text.ts'

export function stepLine({ frequency, index, figures }: Extract<Report, { type: 'step' }>): string {
  const size = `${formatPlural(figures.cells, 'cell')}, ${formatCount(figures.unknowns)} unknowns`
  return `${plainNumber(frequency)} Hz, step ${index}: ${size}, ${errorPhrases(figures).join(', ')}`
}

/** A bar on a terminal; in a log, a line for each step. */
export class ProgressDisplay {
  private readonly bar = new SingleBar(
    { format: '{bar} {duration_formatted}  {text}', barsize: 24, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  )
  private frequencyCount = 1
  private latest = ''

  constructor() {
    this.bar.start(1, 0, { text: 'reading' })
  }

  show(report: Report): void {
    if (report.type === 'started') this.frequencyCount = report.run.frequencyCount
    if (report.type === 'progress') {
      const { result, step, phase, fraction } = report.progress
      const isSweep = this.frequencyCount > 1
      const text = `${isSweep ? `frequency ${result + 1}/${this.frequencyCount}, ` : ''}step ${step}: ${phase}${this.latest}`
      this.bar.update(isSweep ? result / this.frequencyCount : fraction, { text })
    }
    if (report.type === 'step') {
      this.latest = ` (last error ${formatPercent(report.figures.expectedError)})`
      if (!process.stderr.isTTY) tell(stepLine(report))
    }
  }

  stop(): void {
    this.bar.stop()
  }
}
