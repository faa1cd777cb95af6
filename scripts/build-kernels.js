// Compiles the AssemblyScript kernels into a module that holds their bytes, so that no bundler has an asset to find.
import { writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import asc from 'assemblyscript/asc'

const folder = new URL('../src/solver/linalg/dense/', import.meta.url)
const flags = '-O3 --noAssert --enable simd --runtime stub --importMemory --noExportMemory --use abort='.split(' ')

let bytes
const { error, stderr } = await asc.main(
  ['assembly/index.ts', '--baseDir', fileURLToPath(folder), '--outFile', 'kernels.wasm', ...flags],
  { writeFile: (_name, contents) => void (bytes = contents) },
)
if (error) throw new Error(`The kernels did not compile:\n${stderr}`)

const base64 = Buffer.from(bytes).toString('base64')
writeFileSync(new URL('compiled.ts', folder), `export const kernelsBase64: string = '${base64}'\n`)
