import { FaultyDisk } from '@coppice/testkit';
import { expect, test } from 'vitest';
import { int4, open } from '../src/node';

test('a closed database opens beside a log whose header was lost but whose frames were not', () => {
  const disk = new FaultyDisk();
  const db = open(disk);
  db.createTable('numbers', { n: int4 }).insert({ n: 7 });
  const log = disk.contents('log').fill(0, 0, 512);
  db.close();
  const reopened = open(new FaultyDisk({ main: disk.contents('main'), log }));
  expect(log.some(Boolean)).toBe(true);
  expect(reopened.table('numbers').all()).toEqual([{ n: 7 }]);
});
