import { defineConfig, type Options } from 'tsup';

/** ESM and CommonJS for the given entry points. Declarations are a slower task of their own. */
export function library(entry: string[], overrides: Options = {}): ReturnType<typeof defineConfig> {
  return defineConfig((flags) => ({
    entry,
    format: ['esm', 'cjs'],
    target: 'es2022',
    removeNodeProtocol: false,
    clean: !flags.dts,
    silent: true,
    ...overrides,
  }));
}
