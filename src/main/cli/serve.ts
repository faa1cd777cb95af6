import { InputError } from '../../solver/input-error.ts'
import { createHandler } from '../api/handler.ts'
import { serveOnLoopback } from '../api/server.ts'
import { Services } from '../api/services.ts'
import { isFile } from '../files/disk.ts'
import { answer, EXIT, onStopSignal, tell, type GlobalOptions } from '../terminal/terminal.ts'

export async function serve(file: string | undefined, flags: GlobalOptions & { port?: number }): Promise<number> {
  if (file !== undefined && !isFile(file)) throw new InputError(`Cannot read ${file}: there is no such file.`)
  const stopped = new Promise(onStopSignal)
  const services = new Services(flags.db)
  try {
    const server = await serveOnLoopback(createHandler(services), flags.port ?? 0)
    if (file !== undefined) services.userFiles.open(file)
    tell('Open this address in a browser. Ctrl-C stops the workbench.')
    answer(flags, { address: server.address }, () => server.address)
    await stopped
    await server.close()
    return EXIT.interrupted
  } finally {
    await services.close()
  }
}
