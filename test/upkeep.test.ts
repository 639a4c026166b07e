// Vacuum and analyze in steps. Stalls are measured in pages touched, and safety by `check()`, which
// finds any dead entry that has come back to life.
import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { FaultyDisk } from '@coppice/testkit';
import { geo, point } from '@coppice/types-geo';
import { afterEach, describe, expect, test, vi } from 'vitest';
// From the source, even where the built packages are tested, as faults are planted in its classes.
import { float8, nullable, open, text, type Plugin } from '../packages/core/src/node';
import { Anchor } from '../packages/core/src/tables/rows/layout';
import { RowTree } from '../packages/core/src/tables/rows/row-tree';
import { VersionMarks } from '../packages/core/src/tables/rows/version-marks';
import { openChecked, seeded } from './support/databases';

afterEach(() => vi.restoreAllMocks());

const METHODS = { btree, gist, spgist };

/** A method's plugin with some other hooks. */
function altered(using: string, change: (sound) => object): Plugin {
  const [sound] = METHODS[using].methods;
  return { ...METHODS[using], methods: [{ ...sound, ...change(sound) }] };
}

function touchedBy(db, work: () => unknown): number {
  const before = db.statistics().pagesTouched;
  work();
  return db.statistics().pagesTouched - before;
}

describe.each(Object.keys(METHODS))('a table with a large %s index', (using) => {
  const ROWS = 60_000;
  const random = seeded(1);
  const row = () => ({ key: using === 'btree' ? random() : { x: random(), y: random() } });
  const options = { autovacuum_vacuum_threshold: 2000, autovacuum_vacuum_scale_factor: 0 };

  function fill(db) {
    const table = db.createTable(
      't',
      { key: using === 'btree' ? float8 : point },
      { with: options },
    );
    table.insertMany(Array.from({ length: ROWS }, row));
    table.createIndex('i', { on: 'key', using });
    return table;
  }

  test('has no write that touches a fifth as many pages as a whole vacuum', () => {
    const db = openChecked({ plugins: [METHODS[using], geo] });
    const table = fill(db);
    let [worst, mostDead] = [0, 0];
    const write = (work) => {
      worst = Math.max(worst, touchedBy(db, work));
      mostDead = Math.max(mostDead, table.size().deadVersions);
    };
    db.transaction(() => {
      for (let moves = 0; moves < 5000; moves++)
        write(() => table.update(1 + Math.floor(random() * ROWS), row()));
    });
    expect(mostDead).toBeLessThan(2000 * 1.5);
    expect(worst).toBeLessThan(touchedBy(db, () => table.vacuum()) / 5);

    // Nor does a row that moves more often than it has generations, with no pass to help it.
    table.setOptions({ autovacuum_enabled: false });
    worst = 0;
    db.transaction(() => {
      for (let moves = 0; moves < 2500; moves++) write(() => table.update(7, row()));
    });
    expect(worst).toBeLessThan(200);
    expect(table.size().deadVersions).toBeLessThan(1100);
  });
});

test('passes end for a program that opens the file, writes a little, rolls back and closes', () => {
  const [disk, random] = [new FaultyDisk(), seeded(2)];
  const row = () => ({ key: { x: random(), y: random() } });
  const options = { autovacuum_vacuum_threshold: 400, autovacuum_vacuum_scale_factor: 0 };
  let steps = 0;
  const counting = altered('gist', (sound) => ({
    vacuum: () => expect.unreachable(),
    vacuumStep: (index, step) => (steps++, sound.vacuumStep(index, step)),
  }));
  let db = open(disk, { plugins: [counting, geo] });
  db.createTable('t', { key: point }, { with: options }).insertMany(
    Array.from({ length: 30_000 }, row),
  );
  db.table('t').createIndex('i', { on: 'key', using: 'gist' });
  const dead: number[] = [];
  for (let visit = 0; visit < 60; visit++) {
    const table = db.table('t');
    db.transaction(() => {
      for (let at = 1; at <= 10; at++) table.update(visit * 10 + at, row());
    });
    db.begin();
    table.insert(row());
    db.rollback();
    dead.push(table.size().deadVersions);
    db.close();
    db = open(disk, { plugins: [counting, geo] });
  }
  expect(steps).toBeGreaterThan(4);
  expect([Math.max(...dead) < 600, dead.at(-1), db.check()]).toEqual([true, 600 - 401, []]);
});

test('sessions that take turns share one pass', () => {
  const db = openChecked({ plugins: [gist, geo] });
  const random = seeded(3);
  const row = () => ({ key: { x: random(), y: random() } });
  const options = { autovacuum_vacuum_threshold: 400, autovacuum_vacuum_scale_factor: 0 };
  db.createTable('t', { key: point }, { with: options }).insertMany(
    Array.from({ length: 20_000 }, row),
  );
  db.table('t').createIndex('i', { on: 'key', using: 'gist' });
  const tables = [db, db.connect()].map((session) => session.table('t'));
  for (let id = 1; id <= 600; id++) tables[id % 2].update(id, row());
  const everywhere = { minX: 0, minY: 0, maxX: 1, maxY: 1 };
  for (const table of tables) {
    expect(table.size().deadVersions).toBe(600 - 401);
    expect(table.using('i').where('key', '<@', everywhere).count()).toBe(20_000);
  }
});

test('a method without the hooks is vacuumed whole, beside one that takes steps', () => {
  const plain = altered('btree', () => ({ vacuumStep: undefined, remove: undefined }));
  const table = openChecked({ plugins: [plain, gist] }).createTable('t', { n: float8 });
  table.insertMany(Array.from({ length: 12_000 }, (_, n) => ({ n })));
  for (const using of ['gist', 'btree']) table.createIndex(using, { on: 'n', using });
  for (let id = 1; id <= 4000; id++) table.delete(id);
  expect(table.size().deadVersions).toBeLessThan(2000);
  for (let n = 0; n < 2500; n++) table.update(5000, { n: -n });
  expect(table.using('btree').where('n', '<=', 0).ids()).toEqual([5000]);
});

test('analyze samples a table over several writes, and ends for programs that write few rows', () => {
  const disk = new FaultyDisk();
  const options = { autovacuum_analyze_threshold: 100, autovacuum_analyze_scale_factor: 0 };
  let db = open(disk, { plugins: [btree] });
  let table = db.createTable('t', { n: float8 }, { with: options });
  table.insertMany(Array.from({ length: 20_000 }, (_, n) => ({ n })));
  table.createIndex('i', { on: 'n' });
  const sampled = vi.spyOn(RowTree.prototype, 'open');
  const set = vi.spyOn(RowTree.prototype, 'set');
  const analyses = () => set.mock.calls.filter(([field]) => field === Anchor.analyses).length;

  let most = 0;
  for (let n = 0; n < 700; n++) {
    sampled.mockClear();
    table.insert({ n });
    most = Math.max(most, sampled.mock.calls.length);
  }
  expect([most > 0 && most < 600, analyses()]).toEqual([true, 1]);

  for (let visit = 0; visit < 14; visit++) {
    db.close();
    table = (db = open(disk, { plugins: [btree] })).table('t');
    db.transaction(() => Array.from({ length: 50 }, (_, n) => table.insert({ n })));
  }
  expect(analyses()).toBe(2);
});

describe('a pass of the shortest steps, among writes that reshape the tree', () => {
  const word = (random, letters: number) =>
    Array.from({ length: letters }, () => 'abc'[Math.floor(random() * 3)]).join('');

  /** Keys for rows that are there at first, and for those that come during the pass. */
  const TREES = {
    'B-tree': { using: 'btree', type: text, key: (random) => word(random, 12).padEnd(900) },
    'GiST of points': {
      using: 'gist',
      type: point,
      key: (random) => ({ x: random(), y: random() }),
    },
    'GiST of texts': {
      using: 'gist',
      type: text,
      key: (random) => word(random, 12).padEnd(random() * 1500),
    },
    'quad-tree of rising points': {
      using: 'spgist',
      type: point,
      key: (random, n) => ({ x: n, y: n + random() }),
    },
    'radix tree': {
      using: 'spgist',
      type: text,
      key: (random, n) =>
        'a'.repeat(Math.min(60, Math.max(0, 90 - n / 50))) + 'b' + word(random, 9),
    },
    'SP-GiST of NULLs': { using: 'spgist', type: point, key: () => null },
  };

  function markWithOldParity() {
    vi.spyOn(VersionMarks.prototype, 'markDeleted').mockImplementation(function (id) {
      this.setMark(id, 0xffff - this.tree.get(Anchor.parity));
    });
  }

  /** Returns what `check()` finds once two passes have ended. */
  function play(name: string, seed: number, fault?: 'bookmark' | 'earlier release'): string[] {
    const { using, type, key } = TREES[name];
    const random = seeded(seed);
    let mayStep = false;
    let keepsBookmark = fault !== 'bookmark';
    let passes = 0;
    const seen: number[] = [];
    const plugin = altered(using, (sound) => ({
      open: ({ bookmark, ...context }) =>
        sound.open({
          ...context,
          bookmark: { get: bookmark.get, set: (bytes) => keepsBookmark && bookmark.set(bytes) },
        }),
      vacuumStep(index, step) {
        if (!mayStep) return false;
        mayStep = false;
        let asked = 0;
        const isDead = (version) => (seen.push(Math.floor(version)), step.isDead(version));
        const isDone = sound.vacuumStep(index, { ...step, isDead, isSpent: () => asked++ > 1 });
        passes += +isDone;
        return isDone;
      },
    }));
    const db = open(':memory:', { plugins: [plugin, geo] });
    const options = { autovacuum_vacuum_threshold: 0, autovacuum_vacuum_scale_factor: 0 };
    const table = db.createTable('t', { key: nullable(type) }, { with: options });
    let n = 0;
    const row = () => ({ key: key(random, n++) });
    // Copies of what the pass has just seen make the tree split right at the bookmark.
    const nearby = () => table.get(seen.at(-1 - Math.floor(random() * 100)) ?? 1) ?? row();
    const anyId = () => 1 + Math.floor(random() * n);
    table.insertMany(Array.from({ length: 1500 }, row));
    table.createIndex('i', { on: 'key', using });
    db.begin();
    for (let id = 1; id <= 1500; id += 3) table.delete(id);

    for (let round = 0; passes < 2; round++) {
      expect(round).toBeLessThan(3000);
      const isForeign = fault === 'earlier release' && round < 50 && round % 10 === 9;
      if (isForeign) writeAsReleased();
      const isUndone = !isForeign && random() < 0.1;
      const before = passes;
      db.begin();
      mayStep = !isForeign;
      for (let left = round < 100 ? 30 : 1; left > 0; left--)
        table.insert(random() < 0.5 ? row() : nearby());
      table.update(anyId(), row());
      table.delete(isForeign ? (seen.findLast((id) => table.get(id)) as number) : anyId());
      if (isUndone) passes = before;
      if (isUndone) db.rollback();
      else db.commit();
      if (isForeign) writeAsToday();
      if (round === 110 && seed % 2 === 0) db.index('i').reindex();
    }
    const problems = db.check();
    db.close();
    return problems;

    /** The first release keeps nothing of a pass up to date. */
    function writeAsReleased() {
      table.setOptions({ autovacuum_enabled: false });
      const { set } = RowTree.prototype;
      vi.spyOn(RowTree.prototype, 'set').mockImplementation(function (field, value) {
        if (field < Anchor.analyses) set.call(this, field, value);
      });
      markWithOldParity();
      keepsBookmark = false;
    }

    function writeAsToday() {
      vi.restoreAllMocks();
      keepsBookmark = true;
      table.setOptions({ autovacuum_enabled: true });
    }
  }

  test.each(Object.keys(TREES))('leaves no dead entry unhidden in a %s', (name) => {
    for (const seed of [1, 2]) expect(play(name, seed)).toEqual([]);
  });

  const COMES_BACK = /stray entry|is not the row's/;
  const FRAGILE = ['GiST of points', 'quad-tree of rising points', 'radix tree'];

  test.each(FRAGILE)('is caught out in a %s whose inserts leave the bookmark alone', (name) => {
    expect(play(name, 1, 'bookmark')[0]).toMatch(COMES_BACK);
  });

  test('starts again after the first release has written', () => {
    expect(play('GiST of points', 1, 'earlier release')).toEqual([]);
  });

  test('is caught out if new marks have the parity of old ones', () => {
    markWithOldParity();
    expect(play('GiST of points', 1)[0]).toMatch(COMES_BACK);
  });
});
