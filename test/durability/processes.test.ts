import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { int4, open } from '@coppice/core';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { codeOf, crashCopy, errorOf, openChecked, temporaryPath } from '../support/databases';
import { bundle } from './support/bundle.js';

const folder = fs.mkdtempSync(join(tmpdir(), 'coppice-'));
const program = bundle('opener.ts', join(folder, 'opener.mjs'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

function opener(): ChildProcess {
  const child = fork(program, { execArgv: [] });
  onTestFinished(() => void child.kill());
  return child;
}

async function tell(other: ChildProcess | Worker, ...command: unknown[]): Promise<unknown> {
  if (other instanceof Worker) other.postMessage(command);
  else other.send(command);
  return (await once(other, 'message'))[0];
}

async function kill(child: ChildProcess): Promise<void> {
  child.kill('SIGKILL');
  await once(child, 'exit');
}

function database(rows = 0): string {
  const path = temporaryPath();
  const db = open(path);
  db.createTable('t', { n: int4 }).insertMany(Array.from({ length: rows }, (_, n) => ({ n })));
  db.close();
  return path;
}

/** Leaves an old lock that differs from this thread's in one field of its name. */
function leaveLock(path: string, field: number): void {
  const db = open(path);
  const parts = fs.readdirSync(`${path}-lock`)[0].split(',');
  db.close();
  fs.mkdirSync(`${path}-lock`);
  const entry = join(`${path}-lock`, parts.with(field, '1').join(','));
  fs.writeFileSync(entry, '1');
  fs.utimesSync(entry, 0, 0);
}

test("of many that race for a dead writer's lock, exactly one wins", async () => {
  const path = database();
  const racers = Array.from({ length: 6 }, opener);
  for (let round = 0; racers.length > 0; round++) {
    const answers = await Promise.all(racers.map((racer) => tell(racer, 'open', path)));
    expect(answers.filter((answer) => answer !== '55006')).toEqual(['done']);
    const [winner] = racers.splice(answers.indexOf('done'), 1);
    expect(await tell(winner, 'count')).toBe(round);
    await tell(winner, 'insert', round);
    await kill(winner);
  }
  expect(openChecked({}, path).table('t').count()).toBe(6);
});

test('readers share a file, and a writer that waits gets it when the last has gone', async () => {
  const path = database(3);
  const [reader, writer] = [opener(), opener()];
  const own = open(path, { readOnly: true });
  expect(await tell(reader, 'open', path, { readOnly: true })).toBe('done');
  expect(await tell(writer, 'open', path)).toBe('55006');
  const waiting = tell(writer, 'open', path, { wait: 100_000 });
  own.close();
  expect(await tell(reader, 'count')).toBe(3);
  await kill(reader);
  expect(await waiting).toBe('done');
  expect(errorOf(() => open(path, { readOnly: true })).message).toContain(`process ${writer.pid}`);
});

test('a worker is an opener like any other', async () => {
  const path = database();
  const worker = new Worker(program, { execArgv: [] });
  expect(await tell(worker, 'open', path)).toBe('done');
  await tell(worker, 'insert', 1);
  expect(codeOf(() => open(path))).toBe('55006');
  // Only Linux tells whether one thread of a process lives.
  if (process.platform !== 'linux') await tell(worker, 'close');
  await worker.terminate();
  expect(openChecked({ wait: 10_000 }, path).table('t').count()).toBe(1);
});

test.skipIf(process.platform === 'win32')(
  'a reader in a read-only folder works, and fails rather than misread',
  async () => {
    const path = database(5000);
    const setMode = (mode: number) => fs.chmodSync(dirname(path), mode);
    const reader = opener();
    await tell(reader, 'dropPrivileges');
    setMode(0o555);
    expect(await tell(reader, 'open', path, { readOnly: true })).toBe('done');
    expect(await tell(reader, 'count')).toBe(5000);
    expect(await tell(reader, 'open', path, { readOnly: true })).toBe('done');
    expect(fs.readdirSync(dirname(path))).toEqual(['test.db']);
    setMode(0o755);

    const db = openChecked({}, path);
    db.table('t').where('n', '>', 10).delete();
    db.checkpoint();
    expect(await tell(reader, 'count')).toBe('55006');
    expect(await tell(reader, 'open', path, { readOnly: true })).toBe('55006');
  },
);

test.each([
  ['host', 2],
  ['container', 4],
])('a lock from another %s is refused with advice, whatever its age', (_, field) => {
  const path = database();
  leaveLock(path, field);
  expect(errorOf(() => open(path))).toMatchObject({
    code: '55006',
    hint: expect.stringContaining('-lock"'),
  });
});

test('a lock folder that is a link to nothing is an error, not a hang', () => {
  const path = database();
  fs.symlinkSync(`${path}-nowhere`, `${path}-lock`);
  expect(errorOf(() => open(path)).message).toContain('link to nothing');
});

test('of two writers through hard links, the second to write is refused', () => {
  const path = database();
  fs.linkSync(path, `${path}.link`);
  const [first, second] = [path, `${path}.link`].map((name) => open(name));
  first.table('t').insert({ n: 1 });
  expect(codeOf(() => second.table('t').insert({ n: 2 }))).toBe('55006');
  for (const db of [second, first]) db.close();
  expect(openChecked({}, path).table('t').all()).toEqual([{ n: 1 }]);
});

test.each([true, false])(
  'an opener through a hard link fails rather than misread (read-only: %s)',
  (readOnly) => {
    const path = database(5000);
    fs.linkSync(path, `${path}.link`);
    const other = open(`${path}.link`, { readOnly });
    const db = open(path);
    db.table('t').where('n', '>', 10).update({ n: 0 });
    db.close();
    expect(codeOf(() => other.table('t').all())).toBe('55006');
    other.close();
    expect(openChecked({}, path).table('t').where('n', '=', 0).count()).toBe(4990);
  },
);

test.skipIf(process.platform === 'win32')(
  'a handle whose files were removed leaves the log of their successor alone',
  () => {
    const path = database();
    const old = open(path);
    old.table('t').insert({ n: 1 });
    for (const suffix of ['', '-wal', '-lock']) fs.rmSync(path + suffix, { recursive: true });
    openChecked({}, path).createTable('u', { n: int4 }).insert({ n: 2 });
    old.close();
    expect(openChecked({}, crashCopy(path)).table('u').all()).toEqual([{ n: 2 }]);
  },
);

test.runIf(process.platform === 'linux')(
  'a lock from another boot is dead on a local disk, but in doubt on a shared one',
  () => {
    const path = database();
    leaveLock(path, 3);
    const NFS = 0x6969;
    const statfs = vi.spyOn(fs, 'statfsSync').mockReturnValue({ type: NFS } as never);
    onTestFinished(() => statfs.mockRestore());
    expect(errorOf(() => open(path)).hint).toContain('cannot tell');
    statfs.mockReturnValue({ type: 0 } as never);
    expect(openChecked({}, path).table('t').count()).toBe(0);
  },
);
