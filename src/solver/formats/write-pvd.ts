import { attributes, XML_DECLARATION } from './output/xml.ts'

export interface SeriesEntry {
  /** A VTU file, relative to the .pvd file. */
  readonly file: string
  /** What ParaView shows as the time: a step's number, or a frequency. */
  readonly time: number
}

/** The ParaView collection that plays VTU files as a series, in chunks. */
export function* writePvd(entries: readonly SeriesEntry[]): Iterable<Uint8Array> {
  yield Buffer.from(`${XML_DECLARATION}<VTKFile type="Collection" version="0.1">\n<Collection>\n`)
  for (const { file, time } of entries)
    yield Buffer.from(`<DataSet ${attributes({ timestep: time, part: 0, file })}/>\n`)
  yield Buffer.from('</Collection>\n</VTKFile>\n')
}
