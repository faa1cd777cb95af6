import { rounded } from '../text/format.ts'
import { PRESETS, type Case, type Value } from './case.ts'
import { evaluateConstant, type Constants } from './expression/index.ts'
import { ValueError } from './expression/value-error.ts'

const MAX_FREQUENCIES = 10_000
/** A range still ends on `to` when rounding leaves it this share of a step short. */
const STEP_SLACK = 1e-6

/** A frequency in hertz, with its wavenumber k = ω/c₀ in the main medium. */
export interface Tone {
  readonly frequency: number
  readonly wavenumber: number
}

export const constantsAt = ({ frequency, wavenumber }: Tone): Constants => ({
  k: wavenumber,
  freq: frequency,
  omega: 2 * Math.PI * frequency,
})

/** The frequencies of a case, in its own order. */
export function frequenciesOf(problem: Case): Tone[] {
  return tonesOf(problem, (hertz) => hertz)
}

/** The one with the shortest wave. */
export const highestToneOf = (problem: Case): Tone =>
  frequenciesOf(problem).reduce((a, b) => (b.wavenumber > a.wavenumber ? b : a))

/** Only the lowest and the highest, which is quick however long the sweep. */
export function extremeFrequenciesOf(problem: Case): Tone[] {
  return tonesOf(problem, (hertz) => [...new Set([Math.min(...hertz), Math.max(...hertz)])])
}

function tonesOf({ frequency, wavenumber, medium }: Case, choose: (hertz: number[]) => number[]): Tone[] {
  const speedAt = (constants: Partial<Constants>) =>
    positiveValue(medium?.speed ?? PRESETS[medium?.preset ?? 'air'].speed, constants, 'medium.speed')
  if (wavenumber !== undefined) {
    if (frequency !== undefined) throw new ValueError('wavenumber', 'and frequency are both given: keep one of them.')
    const k = positiveValue(wavenumber, {}, 'wavenumber')
    return [inRange((k * speedAt({ k })) / (2 * Math.PI), k, 'wavenumber')]
  }
  if (frequency === undefined) throw new ValueError('frequency', 'is missing: give it in hertz, or give wavenumber.')
  return choose(inHertz(frequency)).map((freq) => {
    const omega = 2 * Math.PI * freq
    return inRange(freq, omega / speedAt({ freq, omega }), 'frequency')
  })
}

/** A constant value that must be real and above 0, as the frequency and the main medium's properties must. */
export function positiveValue(value: Value, constants: Partial<Constants>, place: string): number {
  const { re, im } = evaluateConstant(value, constants, place)
  if (re > 0 && im === 0) return re
  if (im !== 0) throw new ValueError(place, 'must be real: for losses, give a region a complex density or speed.')
  const when = typeof value === 'string' && constants.freq ? ` at ${constants.freq} Hz` : ''
  throw new ValueError(place, `must be above 0, but is ${re}${when}.`)
}

function inRange(frequency: number, wavenumber: number, place: string): Tone {
  if ([frequency, wavenumber ** 2].every((value) => value > 0 && value < Infinity)) return { frequency, wavenumber }
  throw new ValueError(place, `gives k = ${wavenumber} at ${frequency} Hz, which is out of range.`)
}

function inHertz(frequency: NonNullable<Case['frequency']>): number[] {
  if (typeof frequency !== 'object') return [positiveValue(frequency, {}, 'frequency')]
  if (Array.isArray(frequency)) {
    refuseTooMany(frequency.length)
    return frequency
  }
  const { from, to, step, perOctave } = frequency
  if (to < from) throw new ValueError('frequency.to', `must be at least frequency.from, ${from}, but is ${to}.`)
  if (perOctave !== undefined) {
    if (step !== undefined) throw new ValueError('frequency.step', 'and perOctave are both given: keep one of them.')
    return bandCentres(from, to, perOctave)
  }
  if (step === undefined) throw new ValueError('frequency.step', 'is missing: give a number above 0, or perOctave.')
  const count = Math.floor((to - from) / step + STEP_SLACK) + 1
  refuseTooMany(count)
  return Array.from({ length: count }, (_, index) => {
    // To 15 digits, 0.1 + 2 · 0.1 is the 0.3 that was meant.
    const value = index === 0 ? from : rounded(from + index * step, 15)
    return index > 0 && to - value < STEP_SLACK * step ? to : value
  })
}

/**
 * The exact centres of the base-ten bands of IEC 61260, from the band that holds `from` to the one that holds `to`.
 * 1000 Hz is a centre when the bands in an octave are odd in number, and an edge when they are even.
 */
function bandCentres(from: number, to: number, perOctave: number): number[] {
  const [decades, shift] = [0.3 / perOctave, perOctave % 2 === 0 ? 0.5 : 0]
  const [first, last] = [from, to].map((hertz) => Math.round(Math.log10(hertz / 1000) / decades - shift))
  refuseTooMany(last - first + 1)
  return Array.from({ length: last - first + 1 }, (_, band) =>
    rounded(1000 * 10 ** (decades * (first + band + shift)), 12),
  )
}

function refuseTooMany(count: number): void {
  if (count <= MAX_FREQUENCIES) return
  throw new ValueError('frequency', `holds ${count} frequencies, and a sweep may have ${MAX_FREQUENCIES} at most.`)
}
