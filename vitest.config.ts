import { defineConfig } from 'vitest/config'

/** These run the application as it is shipped. */
const BUILT = ['test/e2e/**/*.test.ts', 'test/main/{api,cli,desktop}/**/*.test.ts']

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Most files wait on a child or a browser for part of their time, so no core is set aside.
    maxWorkers: '100%',
    projects: [
      { extends: true, test: { name: 'source', include: ['test/**/*.test.ts'], exclude: BUILT } },
      { extends: true, test: { name: 'built', include: BUILT, globalSetup: 'test/build.ts' } },
    ],
  },
})
