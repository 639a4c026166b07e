// Prints what each built package adds to a browser's download, and weighs a small app. It fails if
// the app outgrows its ceiling.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { root, workspaces } from './workspaces.js';

const CEILING = 130 * 1024;
const APP = `
  export { open, text } from '@coppice/core';
  export { gist } from '@coppice/am-gist';
  export { geo, point } from '@coppice/types-geo';`;

/** Bundles a program for the browser, prints its size, and returns its gzipped bytes. */
async function measure(label, contents, external = []) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    external,
    tsconfigRaw: {},
    write: false,
  });
  const minified = outputFiles[0].contents;
  const gzipped = gzipSync(minified, { level: 9 }).length;
  printRow(label, kilobytes(minified.length), kilobytes(gzipped));
  return gzipped;
}

function kilobytes(bytes) {
  return `${(bytes / 1024).toFixed(1)} KB`;
}

function printRow(label, minified, gzipped) {
  console.log(label.padEnd(28) + minified.padStart(12) + gzipped.padStart(12));
}

printRow('every export of', 'minified', 'gzipped');
for (const { manifest } of workspaces.filter(({ manifest }) => !manifest.bin)) {
  const others = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  await measure(manifest.name, `export * from '${manifest.name}';`, others);
}

console.log();
printRow('a program that uses', 'minified', 'gzipped');
await measure('range values alone', "export { int4range } from '@coppice/types-range';");
await measure('core alone', "export { open, text } from '@coppice/core';");
const size = await measure('core, GiST and geo', APP);
if (size > CEILING) {
  console.error(`It has outgrown its ceiling of ${kilobytes(CEILING)}.`);
  process.exitCode = 1;
}
