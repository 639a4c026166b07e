import { basename, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import { defineConfig, type Options } from 'tsup';

/**
 * The bundler turns each top-level `const` into a `var`, whose value V8 no longer folds into hot
 * loops. This turns the named constants back.
 */
export const keepConstants: NonNullable<Options['plugins']>[number] = {
  name: 'keep-constants',
  renderChunk: (code) => ({ code: code.replace(/^var (?=[A-Z][A-Z\d_]+ = )/gm, 'const ') }),
};

/** None of our modules has effects, so an import of no name does nothing but make bundlers warn. */
export const dropBareImports: NonNullable<Options['plugins']>[number] = {
  name: 'drop-bare-imports',
  renderChunk: (code) => ({ code: code.replace(/^import "(\.\/chunk-|@coppice\/).*";\n/gm, '') }),
};

const VIEWS = ['authoring', 'datetime', 'decimal', 'functions', 'salvage'];

/** The entry points of core that show a part of its main one, given the folder of its sources. */
export function viewsIn(sources: string): Record<string, string> {
  return Object.fromEntries(VIEWS.map((name) => [name, `${sources}/entries/${name}.ts`]));
}

/**
 * Has those entry points take from the main one whatever it exports too. So both give the very same
 * objects, in CommonJS as well, where each entry point would be a bundle with copies of its own.
 *
 * @param main - How a file of this format imports the main entry point.
 */
export function viewsOf(
  main: (format: string | undefined) => string,
): NonNullable<Options['esbuildPlugins']>[number] {
  return {
    name: 'views',
    setup(build) {
      const filter = new RegExp(`entries.(${VIEWS.join('|')})\\.ts$`);
      build.onResolve({ filter }, ({ kind, path }) =>
        kind === 'entry-point' ? { path, namespace: 'view' } : undefined,
      );
      build.onResolve({ filter: /^main$/, namespace: 'view' }, () => ({
        path: main(build.initialOptions.format),
        external: true,
      }));
      build.onLoad({ filter, namespace: 'view' }, ({ path }) => {
        const inMain = exportsOf(resolve(path, '../../index.ts'));
        const lines = exportsOf(path).map(
          (name) =>
            `export { ${name} } from '${inMain.includes(name) ? 'main' : `./${basename(path)}`}';`,
        );
        return { contents: lines.join('\n'), resolveDir: resolve(path, '..') };
      });
    },
  };
}

/** The values that a module exports by name. */
function exportsOf(path: string): string[] {
  const { metafile } = buildSync({
    entryPoints: [path],
    format: 'esm',
    metafile: true,
    write: false,
  });
  return Object.values(metafile.outputs)[0].exports;
}

/** ESM and CommonJS for the given entry points. Declarations are a slower task of their own. */
export function library(
  entry: Options['entry'],
  overrides: Options = {},
): ReturnType<typeof defineConfig> {
  return defineConfig((flags) => ({
    entry,
    format: ['esm', 'cjs'],
    target: 'es2022',
    removeNodeProtocol: false,
    clean: !flags.dts,
    silent: true,
    plugins: [keepConstants, dropBareImports],
    ...overrides,
  }));
}
