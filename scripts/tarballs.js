// Packs every built package into tarballs/.
import { execSync } from 'node:child_process';
import { mkdirSync, rmSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { root, workspaces } from './workspaces.js';

const folder = join(root, 'tarballs');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
execSync('npm pack --workspaces --pack-destination tarballs --loglevel error', { cwd: root });
for (const { tarball } of workspaces) {
  console.log(`${relative(root, tarball)}  ${Math.ceil(statSync(tarball).size / 1000)} kB`);
}
