import vue from '@vitejs/plugin-vue'
import { defineConfig, type UserConfig } from 'electron-vite'

const main: UserConfig['main'] = {
  build: {
    // Bundled, these load in a fraction of the time that their hundreds of files take.
    externalizeDeps: { exclude: ['zod', 'yaml', 'hono', 'commander'] },
    rolldownOptions: {
      input: {
        desktop: 'src/main/desktop/main.ts',
        cli: 'src/main/entries/cli.ts',
        host: 'src/main/entries/host.ts',
        study: 'src/main/entries/study-thread.ts',
        shard: 'src/main/entries/shard-thread.ts',
        library: 'src/solver/index.ts',
        task: 'src/main/entries/task-thread.ts',
        trial: 'src/main/entries/trial-thread.ts',
        thread: 'src/solver/entries/thread.ts',
        'blas-probe': 'src/solver/entries/blas-probe.ts',
      },
      // One flat folder, since any chunk may look for an entry beside itself.
      output: { entryFileNames: '[name].js', chunkFileNames: '[name]-[hash].js' },
    },
  },
}

// A sandboxed preload must be a single CommonJS file.
const preload: UserConfig['preload'] = {
  build: {
    externalizeDeps: false,
    rolldownOptions: {
      input: { preload: 'src/main/desktop/preload.ts' },
      output: { format: 'cjs', entryFileNames: '[name].cjs' },
    },
  },
}

const renderer: UserConfig['renderer'] = {
  plugins: [vue()],
  worker: { format: 'es' },
  // `helmholtz serve` shows the same page in any current browser. The content policy allows no inlined fonts.
  build: { target: 'es2023', minify: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 4000 },
}

// scripts/build.js names the parts that are out of date.
const parts = process.env.HELMHOLTZ_BUILD_PARTS?.split(',')

export default defineConfig(
  Object.fromEntries(Object.entries({ main, preload, renderer }).filter(([part]) => parts?.includes(part) ?? true)),
)
