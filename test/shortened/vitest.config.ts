// Runs the tests of core, GiST and geo on builds that are shortened as those for browsers are.
import { join, relative } from 'node:path';
import { defineConfig, type Plugin } from 'vitest/config';
import { root } from '../../scripts/workspaces.js';
import { sources } from '../../vitest.config.ts';

const ENTRY_POINT = /^packages\/(core|am-gist|types-geo)\/src\/(?:index|node|entries\/(\w+))\.ts$/;

/** Puts the shortened build in the place of each entry point, however a test names it. */
const shortened: Plugin = {
  name: 'shortened',
  enforce: 'pre',
  async resolveId(source, importer) {
    const resolved = await this.resolve(source, importer);
    const match = resolved && ENTRY_POINT.exec(relative(root, resolved.id).replaceAll('\\', '/'));
    if (!match) return resolved;
    return join(root, 'node_modules/.cache/shortened', match[1], `${match[2] ?? 'index'}.js`);
  },
};

export default defineConfig({
  plugins: [shortened],
  resolve: { alias: sources },
  test: {
    include: [
      'test/shortened/*.test.ts',
      'packages/{core,am-gist,types-geo}/test/*.test.ts',
      'test/every-class.test.ts',
      'test/durability/salvage.test.ts',
    ],
    isolate: false,
    server: { deps: { external: [/\/dist\//, /\/\.cache\/shortened\//] } },
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
