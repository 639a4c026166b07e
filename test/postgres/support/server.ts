// A real PostgreSQL server for one test file, in a folder of its own and on loopback only.
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const HOST = '127.0.0.1';

/** PostgreSQL refuses to run as root, which therefore runs it as `nobody`. */
const OWNER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;

/** Runs one of PostgreSQL's programs, such as `pg_dump`, and returns its output. */
export function runProgram(name: string, args: string[], options: SpawnSyncOptions = {}): string {
  // The user's own PGHOST or PGSERVICE must not lead anywhere else.
  const env = Object.entries(process.env).filter(([variable]) => !variable.startsWith('PG'));
  const { status, stdout, stderr, error } = spawnSync(join(process.env.POSTGRES_BIN!, name), args, {
    env: Object.fromEntries(env),
    maxBuffer: 2 ** 30,
    timeout: 300_000,
    ...options,
  });
  if (status !== 0) throw new Error(`${name} failed: ${stderr ?? error}`);
  return String(stdout);
}

export interface Postgres {
  /** For clients and programs, with its password. */
  readonly url: string;
  /** Runs a script in psql, and returns its bare output. The first error throws. */
  psql(script: string): string;
  /** The rows of a query, each as an array of its values in JSON. */
  rows(query: string): unknown[][];
}

/** Starts a server with these extensions. Call it at the top of a file; it stops with the file. */
export async function startPostgres(...extensions: string[]): Promise<Postgres> {
  const home = mkdtempSync(join(tmpdir(), 'coppice-server-'));
  const [data, secret, log] = ['data', 'password', 'log'].map((name) => join(home, name));
  const asOwner = (name: string, ...args: string[]) =>
    runProgram(name, [`--pgdata=${data}`, ...args], { ...OWNER, cwd: home });
  let isRunning = false;
  afterAll(() => {
    if (isRunning) asOwner('pg_ctl', '--mode=immediate', 'stop');
    rmSync(home, { recursive: true, force: true });
  });

  const password = randomUUID();
  writeFileSync(secret, password);
  if (OWNER) for (const path of [home, secret]) chownSync(path, OWNER.uid, OWNER.gid);
  const access = ['--username=postgres', '--auth=scram-sha-256', `--pwfile=${secret}`];
  asOwner('initdb', ...access, '--encoding=UTF8', '--locale=C', '--no-sync');
  const port = await freePort();
  const settings = [`listen_addresses=${HOST}`, `port=${port}`, 'unix_socket_directories='];
  const options = [...settings, 'fsync=off', 'timezone=UTC'].map((one) => `-c ${one}`).join(' ');
  asOwner('pg_ctl', `--options=${options}`, `--log=${log}`, '--wait', 'start');
  isRunning = true;

  const url = `postgres://postgres:${password}@${HOST}:${port}/postgres`;
  const psql = (input: string) =>
    runProgram('psql', ['-XAtq', '-vON_ERROR_STOP=1', url], { input });
  for (const name of extensions) psql(`CREATE EXTENSION ${name}`);
  return {
    url,
    psql,
    rows: (query) =>
      JSON.parse(
        psql(
          `SELECT coalesce(json_agg((SELECT json_agg(value) FROM json_each(to_json(q)))), '[]') FROM (${query}) q`,
        ),
      ),
  };
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
