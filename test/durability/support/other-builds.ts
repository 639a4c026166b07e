// Bundles a program of this folder with a Coppice other than today's.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type BuildOptions, type Plugin } from 'esbuild';

const RELEASED_COMMIT = '4911831';
const fromHere = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const root = fromHere('../../..');

async function bundleWith(program: string, outfile: string, options: BuildOptions) {
  const entryPoints = [fromHere(program)];
  await build({ entryPoints, outfile, bundle: true, platform: 'node', format: 'esm', ...options });
  return outfile;
}

/** Replaces a piece of the source file with this name. */
export function bundleMutant(
  program: string,
  outfile: string,
  { file, from, to }: { file: string; from: string; to: string },
): Promise<string> {
  let isApplied = false;
  const mutate: Plugin = {
    name: 'mutate',
    setup({ onLoad, onEnd }) {
      onLoad({ filter: new RegExp(`[/\\\\]${file}$`) }, ({ path }) => {
        const source = fs.readFileSync(path, 'utf8');
        isApplied ||= source.includes(from);
        return { contents: source.replace(from, to), loader: 'ts' };
      });
      onEnd(() => (isApplied ? null : { errors: [{ text: `${file} no longer has "${from}"` }] }));
    },
  };
  return bundleWith(program, outfile, { tsconfig: join(root, 'tsconfig.json'), plugins: [mutate] });
}

/** False without git, or in a copy that lacks the history. */
export const hasReleasedCommit =
  spawnSync('git', ['cat-file', '-e', `${RELEASED_COMMIT}^{commit}`], { cwd: root }).status === 0;

/** Uses the sources of the first release, which it unpacks in `folder`. */
export function bundleReleased(program: string, folder: string): Promise<string> {
  const paths = ['tsconfig.json', 'tsconfig.base.json', 'packages/core', 'packages/am-btree'];
  const options = { cwd: root, maxBuffer: 2 ** 28 };
  const input = execFileSync('git', ['archive', RELEASED_COMMIT, ...paths], options);
  execFileSync('tar', ['-x'], { cwd: folder, input });
  const tsconfig = join(folder, 'tsconfig.json');
  return bundleWith(program, join(folder, 'released.mjs'), { tsconfig });
}
