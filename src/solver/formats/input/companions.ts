// Apart from source.ts, so that the library's declarations need none of Node's types.

/** Gives the file of this name, which is relative to the mesh file's folder, if there is one. */
export type Companions = (name: string) => Uint8Array | undefined
