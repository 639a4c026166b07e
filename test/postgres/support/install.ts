// Vitest's global setup: finds or installs PostgreSQL 18 with PostGIS and pgvector.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const PACKAGES = ['postgresql=18', 'postgis', 'pgvector'];

/** Leaves the folder of the programs in `POSTGRES_BIN`, unless that names one already. */
export default function install(): (() => void) | undefined {
  if (process.env.POSTGRES_BIN) return undefined;
  const home = mkdtempSync(join(tmpdir(), 'coppice-postgres-'));
  const remove = () => rmSync(home, { recursive: true, force: true });
  // Under root, the server runs as another user.
  chmodSync(home, 0o755);
  const prefix = join(home, 'postgres');
  const source = ['--override-channels', '--channel', 'conda-forge', ...PACKAGES];
  try {
    execFileSync('micromamba', ['create', '--yes', '--quiet', '--prefix', prefix, ...source]);
  } catch (cause) {
    remove();
    const advice =
      'Put micromamba on the PATH, or in POSTGRES_BIN the folder of the programs of PostgreSQL 18 with PostGIS and pgvector.';
    throw new Error(advice, { cause });
  }
  process.env.POSTGRES_BIN = join(prefix, 'bin');
  return remove;
}
