import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

/** The source files under `library/` that leave code in a bundle of these exports. */
async function filesBundledFor(names: string): Promise<string[]> {
  const { metafile } = await build({
    stdin: {
      contents: `export { ${names} } from './index';`,
      resolveDir: fileURLToPath(new URL('../../src', import.meta.url)),
    },
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
    // The published package is one file, in which only annotations tell what can go.
    plugins: [
      {
        name: 'whole-package',
        setup: (bundler) =>
          bundler.onResolve({ filter: /^\./ }, ({ resolveDir, path }) => ({
            path: join(resolveDir, `${path}.ts`),
            sideEffects: true,
          })),
      },
    ],
  });
  return Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(([path, { bytesInOutput }]) => path.includes('library/') && bytesInOutput > 0)
    .map(([path]) => path.split('library/')[1]);
}

test('a program bundles only the families of scalars that it imports', async () => {
  const optional = /^(decimal\/|datetime\/|functions\/|regex\/|scalars\/(collations|printable))/;
  expect((await filesBundledFor('text, int4')).filter((file) => optional.test(file))).toEqual([]);
  const withNumerics = await filesBundledFor('numerics');
  expect(withNumerics).toContain('decimal/powers.ts');
  expect(withNumerics.filter((file) => /^(datetime|functions)\//.test(file))).toEqual([]);
});
