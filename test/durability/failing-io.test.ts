import { int4, open, type Database, type Storage, type StorageFile } from '@coppice/core';
import { FaultyDisk } from '@coppice/testkit';
import { expect, test } from 'vitest';
import { errorOf } from '../support/databases';
import { failEveryCall } from './support/failing-io';
import { seed } from './support/seed';
import { briefWorkload, workloads } from './support/workloads';

test.each(workloads)('a failing call is a clear error, and loses no commit: $name', (workload) => {
  const share = workload === briefWorkload ? 0.03 : 0.0015;
  expect(failEveryCall(workload, seed, share)).toBeGreaterThan(0);
});

test('after a failed sync the handle reads on, and refuses writes until it is reopened', () => {
  const disk = new FaultyDisk();
  const db = open(disk);
  const table = db.createTable('t', { n: int4 });
  table.insert({ n: 1 });
  disk.failAt(1, 'io error', ['sync']);
  expect(errorOf(() => table.insert({ n: 2 })).message).toContain('could not sync the log');
  expect(errorOf(() => table.insert({ n: 3 }))).toMatchObject({
    code: '58030',
    hint: expect.stringContaining('open it again'),
  });
  expect(table.all()).toEqual([{ n: 1 }]);
  db.close();
  expect(open(disk).table('t').insert({ n: 4 })).toBeGreaterThan(1);
});

/** A disk on which, as on Linux, what a failed sync should have stored is shown but never stored. */
function forgetfulDisk(failingSync: number): { storage: Storage; platter: FaultyDisk } {
  const [shown, platter] = [new FaultyDisk(), new FaultyDisk()];
  let syncs = 0;
  const [main, log] = (['main', 'log'] as const).map((name): StorageFile => {
    const waiting: (() => void)[] = [];
    return {
      ...shown[name],
      write(source, position) {
        const bytes = source.slice();
        waiting.push(() => platter[name].write(bytes, position));
        return shown[name].write(source, position);
      },
      truncate(size) {
        waiting.push(() => platter[name].truncate(size));
        shown[name].truncate(size);
      },
      sync() {
        const changes = waiting.splice(0);
        if (++syncs === failingSync) throw new Error('EIO');
        for (const change of changes) change();
      },
    };
  });
  return { storage: { name: 'forgetful', main, log, scratch: shown.scratch, close() {} }, platter };
}

test('commits after reopening are safe, even if a failed sync dropped its writes for good', () => {
  let failures = 0;
  for (let failingSync = 1; failingSync === failures + 1; failingSync++) {
    const { storage, platter } = forgetfulDisk(failingSync);
    const tableOf = (db: Database) => db.createTable('t', { n: int4 }, { ifNotExists: true });
    try {
      const db = open(storage);
      for (let n = 0; n < 2; n++) {
        tableOf(db).insert({ n });
        db.checkpoint();
      }
      break;
    } catch (error) {
      expect(error).toMatchObject({ code: '58030' });
      failures++;
    }
    const table = tableOf(open(storage));
    table.insert({ n: 9 });
    const after = open(platter);
    expect([after.table('t').all(), after.check()]).toEqual([table.all(), []]);
  }
  expect(failures).toBeGreaterThan(8);
});
