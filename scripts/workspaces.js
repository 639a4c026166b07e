import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The root of the checkout. */
export const root = fileURLToPath(new URL('..', import.meta.url));

/** The `package.json` of a folder. */
export function manifestOf(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** The published packages: each one's short name, folder, manifest and packed file. */
export const workspaces = readdirSync(join(root, 'packages'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => {
    const folder = join(root, 'packages', name);
    const manifest = manifestOf(folder);
    const tarball = join(root, 'tarballs', `coppice-${name}-${manifest.version}.tgz`);
    return { name, folder, manifest, tarball };
  });
