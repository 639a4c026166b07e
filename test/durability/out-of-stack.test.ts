import { int4, open, type Database } from '@coppice/core';
import { FaultyDisk } from '@coppice/testkit';
import { expect, test } from 'vitest';
import { plugins } from './support/workloads';

/** Calls `work` with `room` more frames of stack than none. Returns whether it came to its end. */
function nearEndOfStack(room: number, work: () => void): boolean {
  let isDone = false;
  const descend = (): number => {
    let left: number;
    try {
      left = descend() + 1;
    } catch {
      return 0;
    }
    if (left !== room) return left;
    try {
      work();
      isDone = true;
    } catch {
      // A program that goes on after a runaway recursion.
    }
    return left;
  };
  descend();
  return isDone;
}

function prepare(): Uint8Array {
  const db = open(':memory:', { plugins });
  db.createTable('t', { n: int4 }, { primaryKey: 'n' });
  return db.export();
}
const main = prepare();

const insert = (db: Database, n: number) => db.table('t').insert({ n });

test.each<[string, boolean, (db: Database) => unknown]>([
  ['a commit', false, (db) => insert(db, 2)],
  ['a write in a transaction', true, (db) => insert(db, 2)],
  ['a savepoint', true, (db) => db.transaction(() => insert(db, 2))],
  ['a checkpoint', false, (db) => db.checkpoint()],
])('a stack overflow anywhere in %s loses no later commit', (_, isInside, work) => {
  const attempt = (room: number): boolean => {
    const disk = new FaultyDisk({ main });
    const db = open(disk, { plugins });
    insert(db, 1);
    if (isInside) db.begin();
    const isDone = nearEndOfStack(room, () => work(db));

    const committed = [{ n: 1 }];
    try {
      insert(db, 3);
      if (isInside) db.commit();
      committed.push({ n: 3 });
    } catch (error) {
      expect(error).toMatchObject({ hint: expect.stringContaining('open it again') });
    }
    const killed = disk.afterKill();
    db.close();
    for (const files of [killed, disk]) {
      const after = open(files, { plugins });
      expect([after.table('t').where('n', '<>', 2).all(), after.check()]).toEqual([committed, []]);
    }
    return isDone;
  };

  // Compiling takes more stack than running, so cold code would always overflow at its first call.
  expect(attempt(2000)).toBe(true);
  let overflows = 0;
  for (let room = 1; !attempt(room); room += 1 + (room >> 4)) overflows++;
  expect(overflows).toBeGreaterThan(5);
});
