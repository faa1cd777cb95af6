import { buildIfNeeded } from '../scripts/build.js'

export const setup = () => buildIfNeeded()
