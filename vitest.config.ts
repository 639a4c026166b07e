import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@coppice\/core$/, replacement: `${packages}/core/src/node.ts` },
      { find: /^@coppice\/core\/am$/, replacement: `${packages}/core/src/am.ts` },
      { find: /^@coppice\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
    ],
  },
  test: {
    include: ['packages/*/test/**/*.test.ts', 'test/*.test.ts', 'test/durability/*.test.ts'],
    // Files share their worker's modules, so the slow-starting oracle is not started for each.
    isolate: false,
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
