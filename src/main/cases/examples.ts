import { existsSync, readdirSync } from 'node:fs'
import { basename } from 'node:path'
import { MissingError } from '../faults.ts'
import { installedPath } from '../installation.ts'
import type { Example } from '../protocol/records.ts'
import { loadCase } from './load.ts'

const FOLDER = installedPath('resources', 'examples')
const EXTENSION = '.yaml'

const exampleIds = (): string[] =>
  (existsSync(FOLDER) ? readdirSync(FOLDER) : [])
    .filter((file) => file.endsWith(EXTENSION))
    .map((file) => basename(file, EXTENSION))
    .sort()

export function examplePath(id: string): string {
  if (!exampleIds().includes(id)) throw new MissingError(`There is no example "${id}".`)
  return installedPath('resources', 'examples', id + EXTENSION)
}

export function listExamples(): Example[] {
  return exampleIds().map((id) => {
    const { name = id, description = '' } = loadCase(examplePath(id))
    return { id, name, description }
  })
}
