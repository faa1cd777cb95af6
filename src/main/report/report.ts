import { constantsAt } from '../../solver/problem/frequencies.ts'
import { mainMedium } from '../../solver/problem/media.ts'
import { formatCase } from '../../solver/problem/parse-case.ts'
import { factsOf } from '../../solver/report/facts.ts'
import { stopsOf } from '../../solver/report/stop-reasons.ts'
import { condensed } from '../../solver/report/warnings.ts'
import { formatCells, formatCount, formatDate, formatFrequency, formatNumber } from '../../solver/text/format.ts'
import { version } from '../installation.ts'
import type { Run, StepAddress, StepRecord } from '../protocol/records.ts'
import { omissionsIn, runVerdict, stepVerdict } from '../protocol/verdicts.ts'
import type { Store } from '../store/store.ts'
import { appliedConditions } from './conditions.ts'
import { fieldPictures } from './field-pictures.ts'
import { convergencePlot, directivityPlot, frequencyTable, powerTables, probeTable, responsePlots } from './figures.ts'
import { factList, markup, raw, section, type Html } from './markup.ts'
import { STYLE } from './style.ts'

/** Whatever a name in the page holds, the browser will run nothing and fetch nothing. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"

/**
 * A run as one HTML page that needs no other file. Its pictures and tables are of the step at `address`, or of the
 * latest if that one kept no field. `view` is a PNG in base64 of what the window shows of it.
 */
export function reportOf(store: Store, address: StepAddress, view?: string): string {
  const run = store.run(address.run)
  const asked = store.steps.find(address)
  const shown = asked.arrays ? asked : store.steps.find({ run: run.run })
  const { figures, field, indicators } = store.steps.load(shown)
  const result = run.results[shown.result]
  const { frequency, wavenumber, steps } = result
  const isSweep = run.frequencyCount > 1
  const isLast = shown.step === steps.length - 1
  const place = `${formatFrequency(frequency)}${isLast ? '' : `, step ${shown.step} of ${steps.length - 1}`}`

  const sections = [
    section('Warnings', run.warnings.length > 0 && list(condensed(run.warnings))),
    section('Model', modelFacts(run, shown.result)),
    section('Applied conditions', appliedConditions(run.case, field.mesh)),
    isSweep && section('Response', responsePlots(run)),
    section(
      `Field at ${place}`,
      shown !== asked && markup`<p>This run kept only its curves, so the field is that of its latest step.</p>`,
      (isSweep || !isLast) && verdictLine(run, shown, isLast),
      factList(factsOf(result, figures, run.case, run.mesh.info)),
      view &&
        shown === asked &&
        markup`<figure><figcaption>As shown in the window</figcaption><img alt="The view in the window" src="data:image/png;base64,${view}"></figure>`,
      fieldPictures({ field, indicators, problem: run.case, frequency, wavenumber }),
      run.case.pml && markup`<p class="muted">In the matched layer, outgoing waves are damped on purpose.</p>`,
    ),
    section(`Directivity at ${place}`, directivityPlot(run, figures)),
    section(`Probes at ${place}`, probeTable(run, figures)),
    section(`Boundaries and power at ${place}`, powerTables(run, figures)),
    section(`Convergence at ${formatFrequency(frequency)}`, convergencePlot(steps)),
    isSweep && section('Every frequency', frequencyTable(run)),
    section('Settings', markup`<pre>${formatCase(run.case, 'yaml')}</pre>`),
  ]
  return String(markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width"><title>${run.name}</title><style>${raw(STYLE)}</style></head>
<body><h1>${run.name}</h1>
<p class="muted">Run ${run.run} of ${formatDate(run.created)} · Helmholtz Workbench ${version()}</p>
${[run.case.description, run.notes].map((text) => text && markup`<p class="prose">${text}</p>`)}
${unfinished(run)}${verdictBox(run)}${sections}</body></html>\n`)
}

const list = (items: readonly string[]): Html => markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`

function unfinished({ status, error, results, frequencyCount }: Run): Html | false {
  const share = frequencyCount > 1 && ` It has ${results.length} of its ${frequencyCount} frequencies.`
  return (
    status !== 'done' &&
    markup`<div class="verdict fair"><p><strong>Not finished</strong></p><p>The status of this run is “${status}”.${share} ${error}</p></div>`
  )
}

function verdictBox(run: Run): Html {
  const { grade, label, summary } = runVerdict(run)
  return markup`<div class="verdict ${grade}"><p><strong>${label}</strong>${run.frequencyCount > 1 && ', judged by the worst frequency'}</p>
    <p>${summary}</p>${run.case.adapt && markup`<p>${stopsOf(run.results).join(' ')}</p>`}
    <p>The expected error estimates the relative L² error of the pressure. It leaves out:</p>${list(omissionsIn(run))}</div>\n`
}

/** The warnings of a last step are among the run's. */
function verdictLine(run: Run, step: StepRecord, isLast: boolean): Html {
  const { grade, label, summary } = stepVerdict(run, step)
  return markup`<p class="${grade}"><b>${label}.</b> ${summary} ${!isLast && step.figures.warnings.join(' ')}</p>`
}

function modelFacts({ case: problem, mesh, dim, results, frequencyCount }: Run, shown: number): Html {
  const { min, max } = mesh.info.bounds
  const { density, speed } = mainMedium(problem, constantsAt(results[shown]))
  const hertz = results.map(({ frequency }) => frequency)
  const range = [Math.min(...hertz), Math.max(...hertz)].map(formatFrequency).join(' to ')
  const { source, incident, monopoles = {}, exact } = problem
  const points = Object.entries(monopoles).map(
    ([name, { volumeVelocity }]) => `${name}: ${volumeVelocity} ${dim === 2 ? 'm²/s' : 'm³/s'}`,
  )
  return factList({
    Mesh: `${mesh.name}, ${formatCells(mesh.info.cells, dim)}`,
    Size: `${min.map((low, axis) => formatNumber(max[axis] - low, 4)).join(' × ')} ${problem.mesh.unit ?? 'm'}`,
    Frequencies: frequencyCount > 1 ? `${formatCount(results.length)}, from ${range}` : undefined,
    'Main medium': `ρ = ${formatNumber(density, 5)} kg/m³, c = ${formatNumber(speed, 5)} m/s`,
    'Point sources': points.join('; '),
    'Volume source': source?.toString(),
    'Incident wave': incident && `${incident.amplitude ?? 1} Pa along (${incident.direction.join(', ')})`,
    'Exact solution': exact?.toString(),
    Conventions: 'Time factor exp(+iωt), peak amplitudes, levels re 20 µPa',
  })
}
