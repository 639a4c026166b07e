import { ByteReader, ByteWriter, CoppiceError, SqlState } from '@coppice/core';
import { itemCount, itemOffset, type IndexContext, type Page } from '@coppice/core/am';
import { Field, KeyColumn } from './key-column';
import { FIELDS, MAX_ENTRY_SIZE } from './layout';
import type { BtreeClass } from './opclass';

/** A place in the order of entries: the leading fields of a key, and a version to settle ties. */
export class Probe {
  /** How many of the fields count. */
  count = 0;
  /** An infinity puts it before or after every entry that starts with these fields. */
  version = -Infinity;

  constructor(readonly fields: Field[]) {}
}

/** An open index: its columns, and how its entries are written, read and found on a page. */
export class Tree {
  readonly columns: readonly KeyColumn[];
  /** The entry that `encode` made last. */
  readonly entry = new ByteWriter();
  /** The place of that entry. */
  readonly probe: Probe;
  private readonly reader = new ByteReader();
  private readonly stored = new Field();

  constructor(readonly context: IndexContext<BtreeClass>) {
    this.columns = context.columns.map((column) => new KeyColumn(column));
    this.probe = new Probe(this.columns.map(() => new Field()));
    this.probe.count = this.columns.length;
  }

  /** The root, which never moves from the index's first page. */
  root(): Page {
    return this.context.pages.read(this.context.firstPage);
  }

  /** Fills `entry` and `probe` from a key. */
  encode(key: readonly unknown[], version: number): void {
    const { columns, entry, probe } = this;
    entry.length = 0;
    entry.f64(version);
    probe.version = version;
    for (let at = 0; at < columns.length; at++) columns[at].write(key[at], entry, probe.fields[at]);
    if (entry.length > MAX_ENTRY_SIZE) throw oversize(this.context.name, entry.length);
  }

  /** Points `probe` at a stored entry. It is valid until the reader moves to another buffer. */
  load(from: ByteReader): Probe {
    const { probe } = this;
    probe.version = from.f64();
    for (let at = 0; at < probe.count; at++) probe.fields[at].read(from);
    return probe;
  }

  /** A reader at the first field of an item. There is one for the whole tree. */
  fieldsAt(page: Page, slot: number): ByteReader {
    return this.reader.seek(page, itemOffset(page, slot) + FIELDS);
  }

  /** The values of an item's key. */
  keyAt(page: Page, slot: number): unknown[] {
    const from = this.fieldsAt(page, slot);
    return this.columns.map((column) => column.valueOf(this.stored.read(from)));
  }

  /** Orders the entry under a reader against a probe. */
  compare(from: ByteReader, probe: Probe): number {
    const { columns, stored } = this;
    const version = from.f64();
    for (let at = 0; at < probe.count; at++) {
      const order = columns[at].compare(stored.read(from), probe.fields[at]);
      if (order !== 0) return order;
    }
    return version < probe.version ? -1 : +(version > probe.version);
  }

  /** Orders an item against a probe. */
  compareAt(page: Page, slot: number, probe: Probe): number {
    return this.compare(this.reader.seek(page, itemOffset(page, slot)), probe);
  }

  /** The first slot from `low` up to `high` whose item comes after a probe, or else `high`. */
  search(page: Page, probe: Probe, low = 0, high = itemCount(page)): number {
    if (probe.count === 0) return probe.version < 0 ? low : high;
    const { view } = page;
    const wanted = probe.fields[0].ordinal;
    while (low < high) {
      const middle = (low + high) >>> 1;
      // The first ordinal settles most steps. A tie, or the NaN of a NULL, takes a closer look.
      const ordinal = view.getFloat64(itemOffset(page, middle) + FIELDS, true);
      if (ordinal < wanted) low = middle + 1;
      else if (ordinal > wanted || this.compareAt(page, middle, probe) > 0) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

function oversize(index: string, size: number): CoppiceError {
  const message = `index row size ${size} exceeds the maximum of ${MAX_ENTRY_SIZE} for index "${index}"`;
  return new CoppiceError(SqlState.limitExceeded, message, {
    index,
    detail: 'A B-tree key must fit in a third of a page.',
    hint: 'Index a hash or a prefix of the value, or use an SP-GiST index for long text.',
  });
}
