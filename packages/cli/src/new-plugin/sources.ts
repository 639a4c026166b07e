// Where a new plugin gets Coppice from: the very packages that this command runs on.
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';

/** The versions of Coppice that a new plugin works with. */
export const VERSIONS = '>=0.1.0 <1';

export interface Sources {
  /** What to import core, GIN and the testkit from. */
  readonly core: string;
  readonly gin: string;
  readonly testkit: string;
  /** The packages that hold them, each as `package.json` names its version or its folder. */
  readonly packages: Readonly<Record<string, string>>;
  /** What else the user must do first. */
  readonly advice: readonly string[];
}

const SEPARATE = { core: '@coppice/core', gin: '@coppice/am-gin', testkit: '@coppice/testkit' };
const ALL_IN_ONE = { core: 'coppice', gin: 'coppice', testkit: 'coppice/testkit' };

function folderOf(name: string): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
  } catch {
    return undefined;
  }
}

export function findSources(target: string): Sources {
  const isAllInOne = !folderOf(SEPARATE.core) && folderOf(ALL_IN_ONE.core) !== undefined;
  const packages: Record<string, string> = {};
  const advice = new Set<string>();
  for (const name of isAllInOne ? [ALL_IN_ONE.core] : Object.values(SEPARATE)) {
    const folder = folderOf(name);
    packages[name] = folder
      ? `file:${relative(realpathSync(target), folder).replaceAll(sep, '/')}`
      : VERSIONS;
    if (!folder)
      advice.add(
        `${name} is not installed here. If your registry lacks it, install its tarball there first.`,
      );
    else if (!existsSync(join(folder, 'dist/index.d.ts')))
      advice.add(
        "Coppice's declarations are not built yet: first run npm run build in its checkout.",
      );
  }
  return { ...(isAllInOne ? ALL_IN_ONE : SEPARATE), packages, advice: [...advice] };
}
