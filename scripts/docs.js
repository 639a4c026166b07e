// Builds site/: the guides, the API reference and the playground. An undocumented export or a broken
// link is a failure. With --check, so is a generated page that differs from the committed one.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brokenLinks } from './docs/links.js';
import { buildPlayground } from './docs/playground.js';
import { buildReference } from './docs/reference.js';
import { registryPage } from './docs/registry-page.js';
import { root } from './workspaces.js';

const site = join(root, 'site');
const faults = [];

const generated = join(root, 'docs/options-and-classes.md');
const page = await registryPage();
if (!process.argv.includes('--check')) writeFileSync(generated, page);
else if (!existsSync(generated) || readFileSync(generated, 'utf8') !== page) {
  faults.push('docs/options-and-classes.md is out of date: run "npm run docs", and commit it.');
}

if (!(await buildReference(site))) faults.push('typedoc found the faults above.');
await buildPlayground(join(site, 'playground'));
faults.push(...brokenLinks(site));

for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
else console.log('Open site/index.html in a browser.');
