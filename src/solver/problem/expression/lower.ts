import { listed } from '../../text/phrases.ts'
import { MAX_BESSEL_ORDER } from './bessel.ts'
import type { Graph, Node } from './graph.ts'
import { BESSEL, isOneOf, NORMAL, NUMBERS, POSITION, SPECTRAL, type Spectral } from './language.ts'
import { faultAt, parseExpression, type Term } from './parse.ts'

/** What an expression may depend on: the constants that are given, and the variables up to `varies`. */
export interface Scope {
  readonly constants: Readonly<Partial<Record<Spectral, number>>>
  readonly varies: 'nowhere' | 'in space' | 'on a boundary'
}

/** Parses an expression and builds it in `graph`. */
export function lowerExpression(graph: Graph, text: string, scope: Scope, place: string): Node {
  return lower(parseExpression(text, place))

  function lower(term: Term): Node {
    // A long sum leans left, deeper than the call stack goes.
    const chain = []
    for (; term.type === 'BinaryExpression'; term = term.left) chain.push(term)
    const first = term.type === 'number' ? graph.number(term.value.re, term.value.im) : named(term)
    return chain.reduceRight((left, { operator, right }) => graph.apply(operator, left, lower(right)), first)
  }

  function named(term: Extract<Term, { type: 'name' | 'call' }>): Node {
    if (term.type === 'call') return call(term)
    const { name, at } = term
    if (isOneOf(SPECTRAL, name)) {
      const value = scope.constants[name]
      if (value !== undefined) return graph.number(value)
    } else if (isOneOf(POSITION, name)) {
      if (scope.varies !== 'nowhere') return graph.variable(name)
    } else if (isOneOf(NORMAL, name)) {
      if (scope.varies === 'on a boundary') return graph.variable(name)
    } else return graph.number(NUMBERS[name].re, NUMBERS[name].im)
    throw faultAt(place, text, at, `"${name}"`, whatMayBeUsed(scope))
  }

  function call({ name, operands, at }: Extract<Term, { type: 'call' }>): Node {
    const [a, b] = operands.map(lower)
    if (isOneOf(BESSEL, name)) {
      if (a.type === 'constant' && a.value.im === 0 && Math.abs(a.value.re) <= MAX_BESSEL_ORDER) {
        return graph.bessel(name, a.value.re, b)
      }
      const hint = `the order comes first, and is a real constant from -${MAX_BESSEL_ORDER} to ${MAX_BESSEL_ORDER}.`
      throw faultAt(place, text, at, `${name} with an order it cannot take`, hint)
    }
    switch (name) {
      case 'pow':
        return graph.power(a, b)
      case 'log10':
      case 'log2':
        return graph.divide(graph.apply('log', a), graph.number(name === 'log2' ? Math.LN2 : Math.LN10))
      case 'atan':
      case 'asinh': {
        const rotated = graph.apply(name === 'atan' ? 'atanh' : 'asin', graph.multiply(graph.i, a))
        return graph.multiply(graph.number(0, -1), rotated)
      }
      case 'step':
        return graph.scale(0.5, graph.add(graph.one, graph.apply('sign', a)))
      default:
        return graph.apply(name, a, b)
    }
  }
}

function whatMayBeUsed({ constants, varies }: Scope): string {
  if (varies === 'in space') return 'only a value on a boundary has a normal.'
  const known = SPECTRAL.filter((name) => constants[name] !== undefined)
  return known.length > 0 ? `this value may depend only on ${listed(known, 'and')}.` : 'this value must be a constant.'
}
