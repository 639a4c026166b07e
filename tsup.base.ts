import { defineConfig, type Options } from 'tsup';

/**
 * The bundler turns each top-level `const` into a `var`, whose value V8 no longer folds into hot
 * loops. This turns the named constants back.
 */
export const keepConstants: NonNullable<Options['plugins']>[number] = {
  name: 'keep-constants',
  renderChunk: (code) => ({ code: code.replace(/^var (?=[A-Z][A-Z\d_]+ = )/gm, 'const ') }),
};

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
    plugins: [keepConstants],
    ...overrides,
  }));
}
