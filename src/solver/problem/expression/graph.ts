import type { Complex } from '../../complex.ts'
import { kernelOf, Register, type Operation } from './kernels.ts'
import type { BesselKind, Variable } from './language.ts'

/** `id` is the node's place in its graph, where operands come before their uses. */
export type Node = { readonly id: number } & NodeBody
type NodeBody =
  | { readonly type: 'constant'; readonly value: Complex }
  | { readonly type: 'variable'; readonly name: Variable }
  | { readonly type: 'operation'; readonly operation: Operation; readonly a: Node; readonly b: Node; order: number }

/** Higher whole powers are left to `pow`. */
const MAX_UNROLLED_POWER = 64
const [folded, left, right] = [new Register(1), new Register(1), new Register(1)]

/** Builds formulas in which constants are folded and equal parts are one node. */
export class Graph {
  private readonly nodes: Node[] = []
  private readonly byKey = new Map<string, Node>()
  readonly zero = this.number(0)
  readonly one = this.number(1)
  readonly i = this.number(0, 1)

  number(re: number, im = 0): Node {
    return this.intern(`${re},${im}`, { type: 'constant', value: { re: re + 0, im: im + 0 } })
  }

  variable(name: Variable): Node {
    return this.intern(name, { type: 'variable', name })
  }

  add(...terms: Node[]): Node {
    return terms.reduce((sum, term) => this.apply('+', sum, term))
  }

  subtract(a: Node, b: Node): Node {
    return this.apply('-', a, b)
  }

  multiply(...factors: Node[]): Node {
    return factors.reduce((product, factor) => this.apply('*', product, factor))
  }

  scale(factor: number, a: Node): Node {
    return this.multiply(this.number(factor), a)
  }

  divide(a: Node, b: Node): Node {
    return this.apply('/', a, b)
  }

  power(base: Node, exponent: Node): Node {
    const n = exponent.type === 'constant' && exponent.value.im === 0 ? exponent.value.re : NaN
    if (base === this.number(Math.E)) return this.apply('exp', exponent)
    if (n === 0.5) return this.apply('sqrt', base)
    if (!Number.isInteger(n) || Math.abs(n) > MAX_UNROLLED_POWER) return this.apply('pow', base, exponent)
    if (n < 0) return this.divide(this.one, this.power(base, this.number(-n)))
    if (n === 0) return this.one
    const root = this.power(base, this.number(n >> 1))
    return this.multiply(root, root, n % 2 ? base : this.one)
  }

  bessel(kind: BesselKind, order: number, argument: Node): Node {
    if (order < 0 && Number.isInteger(order)) return this.scale((-1) ** order, this.bessel(kind, -order, argument))
    return this.apply(kind, argument, argument, order)
  }

  apply(operation: Operation, a: Node, b = a, order = 0): Node {
    if (a.type === 'constant' && b.type === 'constant') {
      kernelOf(operation, order)(folded, left.fill(a.value), right.fill(b.value), 1)
      return this.number(folded.re[0], folded.imag[0])
    }
    if ((operation === '+' || operation === '*') && a.id > b.id) return this.apply(operation, b, a)
    const key = `${operation} ${a.id} ${b.id} ${order}`
    return this.shortcut(operation, a, b) ?? this.intern(key, { type: 'operation', operation, a, b, order })
  }

  /** The nodes that `outputs` are computed from, and they themselves, operands first. */
  neededFor(outputs: readonly Node[]): Node[] {
    const needed = new Set(outputs)
    for (const node of needed) if (node.type === 'operation') needed.add(node.a).add(node.b)
    return this.nodes.filter((node) => needed.has(node))
  }

  /** 0 and 1 are the first nodes, so in a sum or a product they come as `a`. */
  private shortcut(operation: Operation, a: Node, b: Node): Node | undefined {
    const { zero, one } = this
    if (operation === '*' && a === zero) return zero
    if ((operation === '+' && a === zero) || (operation === '*' && a === one)) return b
    if ((operation === '-' && b === zero) || (operation === '/' && b === one)) return a
    return undefined
  }

  private intern(key: string, body: NodeBody): Node {
    let node = this.byKey.get(key)
    if (!node) {
      node = { id: this.nodes.length, ...body }
      this.nodes.push(node)
      this.byKey.set(key, node)
    }
    return node
  }
}
