import { open, type Database, type Relation } from '@coppice/core';
import { demand } from '../conformance';
import { FaultyDisk } from '../disk/faulty-disk';
import { PageWatch } from '../laws/method-laws';
import type { Operator, Subject } from '../subject';
import { Answer, INDEX, TABLE } from './answers';
import type { History, Key, Query, Step } from './history';

/** After each step at least this many queries are asked, in rotation. */
const FEWEST_QUERIES = 6;
/** A small commit makes about this many writes and syncs. */
const CALLS_IN_COMMIT = 3;
/** A prime, so that stepping by it visits rows all over the table. */
const STRIDE = 7919;
/** After about a thousand of these, core removes each of the row's entries by its key. */
const UPDATES_OF_A_HOT_ROW = 1300;
const ALWAYS_VACUUMING = { autovacuum_vacuum_threshold: 0, autovacuum_vacuum_scale_factor: 0 };

/** What a check has done. */
export interface CheckReport {
  /** The seed that it used. */
  readonly seed: number;
  /** How many searches of the index were held against a plain array. */
  searches: number;
  /** How many times the power was cut. */
  crashes: number;
  /** How many log records recovery redid after those. */
  recordsRedone: number;
}

/** Plays a history on a simulated disk, beside a plain map of the rows that it should hold. */
export class Replay {
  /** The step under way. */
  position = 0;
  /** The query under way. */
  query: Query | undefined;
  private disk = new FaultyDisk();
  private readonly watch: PageWatch;
  private database: Database;
  private rows = new Map<number, Key>();
  private indexed = false;
  private asked = 0;

  constructor(
    private readonly subject: Subject,
    private readonly report: CheckReport,
    /** Gathers the operators that the index has answered for. */
    private readonly searched: Set<Operator>,
  ) {
    this.watch = new PageWatch(subject.plugins, subject.method.name);
    this.database = open(this.disk, { plugins: this.watch.plugins });
    const columns = subject.columns.map(({ name, declaration }) => [name, declaration] as const);
    this.database.createTable(TABLE, columns);
  }

  /** Throws at the first step after which anything is wrong. */
  play({ steps, queries }: History): void {
    const share = Math.max(FEWEST_QUERIES, Math.ceil((2 * queries.length) / steps.length));
    let scanned = false;
    for (const [position, step] of steps.entries()) {
      this.position = position;
      this.perform(step);
      if (!this.indexed) continue;
      for (let left = Math.min(share, queries.length); left > 0; left--) {
        this.ask(queries[this.asked++ % queries.length], !scanned);
      }
      scanned ||= this.rows.size > 0;
      const problems = this.database.check();
      this.watch.demandAllLogged();
      const detail = (): string => `after "${step.kind}": ${problems.slice(0, 3).join('; ')}`;
      demand(problems.length === 0, 'check() finds nothing wrong', detail);
    }
    this.database.close();
  }

  private get relation(): Relation {
    return this.database.table(TABLE).relation;
  }

  private ask(query: Query, alsoScan: boolean): void {
    this.query = query;
    const answer = Answer.to(this.subject, query, this.rows);
    if (alsoScan) answer?.demandFrom(this.database, null);
    answer?.demandFrom(this.database, INDEX);
    if (answer) {
      this.report.searches++;
      // Only the first test is sure to have met every row.
      const first = query.nullTest ? undefined : (query.tests[0] ?? query.nearest);
      if (first && !this.searched.has(first.operator) && this.hasValueIn(first.column)) {
        this.searched.add(first.operator);
      }
    }
    this.query = undefined;
  }

  private hasValueIn(column: number): boolean {
    return [...this.rows.values()].some((key) => key[column] !== null);
  }

  private perform({ kind, keys = [], seed = 0 }: Step): void {
    const { database } = this;
    switch (kind) {
      case 'create the index':
        if (this.indexed) database.index(INDEX).reindex();
        else database.table(TABLE).createIndex(INDEX, this.subject.definition);
        this.indexed = true;
        return;
      case 'insert':
        return this.insert(keys);
      case 'update rows to':
        return this.update(keys);
      case 'delete a third of the rows':
        return this.delete((at) => at % 3 === 0);
      case 'delete most rows':
        return this.delete((at) => at % 10 !== 9);
      case 'delete all rows':
        return this.delete(() => true);
      case 'vacuum':
        return database.vacuum();
      case 'vacuum in steps from now on':
        return database.table(TABLE).setOptions(ALWAYS_VACUUMING);
      case 'keep updating one row to':
        return this.keepUpdating(keys);
      case 'roll back the writing of':
        return this.rollBack(keys);
      case 'reopen':
        database.close();
        return this.reopen(this.disk);
      case 'lose power after committing':
        this.insert(keys);
        return this.recover(seed);
      case 'lose power while committing':
        return this.crashInCommit(keys, seed);
    }
  }

  private insert(keys: readonly Key[]): void {
    const { relation, rows } = this;
    this.database.transaction(() => {
      for (const key of keys) rows.set(relation.insert([...key]), key);
    });
  }

  private update(keys: readonly Key[]): void {
    const { relation, rows } = this;
    const ids = [...rows.keys()];
    this.database.transaction(() => {
      keys.slice(0, ids.length).forEach((key, at) => {
        const id = ids[(at * STRIDE) % ids.length];
        relation.update(id, [...key]);
        rows.set(id, key);
      });
    });
  }

  private keepUpdating(keys: readonly Key[]): void {
    const { relation, rows } = this;
    const [id] = rows.keys();
    if (id === undefined || keys.length === 0) return;
    this.database.transaction(() => {
      for (let turn = 0; turn < UPDATES_OF_A_HOT_ROW; turn++) {
        relation.update(id, [...keys[turn % keys.length]]);
        rows.set(id, keys[turn % keys.length]);
      }
    });
  }

  private delete(isDoomed: (position: number) => boolean): void {
    const { relation, rows } = this;
    this.database.transaction(() => {
      for (const id of [...rows.keys()].filter((_, at) => isDoomed(at))) {
        relation.delete(id);
        rows.delete(id);
      }
    });
  }

  private rollBack(keys: readonly Key[]): void {
    const before = new Map(this.rows);
    this.database.begin();
    this.insert(keys);
    this.update(keys);
    this.delete((at) => at % 7 === 0);
    this.database.rollback();
    this.rows = before;
  }

  private crashInCommit(keys: readonly Key[], seed: number): void {
    const before = new Map(this.rows);
    let returned = false;
    this.disk.cutPowerAt(1 + (seed % CALLS_IN_COMMIT));
    try {
      this.insert(keys);
      returned = true;
    } catch (error) {
      if (this.disk.powered) throw error;
    }
    this.recover(seed);
    const count = this.database.table(TABLE).using(null).count();
    if (!returned && count === before.size) this.rows = before;
    demand(
      count === this.rows.size,
      'a commit survives a crash whole or not at all',
      () => `${count} rows are left of ${before.size} and ${keys.length} more`,
    );
  }

  private recover(seed: number): void {
    this.reopen(this.disk.afterPowerCut(seed));
    this.report.crashes++;
    this.report.recordsRedone += this.database.statistics().recordsRedone;
  }

  private reopen(disk: FaultyDisk): void {
    this.disk = disk;
    this.database = open(disk, { plugins: this.watch.plugins });
  }
}
