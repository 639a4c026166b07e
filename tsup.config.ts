// The package `coppice`: every workspace, bundled from source, for those who install from git.
import { resolve } from 'node:path';
import { defineConfig, type Options } from 'tsup';
import { dropBareImports, keepConstants, viewsIn, viewsOf } from './tsup.base';

const entry = {
  index: 'src/index.ts',
  am: 'src/am.ts',
  testkit: 'src/testkit.ts',
  ...viewsIn('packages/core/src'),
};

const views = viewsOf((format) => (format === 'cjs' ? './index.cjs' : './index.js'));

const shared: Options = {
  target: 'es2022',
  removeNodeProtocol: false,
  silent: true,
  plugins: [keepConstants, dropBareImports],
  esbuildPlugins: [views],
};

/** Picks core's entry point without files, and empties the Node modules that the SQL parser names. */
const withoutNode: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'without-node',
  setup(build) {
    const path = resolve('packages/core/src/index.ts');
    build.onResolve({ filter: /^@coppice\/core$/ }, () => ({ path }));
    build.onResolve({ filter: /^node:/ }, ({ path, importer }) =>
      importer.includes('libpg-query') ? { path, namespace: 'empty' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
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
      noExternal: ['libpg-query'],
      esbuildPlugins: [views, withoutNode],
    },
  ];
});
