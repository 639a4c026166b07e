import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { int4, nullable, open, text, type Database } from '@coppice/core';
import { geo, point } from '@coppice/types-geo';
import { expect, test } from 'vitest';
import { ascending, crashCopy, seeded, temporaryPath } from '../../../test/support/databases';

const plugins = [btree, gist, spgist, geo];
const columns = { n: nullable(int4), at: nullable(point), note: text };
type Row = { n: number | null; at: { x: number; y: number } | null; note: string };

class Rollback extends Error {}

/** A database and a plain map, put through the same random writes. */
class History {
  private path = temporaryPath();
  private db: Database;
  private model = new Map<number, Row>();
  private highestId = 0;
  private readonly random: () => number;

  constructor(
    seed: number,
    private readonly cacheSize: number,
  ) {
    this.random = seeded(seed);
    this.db = this.open();
    const table = this.db.createTable('t', columns, { with: { autovacuum_vacuum_threshold: 200 } });
    table.createIndex('by_n', { on: 'n' });
    table.createIndex('by_quad', { on: 'at', using: 'spgist' });
    table.createIndex('by_box', { on: ['at', 'n'], using: 'gist', where: [['n', '>', 10]] });
  }

  run(rounds: number): void {
    for (let round = 0; round < rounds; round++) {
      this.act(0);
      const chance = this.random();
      if (chance < 0.15) this.reopen(chance < 0.1);
      else if (chance < 0.18) this.db.vacuum({ compact: true });
      this.compare();
    }
    expect(this.db.check()).toEqual([]);
    this.db.close();
  }

  private get table() {
    return this.db.table('t', columns);
  }

  private open(): Database {
    return open(this.path, { plugins, cacheSize: this.cacheSize, sync: false });
  }

  private reopen(crash: boolean): void {
    this.db.analyze();
    if (crash) this.path = crashCopy(this.path);
    this.db.close();
    this.db = this.open();
    expect(this.db.check()).toEqual([]);
  }

  private below(limit: number): number {
    return Math.floor(this.random() * limit);
  }

  private row(): Row {
    const length = this.random() < 0.02 ? this.below(30_000) : this.below(120);
    return {
      n: this.random() < 0.1 ? null : this.below(50),
      at: this.random() < 0.1 ? null : { x: this.below(100), y: this.below(100) },
      note: String.fromCharCode(97 + this.below(26)).repeat(length),
    };
  }

  private act(depth: number): void {
    const { table, model } = this;
    const ids = [...model.keys()];
    const someIds = () =>
      Array.from({ length: ids.length && this.below(150) }, () => ids[this.below(ids.length)]);
    switch (this.below(depth < 3 ? 10 : 7)) {
      case 0:
      case 1:
        for (let count = this.below(200); count > 0; count--) {
          const row = this.row();
          const id = table.insert(row);
          expect(id).toBeGreaterThan(this.highestId);
          model.set((this.highestId = id), row);
        }
        return;
      case 2:
      case 3:
        for (const id of someIds()) {
          const name = (['n', 'at', 'note'] as const)[this.below(3)];
          const patch = { [name]: this.row()[name] };
          table.update(id, patch);
          model.set(id, { ...model.get(id)!, ...patch });
        }
        return;
      case 4:
        for (const id of someIds()) expect(table.delete(id)).toBe(model.delete(id));
        return;
      case 5: {
        const limit = this.below(30);
        const doomed = ids.filter((id) => (model.get(id)!.n ?? limit) < limit);
        expect(table.where('n', '<', limit).delete()).toBe(doomed.length);
        return doomed.forEach((id) => model.delete(id));
      }
      case 6:
        return this.random() < 0.7 ? table.vacuum() : table.reindex();
      default:
        return this.nest(depth);
    }
  }

  private nest(depth: number): void {
    const before = new Map(this.model);
    try {
      this.db.transaction(() => {
        for (let count = 1 + this.below(4); count > 0; count--) this.act(depth + 1);
        if (this.random() < 0.4) throw new Rollback();
      });
    } catch (error) {
      if (!(error instanceof Rollback)) throw error;
      this.model = before;
    }
  }

  private compare(): void {
    const { table, model } = this;
    const having = (test: (row: Row) => unknown) =>
      ascending([...model].filter(([, row]) => test(row)).map(([id]) => id));
    const stored = table.entries().map(({ id, row }) => [id, row]);
    expect(JSON.stringify(stored) === JSON.stringify([...model].sort(([a], [b]) => a - b))).toBe(
      true,
    );
    expect(table.count()).toBe(model.size);

    const n = 11 + this.below(39);
    const [minX, minY] = [this.below(70), this.below(70)];
    const box = { minX, minY, maxX: minX + 30, maxY: minY + 30 };
    const isInside = ({ at }: Row) =>
      at && at.x >= minX && at.x <= box.maxX && at.y >= minY && at.y <= box.maxY;
    for (const index of [null, 'by_n', 'by_quad', 'by_box']) {
      const query = table.where('at', '<@', box).where('n', '>=', n).using(index);
      expect(ascending(query.ids())).toEqual(having((row) => isInside(row) && row.n! >= n));
    }
    expect(ascending(table.where('n', 'is null').using('by_n').ids())).toEqual(
      having((row) => row.n === null),
    );
    expect(table.where('at', '<@', box).count()).toBe(having(isInside).length);
  }
}

test.each([
  [1, 128 * 1024],
  [2, 128 * 1024],
  [3, 1024 * 1024],
  [4, 64 * 1024 * 1024],
])('history %i gives what a plain map gives, with a cache of %i bytes', (seed, cacheSize) => {
  new History(seed, cacheSize).run(Number(process.env.COPPICE_ROUNDS ?? 40));
});
