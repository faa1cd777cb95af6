import { between } from '../../solver/mesh/vector.ts'
import type { Colour } from './raster.ts'

/** The width of a plot or a picture, in pixels. It fits A4 and Letter paper. */
export const PAGE_WIDTH = 680

export const coloursOf = (hexes: string): Colour[] =>
  hexes.split(' ').map((hex) => [...Buffer.from(hex, 'hex')] as [number, number, number])

export const cssOf = (colour: Colour): string => `rgb(${colour.map(Math.round).join(' ')})`

export const paler = (colour: Colour): Colour => between(colour, [255, 255, 255], 0.68)

export const SERIES = coloursOf('1f6fd6 e07612 14966b c2418f 7a55d1 a38a00 0e94b0 d1403f')
export const [INK, WALL, FLUID] = coloursOf('1b222c a9b2bf f1f3f6')

export const STYLE = `
:root {
  --surface: #fff; --border: #dfe3e9; --text-3: #5d6879; --good: #17753f; --fair: #8f5a00; --poor: #bd2a2a;
  ${SERIES.map((colour, index) => `--series-${index}: ${cssOf(colour)};`).join(' ')}
  color-scheme: only light; print-color-adjust: exact;
}
@page { margin: 15mm }
body {
  max-width: ${PAGE_WIDTH}px; margin: 40px auto; padding: 0 16px; color: ${cssOf(INK)};
  font: 13px/1.5 Inter, system-ui, sans-serif; font-variant-numeric: tabular-nums; overflow-wrap: anywhere;
}
@media print { body { margin: 0 auto; padding: 0 } }
h1 { margin: 0; font-size: 24px; line-height: 1.25 }
h2 { margin: 30px 0 10px; padding-bottom: 4px; border-bottom: 1px solid; font-size: 16px; break-after: avoid }
p, ul { margin: 6px 0 }
ul { padding-left: 18px }
figure { margin: 14px 0 }
figure, tr, li, dl, .verdict { break-inside: avoid }
figcaption { font-weight: 600 }
svg, img { display: block; max-width: 100%; height: auto; margin: 0 auto }
table { width: 100%; margin: 10px 0; border-collapse: collapse; font-size: 12px }
th, td { padding: 3px 6px; border-bottom: 1px solid var(--border); vertical-align: top }
th { color: var(--text-3); font-weight: 500; vertical-align: bottom; overflow-wrap: normal }
.text { text-align: left }
.figure { text-align: right }
td.figure { white-space: nowrap }
dl { display: grid; grid-template-columns: 150px 1fr; gap: 2px 12px; margin: 10px 0 }
dt, .muted { color: var(--text-3) }
dd { margin: 0 }
pre { padding: 10px 14px; border-radius: 6px; background: #f5f6f9; font-size: 11.5px; white-space: pre-wrap }
.prose { white-space: pre-line }
.good { --tone: var(--good) } .fair { --tone: var(--fair) } .poor { --tone: var(--poor) }
.verdict { margin-top: 16px; padding: 8px 14px; border-radius: 7px; background: color-mix(in srgb, var(--tone) 9%, #fff) }
.verdict strong { font-size: 17px }
strong, b { color: var(--tone); font-weight: 600 }
.keys { display: flex; flex-wrap: wrap; gap: 0 16px; margin: 2px 0; font-size: 12px }
.key { display: inline-block; width: 14px; margin-right: 6px; border-top: 2px solid; vertical-align: middle }
.swatch { display: inline-block; width: 11px; height: 11px; margin-right: 6px; border-radius: 2px; vertical-align: -1px }
.marks text { font-size: 11px; stroke: #fff; stroke-width: 3; stroke-linejoin: round; paint-order: stroke }
`
