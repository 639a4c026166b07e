// Starts opener.ts in other processes, and commands it.
import { ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { int4, open } from '@coppice/core';
import { afterAll, onTestFinished } from 'vitest';
import { temporaryPath } from '../../support/databases';
import { bundle } from './bundle.js';

/** A folder that lasts as long as the calling file's tests, with the opener bundled in it. */
export function bundleOpener(): { folder: string; program: string } {
  const folder = fs.mkdtempSync(join(tmpdir(), 'coppice-'));
  afterAll(() => fs.rmSync(folder, { recursive: true }));
  return { folder, program: bundle('opener.ts', join(folder, 'opener.mjs')) };
}

const isRunning = (child: ChildProcess) => child.exitCode === null && child.signalCode === null;

/** Runs Node with these arguments until the test ends. A `wrapper` is a command that runs it. */
export function start(args: string[], wrapper: string[] = []): ChildProcess {
  const [command, ...rest] = [...wrapper, process.execPath, ...args];
  const child = spawn(command, rest, {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    detached: process.platform !== 'win32',
  });
  onTestFinished(() => kill(child));
  return child;
}

/** Signals a process from {@link start}, and those that it started. */
export function signal({ pid }: ChildProcess, name: NodeJS.Signals): void {
  process.kill(process.platform === 'win32' ? pid! : -pid!, name);
}

export async function kill(child: ChildProcess): Promise<void> {
  if (!isRunning(child)) return;
  signal(child, 'SIGKILL');
  await once(child, 'exit');
}

export async function tell(other: ChildProcess | Worker, ...command: unknown[]): Promise<unknown> {
  if (other instanceof ChildProcess) other.send(command);
  else other.postMessage(command);
  return (await once(other, 'message'))[0];
}

/** Has a process end by one of its own commands. */
export async function end(child: ChildProcess, ...command: unknown[]): Promise<void> {
  child.send(command);
  await once(child, 'exit');
}

/** A wrapper with its own users and mounts, and other namespaces by `flags`, that first runs `setup`. */
export function unshared(setup: string, ...flags: string[]): string[] {
  // The shell stays, since the first process of a namespace is immune to its own signals.
  return [
    'unshare',
    '--map-root-user',
    '--mount',
    ...flags,
    'sh',
    '-ec',
    `${setup}; "$@"; :`,
    'sh',
  ];
}

/** A wrapper with its own process ids, mounts and host name. */
export function container(host: string): string[] {
  const setName = `hostname ${host}`;
  return unshared(setName, '--uts', '--pid', '--fork', '--mount-proc');
}

/** Whether this system lets a wrapper run. */
export function isAllowed([command, ...rest]: string[]): boolean {
  return spawnSync(command, [...rest, 'true']).status === 0;
}

export const upTo = (length: number): number[] => Array.from({ length }, (_, n) => n);

/** A closed database, whose table `t` holds the numbers up to `rows`. */
export function database(rows = 0, path = temporaryPath()): string {
  const db = open(path);
  db.createTable('t', { n: int4 }).insertMany(upTo(rows).map((n) => ({ n })));
  db.close();
  return path;
}

/** The sizes of the logs that are kept for readers. */
export function keptLogs(path: string): number[] {
  const names = fs.readdirSync(`${path}-lock`).filter((name) => /^log,\d/.test(name));
  return names.map((name) => fs.statSync(join(`${path}-lock`, name)).size);
}
