import { kernelsBase64, type Host, type Wasm } from './compiled.ts'

/** Threads share one compiled module, and with it the optimised code. */
export const compileWasm = (): WebAssembly.Module => new WebAssembly.Module(Buffer.from(kernelsBase64, 'base64'))

export const instantiateWasm = (module: WebAssembly.Module, memory: WebAssembly.Memory, host: Host): Wasm =>
  new WebAssembly.Instance(module, { env: { memory }, host: { ...host } }).exports as unknown as Wasm
