import { int4, open } from '@coppice/core';
import { FaultyDisk } from '@coppice/testkit';
import { expect, test } from 'vitest';
import { errorOf } from '../support/databases';
import { failEveryCall } from './support/failing-io';
import { seed } from './support/seed';
import { briefWorkload, workloads } from './support/workloads';

test.each(workloads)('a failing call is a clear error, and loses no commit: $name', (workload) => {
  const share = workload === briefWorkload ? 0.05 : 0.003;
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
