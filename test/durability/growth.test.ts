import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { int4, open, text } from '@coppice/core';
import { FaultyDisk } from '@coppice/testkit';
import { point } from '@coppice/types-geo';
import { expect, test } from 'vitest';
import { Anchor } from '../../packages/core/src/tables/rows/layout';
import { ascending } from '../support/databases';
import { Random } from './support/random';
import { forged, questions, specimen } from './support/specimen';
import { plugins } from './support/workloads';

test('under endless churn the file and the log stop growing, and compacting gives space back', () => {
  const disk = new FaultyDisk();
  const db = open(disk, { plugins, cacheSize: 2 ** 21 });
  const table = db.createTable(
    't',
    { n: int4, at: point, note: text },
    { with: { autovacuum_vacuum_threshold: 100 } },
  );
  for (const using of ['gist', 'spgist']) table.createIndex(using, { using, on: 'at' });
  table.createIndex('btree', { on: 'n' });
  const random = new Random(1);
  // The keys drift, so that emptied parts of each tree must be given up.
  const rowAt = (n: number) => ({
    n,
    at: { x: n, y: random.below(1000) },
    note: '.'.repeat(random.below(200)),
  });
  const ids: number[] = [];
  const sizes: number[][] = [];
  for (let n = 0; n < 18_000;) {
    db.transaction(() => {
      for (const end = n + 100; n < end; n++) {
        ids.push(table.insert(rowAt(n)));
        table.update(random.pick(ids), rowAt(n));
        if (ids.length > 1000) table.delete(ids.splice(random.below(ids.length), 1)[0]);
      }
    });
    sizes.push([disk.main.size(), disk.log.size()]);
  }
  const [halfway, last] = [sizes[sizes.length / 2], sizes.at(-1)!];
  for (const file of [0, 1]) expect(last[file]).toBeLessThan(halfway[file] * 1.2);

  for (const id of ids.slice(50)) table.delete(id);
  db.vacuum({ compact: true });
  expect(disk.main.size()).toBeLessThan(last[0] / 2);
  expect([table.count(), db.check()]).toEqual([50, []]);
});

/** The specimen, as if its table had already given out this many ids. */
function withNextId(id: number): FaultyDisk {
  return new FaultyDisk({
    main: forged(specimen().closed.main, 6, (page) => (page.f64[Anchor.nextId / 8] = id)),
  });
}

test.each([2 ** 32 - 200, 2 ** 41 - 401])(
  'row ids from %i on work in every access method',
  (first) => {
    const disk = withNextId(first);
    const table = open(disk, { plugins }).table('t');
    const old = table.ids();
    table.insertMany(Array.from({ length: 400 }, (_, n) => ({ n, at: { x: n, y: 5 }, note: '' })));
    table.update(first + 300, { n: -1, at: '(7,7)' });
    table.delete(first + 399);
    const expected = [...ascending(old), ...Array.from({ length: 399 }, (_, n) => first + n)];

    const db = open(disk.afterPowerCut(), { plugins });
    for (const upkeep of [() => {}, () => db.vacuum(), () => db.reindex()]) {
      upkeep();
      for (const ask of questions.slice(1))
        expect(ascending(ask(db) as number[])).toEqual(expected);
      expect(db.check()).toEqual([]);
    }
  },
);

test('a table that has used up its row ids says so', () => {
  const table = open(withNextId(2 ** 41), { plugins }).table('t');
  expect(() => table.insert({ n: 1, at: '(1,1)', note: '' })).toThrow('used up its row ids');
});

test('a table that is dropped, or whose creation is rolled back, leaves nothing in memory', async () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const db = open(':memory:', { plugins });
  const onlooker = db.connect();
  const held = async () => {
    await new Promise((resolve) => setTimeout(resolve));
    collect();
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const fill = () => {
    const table = db.createTable('t', { n: int4, at: point }, { primaryKey: 'n' });
    table.createIndex('i', { using: 'gist', on: 'at' });
    table.insertMany([1, 2, 3].map((n) => ({ n, at: { x: n, y: n } })));
    table.where('n', '=', 2).delete();
  };
  const churn = (rounds: number) => {
    for (let round = 0; round < rounds; round++) {
      fill();
      onlooker.table('t').count();
      db.dropTable('t');
      db.begin();
      fill();
      db.rollback();
    }
  };
  churn(150);
  const before = await held();
  churn(300);
  // A table that stayed would take some 70,000 bytes.
  expect(((await held()) - before) / 300).toBeLessThan(7000);
  db.close();
});
