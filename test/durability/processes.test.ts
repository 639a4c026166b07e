import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { int4, open } from '@coppice/core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { codeOf, crashCopy, errorOf, openChecked } from '../support/databases';
import { bundleOpener, database, kill, start, tell } from './support/openers';

const { program } = bundleOpener();
const opener = () => start([program]);

const [ID, HOST, BOOT, NAMESPACE] = [1, 2, 3, 4];

/** Leaves an old lock that differs from this thread's in these fields of its name. */
function leaveLock(path: string, ...fields: number[]): void {
  const db = open(path);
  const own = fs.readdirSync(`${path}-lock`).find((name) => name.startsWith('writer,'))!;
  const parts = own.split(',').map((part, at) => (fields.includes(at) ? '1' : part));
  db.close();
  fs.mkdirSync(`${path}-lock`);
  const entry = join(`${path}-lock`, parts.join(','));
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

test('readers stay beside a writer, and one that waits gets the file when that has gone', async () => {
  const path = database(3);
  const [reader, first, second] = [opener(), opener(), opener()];
  expect(await tell(reader, 'open', path, { readOnly: true })).toBe('done');
  expect(await tell(first, 'open', path)).toBe('done');
  expect(errorOf(() => open(path)).message).toContain(`process ${first.pid}`);
  const waiting = tell(second, 'open', path, { wait: 100_000 });
  await tell(first, 'insert', 1);
  expect(await tell(reader, 'count')).toBe(4);
  await kill(first);
  expect(await waiting).toBe('done');
  await tell(second, 'insert', 2);
  expect(await tell(reader, 'count')).toBe(5);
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
  'a reader in a read-only folder works, also beside a writer',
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
    expect(await tell(reader, 'count')).toBe(11);
    expect(await tell(reader, 'open', path, { readOnly: true })).toBe('done');
    db.table('t').insert({ n: 1 });
    expect(await tell(reader, 'count')).toBe(12);
  },
);

test("the first release's lock from another container is refused with advice, whatever its age", () => {
  const path = database();
  leaveLock(path, ID, NAMESPACE);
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
  'an opener through a hard link reads right or fails (read-only: %s)',
  (readOnly) => {
    const path = database(5000);
    fs.linkSync(path, `${path}.link`);
    const other = open(`${path}.link`, { readOnly });
    const db = open(path);
    db.table('t').where('n', '>', 10).update({ n: 0 });
    expect(codeOf(() => other.table('t').all())).toBe('55006');
    db.close();
    if (readOnly) expect(other.table('t').where('n', '=', 0).count()).toBe(4990);
    else expect(codeOf(() => other.table('t').all())).toBe('55006');
    other.close();
    expect(openChecked({}, path).table('t').where('n', '=', 0).count()).toBe(4990);
  },
);

test.skipIf(process.platform === 'win32')(
  'a handle whose files were removed says so, and leaves the log of their successor alone',
  () => {
    const path = database();
    const old = open(path);
    old.table('t').insert({ n: 1 });
    for (const suffix of ['', '-wal', '-lock']) fs.rmSync(path + suffix, { recursive: true });
    openChecked({}, path).createTable('u', { n: int4 }).insert({ n: 2 });
    expect(codeOf(() => old.close())).toBe('58P01');
    expect(openChecked({}, crashCopy(path)).table('u').all()).toEqual([{ n: 2 }]);
  },
);

test.runIf(process.platform === 'linux')(
  'a lock from another boot is dead on a local disk, but in doubt on a shared one',
  () => {
    const path = database();
    leaveLock(path, HOST, BOOT);
    const NFS = 0x6969;
    const statfs = vi.spyOn(fs, 'statfsSync').mockReturnValue({ type: NFS } as never);
    onTestFinished(() => statfs.mockRestore());
    expect(errorOf(() => open(path)).hint).toContain('cannot tell');
    const EXT4 = 0xef53;
    statfs.mockReturnValue({ type: EXT4 } as never);
    expect(openChecked({}, path).table('t').count()).toBe(0);
  },
);
