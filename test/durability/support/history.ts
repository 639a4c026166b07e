import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { int4, open, type Database } from '@coppice/core';
import { Random } from './random';
import type { Workload } from './workloads';

/** A table that a harness makes after a failure, to see that the database still takes commits. */
const MARKER = 'marker';

export function addMarker(db: Database): void {
  db.createTable(MARKER, { n: int4 });
}

export function hasMarker(db: Database): boolean {
  return db.findTable(MARKER) !== undefined;
}

/** A hash of the schema, and of every row and id by a full scan. */
export function digestOf(db: Database): string {
  const { tables, objects, sequences } = db.schema;
  const contents = tables
    .filter(({ name }) => name !== MARKER)
    .map(({ name, columns, indexes }) => [
      name,
      columns.map((column) => `${column.name} ${column.type.name}`),
      indexes.map((index) => index.name),
      db.table(name).using(null).entries(),
    ]);
  return createHash('md5')
    .update(JSON.stringify([contents, objects, sequences.map(({ name }) => name)]))
    .digest('hex');
}

/** A workload under one seed, and what it leaves after each step when it runs in memory. */
export class History {
  /** By the number of steps done. */
  readonly digests: string[];

  constructor(
    readonly workload: Workload,
    readonly seed: number,
  ) {
    const db = open(':memory:', { plugins: workload.options.plugins });
    this.digests = [digestOf(db)];
    for (let step = 0; step < workload.steps.length; step++) {
      this.run(db, step);
      this.digests.push(digestOf(db));
    }
    db.close();
  }

  run(db: Database, step: number): void {
    this.workload.steps[step](db, new Random(this.seed * 1000 + step));
  }

  /** Throws unless a database is sound and has done from `least` to `most` steps. Says how many. */
  verify(db: Database, least: number, most: number): number {
    const done = this.digests.lastIndexOf(digestOf(db), most);
    assert.ok(
      done >= least,
      `expected ${least} to ${most} steps, found ${done < 0 ? 'a mix' : done}`,
    );
    assert.deepEqual(db.check(), []);
    return done;
  }

  /** The steps that must outlive a power cut, once this many have returned. */
  durable(returned: number): number {
    return this.workload.options.sync === false ? 0 : returned;
  }
}

/** Runs `work`, and says in any failure where it happened. */
export function at<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw new Error(`${place}: ${(cause as Error).message}`, { cause });
  }
}
