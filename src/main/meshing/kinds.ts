import { extname } from 'node:path'
import { CAD_EXTENSIONS } from '../../solver/problem/case.ts'

/** In lower case, without the dot. */
export const GEOMETRY_EXTENSIONS: readonly string[] = [...CAD_EXTENSIONS, 'stl']

const extensionOf = (name: string): string => extname(name).slice(1).toLowerCase()

export const isGeometry = (name: string): boolean => GEOMETRY_EXTENSIONS.includes(extensionOf(name))

/** Whether meshing the file can run any command on this computer. */
export const isScript = (name: string): boolean => extensionOf(name) === 'geo'

export const isIges = (name: string): boolean => ['iges', 'igs'].includes(extensionOf(name))
