import type { Engine } from '../engine';
import { Anchor } from '../../tables/rows/layout';
import type { StoredTable } from '../../tables/stored-table';
import { analyzeTable } from './analyze';
import { vacuumTable } from './vacuum';

/** How many writes a failed upkeep waits before it tries again. */
const WRITES_AFTER_FAILURE = 10_000;

/** A vacuum reads every index entry. This many encounters with dead ones, for each, pay for it. */
const ENCOUNTERS_PER_ENTRY = 4;

/** Vacuums and analyzes an indexed table by itself, as its options say. */
export class Upkeep {
  /** How many more writes cannot make anything due. */
  private quietWrites = 0;

  constructor(
    private readonly engine: Engine,
    private readonly table: StoredTable,
  ) {}

  /** Call after each write. */
  isDue(): boolean {
    if (--this.quietWrites > 0) return false;
    const margin = Math.min(this.margin('vacuum'), this.margin('analyze'));
    // Deletes move the count and its limit towards each other. Once due, ask again only now and then.
    this.quietWrites = margin < 0 ? 64 : Math.min(1024, margin / 4);
    return margin < 0;
  }

  /** Does what is due. The write that called for it has succeeded, so a failure here is not its. */
  run(): void {
    const { engine, table } = this;
    this.quietWrites = 0;
    try {
      engine.transactions.transaction(() => {
        engine.cursors.beforeWrite(table.oid);
        if (this.margin('vacuum') < 0) vacuumTable(table);
        if (this.margin('analyze') < 0) analyzeTable(engine, table);
      }, false);
    } catch {
      // An explicit vacuum() or analyze() meets the same error, and reports it.
      this.quietWrites = WRITES_AFTER_FAILURE;
    }
  }

  private margin(task: 'vacuum' | 'analyze'): number {
    const { options, indexes, tree } = this.table;
    if (!options.autovacuum_enabled || indexes.length === 0) return Infinity;
    const threshold = Number(options[`autovacuum_${task}_threshold`]);
    const scale = Number(options[`autovacuum_${task}_scale_factor`]);
    const count = tree.get(task === 'vacuum' ? Anchor.deadVersions : Anchor.changes);
    const isUrgent = task === 'vacuum' && this.hasWastedAVacuum();
    return threshold + (isUrgent ? 0 : scale * tree.get(Anchor.rows)) - count;
  }

  /** Dead entries may pile up just where searches look, as at the head of a queue. */
  private hasWastedAVacuum(): boolean {
    const { table } = this;
    const entries = table.versionCount() * table.indexes.length;
    return table.marks.deadEncounters > entries * ENCOUNTERS_PER_ENTRY;
  }
}
