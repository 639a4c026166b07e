import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export const sources = [
  { find: /^@coppice\/core$/, replacement: `${packages}/core/src/node.ts` },
  { find: /^@coppice\/core\/(\w+)$/, replacement: `${packages}/core/src/entries/$1.ts` },
  { find: /^@coppice\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
];

// `npm test` runs on the built packages, which is much quicker; `npx vitest` on their sources.
export default defineConfig(({ mode }) => ({
  resolve: { alias: mode === 'built' ? [] : sources },
  test: {
    include: ['packages/*/test/**/*.test.ts', 'test/*.test.ts', 'test/durability/*.test.ts'],
    // Files share their worker's modules, so the slow-starting oracle is not started for each.
    isolate: false,
    server: { deps: { external: [/\/packages\/[\w-]+\/dist\//] } },
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
