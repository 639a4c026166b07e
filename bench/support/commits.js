// The released commit and the checkout, bundled from their sources in the same way.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { newPath } from './databases.js';

const RELEASED = '4911831';
const root = fileURLToPath(new URL('../..', import.meta.url));

const ENTRY = `
  export { open, int4, text } from '@coppice/core';
  export { btree } from '@coppice/am-btree';
  export { gist } from '@coppice/am-gist';
  export { spgist } from '@coppice/am-spgist';
  export { geo, point } from '@coppice/types-geo';`;

function load(folder) {
  const { outputFiles } = buildSync({
    stdin: { contents: ENTRY, resolveDir: folder },
    tsconfig: join(folder, 'tsconfig.json'),
    bundle: true,
    platform: 'node',
    format: 'esm',
    write: false,
  });
  const file = newPath('mjs');
  // As in the packages' builds, constants stay constants.
  writeFileSync(file, outputFiles[0].text.replace(/^var (?=[A-Z][A-Z\d_]+ = )/gm, 'const '));
  return import(pathToFileURL(file).href);
}

export function loadCheckout() {
  return load(root);
}

export function loadReleased() {
  const folder = newPath('released');
  const paths = ['packages', 'tsconfig.json', 'tsconfig.base.json'];
  const input = execFileSync('git', ['archive', RELEASED, ...paths], {
    cwd: root,
    maxBuffer: 2 ** 28,
  });
  mkdirSync(folder);
  execFileSync('tar', ['-x', '-C', folder], { input });
  return load(folder);
}
