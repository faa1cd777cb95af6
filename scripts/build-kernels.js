// Compiles the AssemblyScript into a module that holds its bytes, so that no bundler has an asset to find, and its types.
import { writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import asc from 'assemblyscript/asc'
import { describeInterface } from './kernel-types.js'

const folder = new URL('../src/solver/', import.meta.url)
const flags = `-O3 --noAssert --uncheckedBehavior always --enable simd,threads --runtime stub --use abort=
  --use __alloc=runtime/wasm/workspace/allocate
  --importMemory --noExportMemory --sharedMemory --maximumMemory 32768`.split(/\s+/)
// These warn of exporting vectors, which no export does, and of 64-bit addresses.
flags.push('--disableWarning', '112,201')
// Keeps the functions' names, for a profiler.
if (process.argv.includes('--names')) flags.push('--debug')

let bytes, types
const { error, stderr } = await asc.main(
  ['entries/wasm/index.ts', '--baseDir', fileURLToPath(folder), '--outFile', 'kernels.wasm', ...flags],
  {
    writeFile: (_name, contents) => void (bytes = contents),
    transforms: [{ afterParse: ({ sources }) => void (types = describeInterface(sources)) }],
  },
)
if (error) throw new Error(`The kernels did not compile:\n${stderr}`)

const base64 = Buffer.from(bytes).toString('base64')
writeFileSync(new URL('runtime/compiled.ts', folder), `${types}\nexport const kernelsBase64: string = '${base64}'\n`)
