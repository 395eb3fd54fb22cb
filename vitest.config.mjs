import { defineConfig } from 'vitest/config';

export default defineConfig({
  esbuild: { jsx: 'automatic', jsxImportSource: 'preact' },
  test: {
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['{main,preload,renderer,scripts}/**/*.test.{ts,tsx}'], testTimeout: 60_000 },
      },
      {
        extends: true,
        test: {
          name: 'native',
          include: ['native-test/**/*.test.ts'],
          testTimeout: 120_000,
          hookTimeout: 120_000,
          // These tests listen in real time, so they must not compete for the processor.
          poolOptions: { forks: { singleFork: true } },
        },
      },
    ],
  },
});
