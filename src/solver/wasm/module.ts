import { kernelsBase64, type Host, type Simd } from './compiled.ts'

/** Threads share one compiled module, and with it the optimised code. */
export const compileSimd = (): WebAssembly.Module => new WebAssembly.Module(Buffer.from(kernelsBase64, 'base64'))

export const instantiateSimd = (module: WebAssembly.Module, memory: WebAssembly.Memory, host: Host): Simd =>
  new WebAssembly.Instance(module, { env: { memory }, host: { ...host } }).exports as unknown as Simd
