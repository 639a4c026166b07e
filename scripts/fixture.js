// Makes the database that later releases must read: `node scripts/fixture.js NAME`.
// Once a release is out, its fixture is never made again: add one under a new name.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { bundle } from '../test/durability/support/bundle.js';

const name = process.argv[2] ?? 'format-1';
process.argv[2] = fileURLToPath(new URL(`../test/durability/fixtures/${name}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'coppice-'));
try {
  await import(pathToFileURL(bundle('make-fixture.ts', join(folder, 'make-fixture.mjs'))).href);
} finally {
  rmSync(folder, { recursive: true });
}
