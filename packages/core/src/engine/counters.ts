import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { Anchor } from '../tables/rows/layout';
import type { RowTree } from '../tables/rows/row-tree';
import type { Entry, SequenceEntry } from '../tables/schema/entries';
import type { SchemaState } from '../tables/schema/schema-state';
import type { SystemTree } from '../tables/schema/system-tree';

/** The next row id of a table. */
export interface IdCounter {
  next: number;
}

/** What is noted for a sequence. */
interface SequenceNote {
  readonly run: number;
  readonly last: string;
}

/**
 * Row ids, OIDs and sequences, which a rollback does not wind back. They count in memory, and are
 * written with the next commit.
 */
export class Counters {
  /** Whether the pages may be behind the memory. */
  isAhead = false;
  private readonly ids = new Map<number, IdCounter>();
  /** The last number taken in each run of a sequence. */
  private readonly taken = new Map<number, bigint | undefined>();
  /** The runs whose last number the pages may lack, each with the OID of its sequence. */
  private readonly unsaved = new Map<number, number>();
  /** What the open transaction has dropped. */
  private readonly dropped: Entry[] = [];

  constructor(private readonly notes: SystemTree) {}

  idsOf(oid: number, tree: RowTree): IdCounter {
    let counter = this.ids.get(oid);
    if (!counter) this.ids.set(oid, (counter = { next: 0 }));
    // Another process may have taken some.
    counter.next = Math.max(counter.next, tree.get(Anchor.nextId));
    return counter;
  }

  last({ oid, run }: SequenceEntry): bigint | undefined {
    if (!this.taken.has(run.id)) {
      const note = this.notes.get(oid) as SequenceNote | undefined;
      this.taken.set(run.id, note?.run === run.id ? BigInt(note.last) : undefined);
    }
    return this.taken.get(run.id);
  }

  peek(sequence: SequenceEntry): bigint | undefined {
    const { run, increment, min, max } = sequence;
    const last = this.last(sequence);
    const next = last === undefined ? BigInt(run.first) : last + BigInt(increment);
    return next < BigInt(min) || next > BigInt(max) ? undefined : next;
  }

  take(sequence: SequenceEntry): bigint {
    const { name, run } = sequence;
    const next = this.peek(sequence);
    if (next === undefined) {
      throw new CoppiceError(
        SqlState.sequenceExhausted,
        `sequence "${name}" has reached its last value, ${this.last(sequence)}`,
      );
    }
    this.taken.set(run.id, next);
    this.unsaved.set(run.id, sequence.oid);
    return next;
  }

  get hasUnsaved(): boolean {
    return this.isAhead || this.unsaved.size > 0;
  }

  /** @param treeOf - The tree whose ids an OID's counter gives out, if it still exists. */
  save({ entries }: SchemaState, treeOf: (oid: number) => RowTree | undefined): void {
    for (const [oid, { next }] of this.isAhead ? this.ids : []) {
      const tree = treeOf(oid);
      if (!tree) this.ids.delete(oid);
      else if (tree.get(Anchor.nextId) < next) tree.set(Anchor.nextId, next);
    }
    for (const [run, oid] of this.unsaved) {
      const sequence = entries.get(oid);
      if (sequence?.entry === 'sequence' && sequence.run.id === run)
        this.notes.set(oid, { run, last: String(this.taken.get(run)) });
    }
    this.isAhead = false;
    this.unsaved.clear();
  }

  noteDropped(entries: readonly Entry[]): void {
    for (const entry of entries) this.dropped.push(entry);
  }

  /** Call when a transaction has ended, with the entries that there are then. */
  forgetDropped(entries: SchemaState['entries']): void {
    for (const entry of this.dropped.splice(0)) {
      if (entries.has(entry.oid)) continue;
      this.ids.delete(entry.oid);
      if (entry.entry === 'sequence') this.taken.delete(entry.run.id);
    }
  }

  /** Call after another process has committed. */
  forget(): void {
    this.taken.clear();
    this.unsaved.clear();
  }
}
