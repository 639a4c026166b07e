// The slow tests of what is shipped. They see the built packages, never the sources.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/{packaging,browser}/*.test.ts'],
    maxWorkers: 2,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
