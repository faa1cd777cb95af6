import type { Node } from './graph.ts'
import { BATCH, kernelOf, loadVariable, Register, type Kernel, type Operation } from './kernels.ts'
import type { Variable } from './language.ts'

interface Instruction {
  readonly operation: Operation
  readonly kernel: Kernel
  readonly out: Register
  readonly a: Register
  readonly b: Register
}

/** Part of a graph, laid out as a list of kernels over registers that are used again once their value is spent. */
export class Program {
  private readonly inputs: { name: Variable; out: Register }[] = []
  private readonly instructions: Instruction[] = []
  private readonly outputs: Register[]
  private buffers: Float64Array[]
  /** For each output, (re, im) at each point of the last run. */
  results: Float64Array[]

  /** `nodes` are those needed for `outputs`, operands first. */
  constructor(nodes: readonly Node[], outputs: readonly Node[]) {
    const lastUse = new Map<Node, Node>()
    for (const node of nodes) if (node.type === 'operation') lastUse.set(node.a, node).set(node.b, node)
    for (const output of outputs) lastUse.delete(output)

    const registers = new Map<Node, Register>()
    const spent: Register[] = []
    for (const node of nodes) {
      const out = (node.type === 'operation' && spent.pop()) || new Register()
      registers.set(node, out)
      if (node.type === 'constant') out.fill(node.value)
      else if (node.type === 'variable') this.inputs.push({ name: node.name, out })
      else {
        const { operation, order, a, b } = node
        const kernel = kernelOf(operation, order)
        this.instructions.push({ operation, kernel, out, a: registers.get(a)!, b: registers.get(b)! })
        for (const operand of new Set([a, b])) {
          if (operand.type === 'operation' && lastUse.get(operand) === node) spent.push(registers.get(operand)!)
        }
      }
    }
    this.outputs = outputs.map((output) => registers.get(output)!)
    this.results = this.buffers = outputs.map(() => new Float64Array(0))
  }

  /** Fills `results`, and tells whether all of them are finite. */
  run(points: ArrayLike<number>, count: number, normals?: ArrayLike<number>): boolean {
    if (this.results[0].length !== 2 * count) this.resize(2 * count)
    let finite = true
    for (let first = 0; first < count; first += BATCH) {
      const size = Math.min(BATCH, count - first)
      for (const { name, out } of this.inputs) loadVariable(out, name, points, normals, first, size)
      for (const { kernel, out, a, b } of this.instructions) kernel(out, a, b, size)
      for (let output = 0; output < this.outputs.length; output++) {
        if (!interleave(this.results[output], first, this.outputs[output], size)) finite = false
      }
    }
    return finite
  }

  /** The first operation that does not give a finite number at one of the points. */
  culpritAt(points: ArrayLike<number>, point: number, normals?: ArrayLike<number>): Operation | undefined {
    for (const { name, out } of this.inputs) loadVariable(out, name, points, normals, point, 1)
    return this.instructions.find(({ kernel, out, a, b }) => {
      kernel(out, a, b, 1)
      return !Number.isFinite(out.re[0] + out.imag[0])
    })?.operation
  }

  private resize(length: number): void {
    if (this.buffers[0].length < length) this.buffers = this.buffers.map(() => new Float64Array(length))
    this.results = this.buffers.map((buffer) => buffer.subarray(0, length))
  }
}

/** Copies a register to (re, im) pairs from the point `first` on, and tells whether all were finite. */
function interleave(pairs: Float64Array, first: number, { re, imag }: Register, count: number): boolean {
  let total = 0
  for (let p = 0, at = 2 * first; p < count; p++, at += 2) {
    pairs[at] = re[p]
    pairs[at + 1] = imag[p]
    total += re[p] - re[p] + (imag[p] - imag[p]) // NaN once any is not finite
  }
  return total === 0
}
