import { basename } from 'node:path'
import { defineConfig, type OxlintOverride } from 'oxlint'

/**
 * The folders and loose files of each part of the source, from the bottom up. Each may import only those in earlier
 * rows, so those of one row do not know each other. docs/architecture.md says what each holds.
 */
export const STACKS: Record<string, string[][]> = {
  'src/solver': [
    ['complex.ts', 'input-error.ts'],
    ['text', 'element', 'runtime'],
    ['mesh', 'dense'],
    ['space', 'threads'],
    ['problem', 'sparse'],
    ['acoustics', 'method'],
    ['least-squares'],
    ['study'],
    ['formats', 'post', 'report'],
    ['entries', 'index.ts'],
  ],
  'src/main': [
    ['faults.ts', 'installation.ts', 'protocol'],
    ['files', 'processes', 'terminal'],
    ['store', 'meshing'],
    ['cases', 'report'],
    ['runs', 'verify'],
    ['jobs', 'tasks'],
    ['api', 'cluster'],
    ['cli'],
    ['entries', 'desktop'],
  ],
  'src/renderer': [
    ['env.d.ts', 'files.ts', 'steady.ts', 'theme', 'api', 'case'],
    ['controls'],
    ['form', 'plot'],
    ['stores'],
    ['layout', 'viewer'],
    ['setup', 'run'],
    ['runs'],
    ['compare', 'start', 'shell'],
    ['entries'],
  ],
}

interface Ban {
  group?: string[]
  regex?: string
  message: string
}

const NO_DRAWING: Ban = { group: ['**/renderer/**', 'vue', '@kitware/**'], message: 'Drawing belongs to the renderer.' }

/** What a part, or one folder of it, may not import from outside. The longest path that fits applies. */
const BANS: Record<string, Ban[]> = {
  'src/solver': [
    {
      group: [
        '**/main/**',
        '**/renderer/**',
        'electron',
        'vue',
        'pinia',
        '@kitware/**',
        'better-sqlite3',
        'node:fs',
        'node:fs/*',
        'node:child_process',
      ],
      message: 'The solver takes numbers and gives numbers: it knows no application, window, database or files.',
    },
  ],
  'src/main': [
    NO_DRAWING,
    { group: ['electron', '**/desktop/**'], message: 'Only src/main/desktop runs under Electron.' },
  ],
  'src/main/desktop': [NO_DRAWING],
  'src/main/protocol': [
    {
      group: ['**', '!./*', '!../../solver/**'],
      message: 'The page shares this folder, so it may import only itself and the solver.',
    },
  ],
  'src/renderer': [
    {
      group: ['**/main/**', '!**/main/protocol/*', 'electron', 'better-sqlite3', 'node:*', 'node:*/*'],
      message: 'The page reaches the application through src/renderer/api, and shares only src/main/protocol with it.',
    },
  ],
}

const forbid = (path: string, patterns: Ban[]): OxlintOverride => ({
  files: [path, `${path}/**`],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
})

/** A later override replaces an earlier one, so each folder's repeats the bans of its part. */
const stackRules = Object.entries(STACKS).flatMap(([part, rows]) =>
  rows.flatMap((row, level) =>
    row.map((folder) => {
      const notBelow = rows
        .slice(level)
        .flat()
        .filter((other) => other !== folder)
      // A loose file reaches the others by ./, and a folder by ../ or round through the part's own name.
      const start = folder.includes('.') ? '\\./' : '(\\.\\./)+'
      const regex = `^(${start}|(\\.\\./)+(src/)?${basename(part)}/)(${notBelow.join('|')})(/|$)`
      const message = `${part}/${folder} may import only what lies below it: see STACKS in oxlint.config.ts.`
      return forbid(`${part}/${folder}`, [...(BANS[`${part}/${folder}`] ?? BANS[part]), { regex, message }])
    }),
  ),
)

export default defineConfig({
  plugins: ['typescript', 'unicorn', 'oxc', 'import', 'vue'],
  categories: { correctness: 'error' },
  rules: {
    eqeqeq: ['error', 'always', { null: 'ignore' }],
    'no-eval': 'error',
    'no-new-func': 'error',
    'no-var': 'error',
    'import/no-cycle': 'error',
    'typescript/no-explicit-any': 'error',
    'unicorn/prefer-node-protocol': 'error',
  },
  ignorePatterns: ['src/solver/runtime/compiled.ts'],
  overrides: [
    ...Object.entries(BANS).map(([path, bans]) => forbid(path, bans)),
    ...stackRules,
    { files: ['test/**'], rules: { 'typescript/no-explicit-any': 'off' } },
  ],
})
