import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const fromHere = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Bundles a program of this folder with the packages' sources, for a process of its own. */
export function bundle(program, outfile) {
  buildSync({
    entryPoints: [fromHere(program)],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    tsconfig: fromHere('../../../tsconfig.json'),
    logLevel: 'error',
  });
  return outfile;
}
