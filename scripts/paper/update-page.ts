// Rewrites the tables and plots of docs/paper.md from `helmholtz verify --full --json`.
//   node scripts/paper/update-page.ts REPORT.json [DOCS_FOLDER]
// Studies that the report lacks are left as they are.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { format } from 'prettier'
import { paragraphs, type Column } from '../../src/main/terminal/text.ts'
import type { Check, Finding, Report } from '../../src/main/verify/report.ts'
import { COST_COLUMNS, footnoteOf, levelColumns, rowsOf } from '../../src/main/verify/tables.ts'
import { formatGibibytes } from '../../src/solver/text/format.ts'
import { panelsOf } from './plots.ts'
import { drawFigure } from '../svg-plot.ts'

const [reportFile, folder = join(import.meta.dirname, '..', '..', 'docs')] = process.argv.slice(2)

const CHECK_COLUMNS: Column<Check>[] = [
  { title: 'check', isLeft: true, text: ({ claim }) => claim },
  { title: 'found', isLeft: true, text: ({ found }) => found },
  { title: '', isLeft: true, text: ({ outcome }) => (outcome === 'passed' ? outcome : outcome.toUpperCase()) },
]

const escaped = (words: string): string => words.replace(/[*|]/g, '\\$&').replaceAll('\n', ' ')

function markdownTable<Row>(rows: Row[], allColumns: Column<Row>[]): string | undefined {
  if (rows.length === 0) return undefined
  const columns = allColumns.filter(({ text }) => rows.some((row) => text(row)))
  return [
    columns.map(({ title }) => title),
    columns.map(({ isLeft }) => (isLeft ? '---' : '--:')),
    ...rows.map((row) => columns.map(({ text }) => escaped(text(row) ?? ''))),
  ]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n')
}

/** Gives the Markdown that shows the plot. */
function writePlot(finding: Finding): string | undefined {
  const panels = panelsOf(finding)
  if (!panels[0]?.curves[0]?.points.length) return undefined
  mkdirSync(join(folder, 'plots'), { recursive: true })
  writeFileSync(join(folder, 'plots', `${finding.name}.svg`), drawFigure(panels))
  return `![${finding.title}](plots/${finding.name}.svg)`
}

function section(finding: Finding): string {
  const rows = rowsOf(finding)
  return paragraphs(
    writePlot(finding),
    markdownTable(rows, levelColumns(rows)),
    escaped(footnoteOf(rows) ?? ''),
    markdownTable(finding.costs, COST_COLUMNS),
    markdownTable(finding.checks, CHECK_COLUMNS),
  )
}

function hardware({ machine, findings, seconds }: Report, page: string): string {
  const { processor, threads, memoryBytes, system, node } = machine
  const isWhole = findings.length === page.match(/<!-- begin (?!machine )/g)?.length
  const time = isWhole ? ` The whole command took ${(seconds / 60).toFixed(1)} minutes.` : ''
  return `Measured with ${threads} threads on ${processor} with ${formatGibibytes(memoryBytes)} of memory, under ${system} and Node ${node}.${time}`
}

function fill(page: string, name: string, content: string): string {
  const between = new RegExp(`(?<=<!-- begin ${name} -->).*(?=<!-- end ${name} -->)`, 's')
  if (!between.test(page)) throw new Error(`paper.md has no markers for ${name}.`)
  return page.replace(between, () => `\n\n${content}\n\n`)
}

const report: Report | undefined = reportFile ? JSON.parse(readFileSync(reportFile, 'utf8')) : undefined
if (!report?.full) throw new Error('Give a file that holds the output of: helmholtz verify --full --json')
const pageFile = join(folder, 'paper.md')
let page = readFileSync(pageFile, 'utf8')
page = fill(page, 'machine', hardware(report, page))
for (const finding of report.findings) page = fill(page, finding.name, section(finding))
writeFileSync(pageFile, await format(page, { parser: 'markdown' }))
