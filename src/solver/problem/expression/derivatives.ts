/**
 * Forward-mode automatic differentiation, carrying value, gradient and Laplacian. It runs once, on the graph and not on
 * numbers, so terms that vanish or repeat cost nothing at the points.
 */
import type { Elementary } from './elementary.ts'
import type { Graph, Node } from './graph.ts'
import { BESSEL, isOneOf, type BesselKind, type Variable } from './language.ts'

export interface Jet {
  readonly value: Node
  readonly gradient: readonly Node[]
  readonly laplacian: Node
}

type OperationNode = Extract<Node, { type: 'operation' }>
/** The first and the second derivative of a function of one variable. */
type Slopes = [Node, Node]
type Analytic = Exclude<Elementary, 'pow' | 'abs' | 'arg' | 're' | 'im' | 'conj' | 'atan2' | 'min' | 'max'>

export function jetOf(g: Graph, output: Node, dim: 2 | 3): Jet {
  const axes = (['x', 'y', 'z'] as const).slice(0, dim)
  const jets = new Map<Node, Jet>()
  for (const node of g.neededFor([output])) {
    const jet = node.type === 'constant' ? flat(node) : node.type === 'variable' ? seed(node.name) : derive(node)
    jets.set(node, { ...jet, value: node })
  }
  return jets.get(output)!

  function flat(value: Node): Jet {
    return { value, gradient: axes.map(() => g.zero), laplacian: g.zero }
  }

  function seed(name: Variable): Jet {
    const value = g.variable(name)
    if (name === 'r') {
      const gradient = axes.map((axis) => g.divide(g.variable(axis), value))
      return { value, gradient, laplacian: g.divide(g.number(dim - 1), value) }
    }
    if (name === 'theta') {
      const [x, y] = [g.variable('x'), g.variable('y')]
      const square = g.add(g.multiply(x, x), g.multiply(y, y))
      const gradient = [g.divide(g.scale(-1, y), square), g.divide(x, square), g.zero].slice(0, dim)
      return { value, gradient, laplacian: g.zero }
    }
    return { value, gradient: axes.map((axis) => (axis === name ? g.one : g.zero)), laplacian: g.zero }
  }

  function derive(node: OperationNode): Jet {
    const { operation } = node
    const [a, b] = [jets.get(node.a)!, jets.get(node.b)!]
    if (isOneOf(BESSEL, operation)) return chain(a, node, besselSlopes(g, operation, node))
    switch (operation) {
      case '+':
      case '-':
        return linear(a, b, (p, q) => g.apply(operation, p, q))
      case 're':
      case 'im':
      case 'conj':
        return linear(a, a, (p) => g.apply(operation, p))
      case '*':
        return product(a, b)
      case '/':
        return quotient(node, a, b)
      case 'pow':
        if (node.b.type === 'constant') return chain(a, node, powerSlopes(g, node.a, node.b))
        return chain(product(b, logarithm(a)), node, [node, node])
      case 'abs':
        return modulus(node, a)
      case 'arg':
        return angle(a)
      case 'atan2':
        return angle(linear(a, b, (y, x) => g.add(x, g.multiply(g.i, y))))
      case 'min':
      case 'max': {
        const lead = g.scale(operation === 'max' ? 0.5 : -0.5, g.apply('sign', g.subtract(node.a, node.b)))
        const half = g.number(0.5)
        return linear(a, b, (p, q) => g.add(g.multiply(g.add(half, lead), p), g.multiply(g.subtract(half, lead), q)))
      }
      default:
        return chain(a, node, elementarySlopes(g, operation, node.a, node))
    }
  }

  function linear(a: Jet, b: Jet, combine: (p: Node, q: Node) => Node): Jet {
    return {
      value: combine(a.value, b.value),
      gradient: a.gradient.map((p, axis) => combine(p, b.gradient[axis])),
      laplacian: combine(a.laplacian, b.laplacian),
    }
  }

  function dot(a: readonly Node[], b: readonly Node[]): Node {
    return g.add(...a.map((p, axis) => g.multiply(p, b[axis])))
  }

  /** ∇f(a) = f′ ∇a and Δf(a) = f′ Δa + f″ ∇a·∇a */
  function chain(a: Jet, value: Node, [first, second]: Slopes): Jet {
    return {
      value,
      gradient: a.gradient.map((p) => g.multiply(first, p)),
      laplacian: g.add(g.multiply(first, a.laplacian), g.multiply(second, dot(a.gradient, a.gradient))),
    }
  }

  /** Δ(ab) = b Δa + a Δb + 2 ∇a·∇b */
  function product(a: Jet, b: Jet): Jet {
    const { gradient, laplacian } = linear(a, b, (p, q) => g.add(g.multiply(b.value, p), g.multiply(a.value, q)))
    const value = g.multiply(a.value, b.value)
    return { value, gradient, laplacian: g.add(laplacian, g.scale(2, dot(a.gradient, b.gradient))) }
  }

  /** The product rule for a = value · b, solved for the derivatives of value. */
  function quotient(value: Node, a: Jet, b: Jet): Jet {
    const inverse = g.divide(g.one, b.value)
    const rest = linear(a, b, (p, q) => g.subtract(p, g.multiply(value, q)))
    const gradient = rest.gradient.map((p) => g.multiply(inverse, p))
    const laplacian = g.multiply(inverse, g.subtract(rest.laplacian, g.scale(2, dot(gradient, b.gradient))))
    return { value, gradient, laplacian }
  }

  function logarithm(a: Jet): Jet {
    const value = g.apply('log', a.value)
    return chain(a, value, elementarySlopes(g, 'log', a.value, value))
  }

  function angle(a: Jet): Jet {
    const log = logarithm(a)
    return linear(log, log, (p) => g.apply('im', p))
  }

  /** With ū = conj(a)/|a|: ∇|a| = Re(ū ∇a) and Δ|a| = Re(ū Δa) + |Im(ū ∇a)|²/|a|, which is exact for real a too. */
  function modulus(value: Node, a: Jet): Jet {
    const unit = g.divide(g.apply('conj', a.value), value)
    const along = linear(a, a, (p) => g.apply('re', g.multiply(unit, p)))
    const across = a.gradient.map((p) => g.apply('im', g.multiply(unit, p)))
    return { ...along, laplacian: g.add(along.laplacian, g.divide(dot(across, across), value)) }
  }
}

function powerSlopes(g: Graph, z: Node, p: Node): Slopes {
  const [less1, less2] = [g.subtract(p, g.one), g.subtract(p, g.number(2))]
  return [g.multiply(p, g.power(z, less1)), g.multiply(p, less1, g.power(z, less2))]
}

/** `f` is the function's value at `z`. */
function elementarySlopes(g: Graph, name: Analytic, z: Node, f: Node): Slopes {
  const inverse = (a: Node) => g.divide(g.one, a)
  const squared = (a: Node) => g.multiply(a, a)
  const root = (a: Node) => g.apply('sqrt', a)
  const [onePlus, oneMinus] = [g.add(g.one, z), g.subtract(g.one, z)]
  const withSecond = (first: Node, second: (first: Node) => Node): Slopes => [first, second(first)]
  switch (name) {
    case 'exp':
      return [f, f]
    case 'log':
      return withSecond(inverse(z), (d) => g.scale(-1, squared(d)))
    case 'sqrt':
      return withSecond(g.divide(g.number(0.5), f), (d) => g.scale(-0.5, g.divide(d, z)))
    case 'sin':
      return [g.apply('cos', z), g.scale(-1, f)]
    case 'cos':
      return [g.scale(-1, g.apply('sin', z)), g.scale(-1, f)]
    case 'sinh':
      return [g.apply('cosh', z), f]
    case 'cosh':
      return [g.apply('sinh', z), f]
    case 'tan':
      return withSecond(squared(inverse(g.apply('cos', z))), (d) => g.scale(2, g.multiply(f, d)))
    case 'tanh':
      return withSecond(squared(inverse(g.apply('cosh', z))), (d) => g.scale(-2, g.multiply(f, d)))
    case 'asin':
    case 'acos': {
      // When z lies just above the cut, 1 − z lies just below it.
      const rootFromBelow = g.apply('conj', root(g.apply('conj', oneMinus)))
      const first = g.divide(g.number(name === 'asin' ? 1 : -1), g.multiply(rootFromBelow, root(onePlus)))
      return withSecond(first, (d) => g.multiply(z, d, d, d))
    }
    case 'acosh': {
      const first = inverse(g.multiply(root(g.subtract(z, g.one)), root(onePlus)))
      return withSecond(first, (d) => g.scale(-1, g.multiply(z, d, d, d)))
    }
    case 'atanh':
      return withSecond(inverse(g.multiply(oneMinus, onePlus)), (d) => g.scale(2, g.multiply(z, d, d)))
    case 'sign':
      return [g.zero, g.zero]
  }
}

function besselSlopes(g: Graph, kind: BesselKind, f: OperationNode): Slopes {
  const { a: z, order } = f
  const shifted = (by: number) => g.bessel(kind, order + by, z)
  if (kind === 'besselj' && Number.isInteger(order)) {
    // These are smooth at z = 0, so nothing may be divided by z.
    const second = g.subtract(g.scale(0.25, g.add(shifted(-2), shifted(2))), g.scale(0.5, f))
    return [g.scale(0.5, g.subtract(shifted(-1), shifted(1))), second]
  }
  const nu = Math.abs(order)
  const neighbour = order < 0 ? g.scale(-1, shifted(-1)) : shifted(1)
  const overZ = g.divide(f, z)
  const second = g.subtract(g.divide(g.add(g.scale(nu * (nu - 1), overZ), neighbour), z), f)
  return [g.subtract(g.scale(nu, overZ), neighbour), second]
}
