import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { int4, open } from '@coppice/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { codeOf, errorOf, openChecked, temporaryPath } from '../support/databases';
import { bundleOpener, database, isAllowed, start, tell, unshared, upTo } from './support/openers';

const { folder, program } = bundleOpener();
const smallDisk = (at: string) => unshared(`mount -t tmpfs -o size=1m tmpfs '${at}'`);
const inMountsOf = (pid: number) => ['nsenter', `-t${pid}`, '-U', '-m', '--preserve-credentials'];

describe.runIf(isAllowed(smallDisk(folder)))('on a disk that is full', () => {
  test.each([
    { writers: 'one writer', options: {}, other: undefined, room: 100 },
    { writers: 'one writer that does not sync', options: { sync: false }, room: 170 },
    { writers: 'a writer beside a reader', options: {}, other: { readOnly: true }, room: 130 },
    { writers: 'shared writers', options: { shared: true }, other: { shared: true }, room: 210 },
  ])('the insert that failed is absent, and the advice works: $writers', async (users) => {
    const { options, other, room } = users;
    const path = temporaryPath();
    const [ballast, copy] = [join(dirname(path), 'ballast'), temporaryPath()];
    const writer = start([program], smallDisk(dirname(path)));
    const empty = database();
    await tell(writer, 'fs', 'copyFileSync', empty, path);
    const size = (1024 - room) * 1024 - fs.statSync(empty).size;
    await tell(writer, 'fs', 'writeFileSync', ballast, 'x'.repeat(size));
    expect(await tell(writer, 'open', path, options)).toBe('done');
    const beside = other && start([program], inMountsOf(writer.pid!));
    if (beside) expect(await tell(beside, 'open', path, other)).toBe('done');

    const { n, code } = (await tell(writer, 'insertUntilRefused')) as { n: number; code: string };
    expect([code, n > 0]).toEqual(['53100', true]);
    expect(await tell(writer, 'hint')).toMatch(
      /Remove other files.*open the database again.*backup/,
    );
    for (const child of [writer, beside ?? writer])
      expect(await tell(child, 'numbers')).toEqual(upTo(n));
    expect(await tell(writer, 'backup', copy)).toBe('done');
    expect(openChecked({}, copy).table('t').count()).toBe(n);

    await tell(writer, 'fs', 'rmSync', ballast);
    if (beside && 'shared' in other) expect(await tell(beside, 'insert', n)).toBeTypeOf('number');
    const count = other && 'shared' in other ? n + 1 : n;
    expect(await tell(writer, 'close')).toBe('done');
    expect(await tell(writer, 'open', path, options)).toBe('done');
    expect(await tell(writer, 'numbers')).toEqual(upTo(count));
    await tell(writer, 'insert', count);
    expect(await tell(beside ?? writer, 'numbers')).toEqual(upTo(count + 1));
    expect(await tell(writer, 'check')).toEqual([]);
  });
});

describe.skipIf(process.platform === 'win32')('a folder that is deleted under a writer', () => {
  test.each([{}, { sync: false }, { shared: true }])('is an error by its close: %o', (options) => {
    const path = database(3);
    const db = open(path, options);
    db.table('t').insert({ n: 3 });
    fs.rmSync(dirname(path), { recursive: true });
    const error = errorOf(() => {
      try {
        db.table('t').insert({ n: 4 });
      } finally {
        db.close();
      }
    });
    expect([error.code, error.message]).toEqual(['58P01', expect.stringContaining('was deleted')]);
    expect(fs.existsSync(dirname(path))).toBe(false);
  });

  test.each([{}, { shared: true }])(
    'soon refuses commits, and allows a backup: %o',
    async (options) => {
      const path = database(3);
      const db = open(path, options);
      let last = db.table('t').insert({ n: 3 });
      fs.rmSync(dirname(path), { recursive: true });
      const insert = () => (last = db.table('t').insert({ n: 4 }));
      await vi.waitFor(() => expect(codeOf(insert)).toBe('58P01'), 5000);
      const copy = temporaryPath();
      db.backup(copy);
      expect(openChecked({}, copy).table('t').ids()).toEqual(upTo(last).map((at) => at + 1));
      expect(codeOf(() => db.close())).toBe('58P01');
    },
  );
});

test.skipIf(process.platform === 'win32').each([{}, { shared: true }])(
  'a folder that may be written but not read holds a database: %o',
  async (options) => {
    const path = database();
    fs.chmodSync(path, 0o666);
    fs.chmodSync(dirname(path), 0o333);
    onTestFinished(() => fs.chmodSync(dirname(path), 0o700));
    const writer = start([program]);
    await tell(writer, 'dropPrivileges');
    expect(await tell(writer, 'fs', 'readdirSync', dirname(path))).toBe('EACCES');
    expect(await tell(writer, 'visit', 2, path, options)).toBe('done');
    expect(await tell(writer, 'open', `${path}.new`, options)).toBe('done');
    expect(await tell(writer, 'close')).toBe('done');
    expect(openChecked({}, path).table('t').all()).toEqual([{ n: 0 }, { n: 1 }]);
  },
);

test('a drive whose paths the system cannot resolve holds a database, and locks it', () => {
  const native = vi.spyOn(fs.realpathSync, 'native').mockImplementation(() => {
    throw Object.assign(new Error('illegal operation on a directory'), { code: 'EISDIR' });
  });
  onTestFinished(() => native.mockRestore());
  const path = temporaryPath();
  openChecked({}, path).createTable('t', { n: int4 }).insert({ n: 1 });
  expect(native).toHaveBeenCalled();
  expect(codeOf(() => open(`${dirname(path)}/./test.db`))).toBe('55006');
  expect(openChecked({ readOnly: true }, path).table('t').all()).toEqual([{ n: 1 }]);
});

describe.skipIf(process.platform === 'win32')('files beside a database', () => {
  test('a shared writer whose file was deleted leaves its successor alone', () => {
    const path = database(1);
    const old = open(path, { shared: true });
    fs.rmSync(path);
    const table = openChecked({ shared: true }, path).createTable('t', { n: int4 });
    table.insert({ n: 7 });
    expect(codeOf(() => old.table('t').insert({ n: 0 }))).toBe('58P01');
    expect(codeOf(() => old.close())).toBe('58P01');
    table.insert({ n: 8 });
    expect(openChecked({ readOnly: true }, path).table('t').all()).toEqual([{ n: 7 }, { n: 8 }]);
  });

  test.each([0o600, 0o400])('a backup is as private as its source: %d', (mode) => {
    const [path, copy] = [database(1), temporaryPath()];
    fs.chmodSync(path, mode);
    openChecked({ readOnly: true }, path).snapshot().backup(copy);
    expect(fs.statSync(copy).mode & 0o777).toBe(0o600);
  });

  test("a backup is refused the log's name, and a name that has a log", () => {
    const [path, copy] = [database(1), temporaryPath()];
    const db = openChecked({}, path);
    fs.writeFileSync(`${copy}-wal`, 'of an earlier database');
    for (const target of [`${path}-wal`, copy]) {
      expect(codeOf(() => db.backup(target))).toBe('58P02');
      expect(fs.existsSync(target)).toBe(false);
    }
  });
});
