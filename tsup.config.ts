// The package `coppice`: every workspace, bundled from source, for those who install from git.
import { resolve } from 'node:path';
import { defineConfig, type Options } from 'tsup';

const entry = { index: 'src/index.ts', am: 'src/am.ts', testkit: 'src/testkit.ts' };

const shared: Options = { target: 'es2022', removeNodeProtocol: false, silent: true };

/** Does for the sources what core's conditional export does for its build. */
const coreWithoutNode: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'core-without-node',
  setup(build) {
    const path = resolve('packages/core/src/index.ts');
    build.onResolve({ filter: /^@coppice\/core$/ }, () => ({ path }));
  },
};

export default defineConfig((flags) => {
  if (flags.dts) return { ...shared, entry, format: ['esm', 'cjs'] };
  return [
    {
      ...shared,
      entry: { ...entry, bin: 'packages/cli/src/bin.ts' },
      format: 'esm',
      // The three builds run at once, so each cleans only what is its own.
      clean: ['!browser/**', '!*.cjs'],
    },
    { ...shared, entry, format: 'cjs' },
    {
      ...shared,
      entry,
      format: 'esm',
      platform: 'browser',
      outDir: 'dist/browser',
      clean: true,
      esbuildPlugins: [coreWithoutNode],
    },
  ];
});
