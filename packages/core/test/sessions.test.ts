import { btree } from '@coppice/am-btree';
import { column, int4, nullable, open, text, type Database, type OpenOptions } from '@coppice/core';
import { addEnumLabel, createEnum, enums } from '@coppice/types-enum';
import { describe, expect, test } from 'vitest';
import {
  codeOf,
  crashCopy,
  openChecked,
  seeded,
  temporaryPath,
} from '../../../test/support/databases';

const plugins = [btree, enums];
const numbers = (count: number, first = 0) => Array.from({ length: count }, (_, at) => first + at);
const valuesOf = (db: Database, name = 't') =>
  db
    .table(name)
    .orderBy('n')
    .all()
    .map(({ n }) => n);

function fill(db: Database, rows: number, padding = 0) {
  const table = db.createTable('t', { n: int4, pad: nullable(text) }, { unique: ['n'] });
  table.insertMany(numbers(rows).map((n) => ({ n, pad: 'x'.repeat(padding) })));
  return table;
}

/** The ways for two users to have one database. */
const PAIRS: Record<string, (options?: OpenOptions) => [Database, Database]> = {
  'sessions in memory'(options) {
    const db = openChecked({ plugins, ...options });
    return [db, db.connect()];
  },
  'sessions on a file'(options) {
    const db = openChecked({ plugins, ...options }, temporaryPath());
    return [db, db.connect()];
  },
  'shared openers'(options) {
    const path = temporaryPath();
    const [one, other] = [1, 2].map(() => openChecked({ plugins, shared: true, ...options }, path));
    return [one, other];
  },
};

describe.each(Object.keys(PAIRS))('%s', (name) => {
  const pair = PAIRS[name];

  test('see a transaction only once it has committed, however large', () => {
    const [one, other] = pair({ cacheSize: 0 });
    const table = fill(one, 300, 1000);
    for (const ending of ['rollback', 'commit'] as const) {
      one.begin();
      table.where('n', '>=', 0).update(({ n }) => ({ n: -1 - n }));
      table.addColumn(ending, nullable(int4));
      expect(valuesOf(other)).toEqual(numbers(300));
      expect(other.table('t').info.columns).toHaveLength(2);
      expect(other.check()).toEqual([]);
      one[ending]();
    }
    expect(valuesOf(other)).toEqual(numbers(300, -300));
    expect(other.table('t').info.columns).toHaveLength(3);
  });

  test('write one at a time, under the same constraints, ids and sequences', () => {
    const [one, other] = pair();
    fill(one, 0);
    one.createSequence('s');
    one.begin();
    expect(one.table('t').insert({ n: 1 })).toBe(1);
    const writes = [
      () => other.table('t').insert({ n: 2 }),
      () => other.begin(),
      () => other.sequence('s').next(),
    ];
    expect(writes.map(codeOf)).toEqual(['55P03', '55P03', '55P03']);
    expect(other.transactionDepth).toBe(0);
    one.rollback();
    expect([other, one, other].map((db, n) => db.table('t').insert({ n }))).toEqual([2, 3, 4]);
    expect(codeOf(() => other.table('t').insert({ n: 1 }))).toBe('23505');
    expect([one, other, one].map((db) => db.sequence('s').next())).toEqual([1n, 2n, 3n]);
    expect([other.sequence('s').current(), other.sequence('s').last()]).toEqual([2n, 3n]);
  });

  test("follow each other's changes to the schema, in handles that they already hold", () => {
    const [one, other] = pair();
    const table = one.createTable('t', { mood: createEnum(one, 'mood', ['low']) });
    const theirs = other.table('t');
    expect(theirs.count()).toBe(0);
    addEnumLabel(one, 'mood', 'high');
    table.addColumn('n', nullable(int4)).insert({ mood: 'high' as 'low', n: 7 });
    expect(theirs.where('mood', '=', 'high').where('n', '=', 7).count()).toBe(1);
    one.dropTable('t');
    expect(codeOf(() => theirs.insert({ mood: 'low' }))).toBe('42P01');
  });

  test('keep a snapshot at its commit through every kind of change', () => {
    const [one, other] = pair({ cacheSize: 0 });
    const table = fill(one, 200, 500);
    one.createSequence('s').next();
    const frozen = other.snapshot();
    const changes = [
      () => one.sequence('s').next(),
      () => table.where('n', '<', 150).delete(),
      () => one.vacuum({ compact: true }),
      () => one.dropTable('t'),
      () => one.checkpoint(),
      () => fill(one, 400, 300),
    ];
    for (const change of changes) {
      change();
      expect(other.tables()).toHaveLength(one.tables().length);
      expect(valuesOf(frozen)).toEqual(numbers(200));
      expect(frozen.check()).toEqual([]);
    }
    expect(frozen.sequence('s').peek()).toBe(2n);
    expect(valuesOf(openChecked({ plugins }, frozen.export()))).toEqual(numbers(200));
    expect(codeOf(() => frozen.table('t').delete(1))).toBe('25006');
    frozen.close();
    expect(codeOf(() => frozen.table('t'))).toBe('08003');
  });

  test.each([20, 2000])(
    "loop over %i rows of one state, skipping only their own session's deletes",
    (rows) => {
      const [one, other] = pair();
      const table = fill(one, rows);
      const queries = [
        table.using(null),
        table.orderBy('n'),
        table.using(null).orderBy('n'),
        table
          .orderBy('n')
          .offset(2)
          .limit(rows - 3),
      ];
      const loops = queries.map((query) => query[Symbol.iterator]());
      const seen = loops.map((loop) => [loop.next().value.n]);
      other.table('t').where('n', '>', 10).delete();
      other
        .table('t')
        .where('n', '<', 5)
        .update(({ n }) => ({ n: Number(n) + 1e6 }));
      table.where('n', '=', 7).delete();
      other.vacuum();
      loops.forEach((loop, at) => seen[at].push(...Array.from(loop, ({ n }) => n)));
      const expected = numbers(rows).filter((n) => n !== 7);
      expect(seen).toEqual([expected, expected, expected, expected.slice(2, -1)]);
    },
  );

  test('repeat their reads, and may write unless another has committed since', () => {
    const [one, other] = pair();
    const table = fill(one, 1);
    const repeatable = { deferred: true, isolation: 'repeatable read' } as const;
    other.begin(repeatable);
    table.insert({ n: 1 });
    expect(valuesOf(other)).toEqual([0, 1]);
    table.insert({ n: 2 });
    expect(valuesOf(other)).toEqual([0, 1]);
    expect(codeOf(() => other.table('t').insert({ n: 3 }))).toBe('40001');
    table.insert({ n: 4 });
    other.rollback();

    other.transaction(() => {
      expect(valuesOf(other)).toEqual([0, 1, 2, 4]);
      one.checkpoint();
      other.table('t').insert({ n: 5 });
    }, repeatable);
    expect(valuesOf(one)).toEqual([0, 1, 2, 4, 5]);
  });

  test("see one commit throughout read(), even if another's comes in the middle", () => {
    const [one, other] = pair();
    const table = fill(one, 1);
    other.read(() => {
      table.insert({ n: 1 });
      expect(valuesOf(other)).toEqual([0]);
    });
    expect(valuesOf(other)).toEqual([0, 1]);
  });

  test('have temporary tables and settings of their own', () => {
    const [one, other] = pair();
    const mood = createEnum(one, 'mood', ['low']);
    [one, other].forEach((db, n) => {
      const columns = { n: int4, mood: nullable(mood), id: column(int4, { identity: 'always' }) };
      db.createTable('mine', columns, { persistence: 'temporary' }).insert({ n });
    });
    expect([one, other].map((db) => db.table('mine').all())).toEqual(
      [0, 1].map((n) => [{ n, mood: null, id: 1 }]),
    );
    expect(one.schema.sequences).toHaveLength(1);
    one.dropTable('mine');
    const { oid } = one.schema.objects[0];
    expect(codeOf(() => one.drop([{ oid }]))).toBe('55006');
    expect(one.check()).toEqual([]);
    other.configure({ enableIndexScan: false });
    expect(one.settings.enableIndexScan).toBe(true);
    other.close();
    one.drop([{ oid }]);
  });

  test('queue for the turn in order, with a limit and a signal', async () => {
    const [one, other] = pair();
    fill(one, 0);
    const add = (db: Database) =>
      db.inTurn(async () => {
        const n = db.table('t').count();
        await new Promise((resolve) => setTimeout(resolve, 2));
        return db.table('t').insert({ n });
      });
    one.begin();
    const controller = new AbortController();
    const aborted = other.inTurn(() => {}, { signal: controller.signal });
    const late = other.inTurn(() => {}, { wait: 5 });
    const waiting = [add(other), add(other)];
    controller.abort();
    await expect(aborted).rejects.toMatchObject({ code: '57014' });
    await expect(late).rejects.toMatchObject({ code: '55P03' });
    expect(await add(one)).toBe(1);
    one.commit();
    expect(await Promise.all(waiting)).toEqual([2, 3]);
    await Promise.all([one, other, one, other].map(add));
    expect(valuesOf(one)).toEqual(numbers(7));
  });

  test('agree with a model of serial commits, in seeded histories', () => {
    for (let seed = 1; seed <= 3; seed++) {
      const random = seeded(seed);
      const below = (limit: number) => Math.floor(random() * limit);
      const users = pair({ cacheSize: 0, sync: false });
      fill(users[0], 400, 100);
      let committed = numbers(400);
      let open: { db: Database; levels: number[][] } | undefined;
      const kept: { expected: number[]; finish(): unknown[] }[] = [];
      for (let step = 0, next = 400; step < 150; step++) {
        const db = users[below(2)];
        const own = open?.db === db ? open.levels : undefined;
        const state = own?.at(-1) ?? committed;
        const choice = below(10);
        if (choice < 4 && (own || !open)) {
          const added = numbers(below(60), (next += 60));
          const lowest = state[below(40)] ?? 0;
          db.transaction(() => {
            db.table('t').where('n', '<', lowest).delete();
            db.table('t').insertMany(added.map((n) => ({ n, pad: 'y'.repeat(below(600)) })));
          });
          const changed = [...state.filter((n) => n >= lowest), ...added];
          if (own) own[own.length - 1] = changed;
          else committed = changed;
        } else if (choice === 4 && (own || !open)) {
          db.begin();
          open = { db, levels: [...(own ?? []), state] };
        } else if (choice < 7 && own) {
          const ended = own.pop()!;
          if (below(2) === 0) db.rollback();
          else if ((db.commit(), own.length > 0)) own[own.length - 1] = ended;
          else committed = ended;
          if (own.length === 0) open = undefined;
        } else if (choice === 7) {
          const frozen = db.snapshot();
          kept.push({ expected: committed, finish: () => [valuesOf(frozen), frozen.close()][0]! });
        } else if (choice === 8) {
          const pin = db.pin();
          kept.push({
            expected: state,
            finish: () => [pin.read(() => valuesOf(db)), pin.release()][0]!,
          });
        } else expect(valuesOf(db), `seed ${seed}, step ${step}`).toEqual(state);
        for (const { expected, finish } of kept.length > 4 ? kept.splice(below(5), 1) : [])
          expect(finish(), `seed ${seed}, step ${step}`).toEqual(expected);
      }
    }
  });
});

test('closing a session rolls it back and frees the turn; closing the first ends them all', async () => {
  const path = temporaryPath();
  const db = open(path, { plugins });
  fill(db, 1);
  const [first, second, frozen] = [db.connect(), db.connect(), db.snapshot()];
  first.begin();
  first.table('t').insert({ n: 1 });
  first.close();
  second.begin();
  second.table('t').insert({ n: 2 });
  const waiting = db.connect().inTurn(() => {});
  db.close();
  await expect(waiting).rejects.toMatchObject({ code: '08003' });
  expect([second, frozen].map((one) => codeOf(() => one.tables()))).toEqual(['08003', '08003']);
  expect(valuesOf(openChecked({ plugins }, path))).toEqual([0]);
});

test('the temporary tables of a session that could not drop them are dropped later', () => {
  const path = temporaryPath();
  const db = openChecked({ plugins }, path);
  const used = (one: Database) => one.statistics().pages - one.statistics().freePages;
  const before = used(db);
  const other = db.connect();
  other.createTable('mine', { n: int4 }, { persistence: 'temporary', unique: ['n'] });
  db.transaction(() => other.close());
  expect(used(openChecked({ plugins }, crashCopy(path)))).toBe(before);
  db.connect().close();
  expect(used(db)).toBe(before);
});

test('a failed transaction refuses writes and its commit, and tells how it ended', () => {
  const db = openChecked({ plugins });
  const table = fill(db, 0);
  const endings: boolean[] = [];
  db.begin();
  db.currentTransaction!.afterEnd((isCommitted) => endings.push(isCommitted));
  table.insert({ n: 1 });
  db.currentTransaction!.fail();
  const refused = [() => table.insert({ n: 2 }), () => db.transaction(() => {}), () => db.commit()];
  expect(refused.map(codeOf)).toEqual(['25P02', '25P02', '25P02']);
  expect([db.transactionDepth, table.count(), endings]).toEqual([0, 0, [false]]);
  expect(codeOf(() => db.transaction(() => table.insert({ n: 3 }), { readOnly: true }))).toBe(
    '25006',
  );
});

test('a write does no work for the rows that abandoned loops have left', () => {
  const db = openChecked({ plugins });
  const table = fill(db, 50_000);
  const loops = numbers(30).map((at) =>
    (at % 2 ? table.using(null) : table.orderBy('n'))[Symbol.iterator](),
  );
  for (const loop of loops) loop.next();
  const before = db.statistics().pagesTouched;
  table.insert({ n: -1 });
  expect(db.statistics().pagesTouched - before).toBeLessThan(30 * 20);
  expect([...loops[0]]).toHaveLength(49_999);
});

test('no commit waits for a whole checkpoint', () => {
  const db = openChecked({ plugins, cacheSize: 32 * 2 ** 20, sync: false }, temporaryPath());
  const table = fill(db, 8000, 2000);
  const random = seeded(1);
  const writtenBy = numbers(2500).map(() => {
    const before = db.statistics().pagesWritten;
    db.transaction(() =>
      numbers(4).forEach(() => table.update(Math.ceil(random() * 8000), { pad: 'y'.repeat(2000) })),
    );
    return db.statistics().pagesWritten - before;
  });
  expect(writtenBy.reduce((sum, pages) => sum + pages)).toBeGreaterThan(2500);
  expect(Math.max(...writtenBy)).toBeLessThan(250);
});
