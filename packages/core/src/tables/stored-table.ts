import type { Hits } from '../contracts/am/hits';
import type { Scanner } from '../contracts/am/scan';
import type { Expression } from '../contracts/api/expression';
import { constantValue } from './expression/constant';
import type { PluginRegistry } from '../contracts/plugin/plugin-registry';
import type { Registry } from '../contracts/plugin/registry';
import { withDefaults, type OptionValues } from '../contracts/plugin/reloptions';
import { KeptRows } from './rows/kept-rows';
import { Anchor } from './rows/layout';
import { RowCodec, type Field } from './rows/row-codec';
import { RowTree } from './rows/row-tree';
import { keyAt } from './rows/tree-page';
import { VersionMarks } from './rows/version-marks';
import { liveColumns, type ColumnEntry, type TableEntry } from './schema/entries';
import { hasOtherVersions } from './schema/staleness';
import { itemCount, SLOTTED_CAPACITY } from '../storage/slotted-page';
import type { Settings } from '../contracts/types/settings';
import type { Type } from '../contracts/types/type';
import { loadStatistics, type ColumnStatistics, type StoredStatistics } from './column-statistics';
import { OpenIndex } from './open-index';
import type { Source } from './source';
import type { Host } from './host';

/** A column, with its type. */
export type OpenColumn = Omit<ColumnEntry, 'type'> & { readonly type: Type };

/** What `analyze` notes for a table: statistics by {@link StoredTable.statisticsKey}. */
export type TableStatistics = Readonly<Record<string, StoredStatistics | undefined>>;

/** A stored table at work, for one version of its definition. */
export class StoredTable implements Source {
  readonly oid: number;
  readonly name: string;
  readonly settings: Settings;
  readonly columns: readonly OpenColumn[];
  readonly allColumns: Uint8Array;
  readonly options: OptionValues;
  readonly tree: RowTree;
  readonly marks: VersionMarks;
  readonly codec: RowCodec;
  readonly indexes: readonly OpenIndex[];
  private readonly kept: KeptRows | undefined;
  private noted: TableStatistics | undefined = undefined;
  /** How many analyzes there had been when that was read. */
  private notedAt = 0;
  private readonly statistics = new Map<string, ColumnStatistics | undefined>();

  constructor(
    readonly entry: TableEntry,
    readonly registry: PluginRegistry,
    readonly host: Host,
  ) {
    this.oid = entry.oid;
    this.name = entry.name;
    this.settings = host.settings;
    this.columns = liveColumns(entry).map((column) => openColumn(column, registry));
    this.allColumns = new Uint8Array(this.columns.length).fill(1);
    this.options = withDefaults(registry.tableOptions, entry.options);
    const reserve = SLOTTED_CAPACITY * (1 - Number(this.options.fillfactor) / 100);
    this.tree = new RowTree(host.pager, entry.anchor, entry.name, Math.round(reserve));
    this.marks = new VersionMarks(this.tree);
    this.codec = new RowCodec(this.fields(), host.guard);
    this.kept = KeptRows.of(this.tree, this.codec, this.columns, host.keptRoom);
    this.indexes = entry.indexes.map((index) => new OpenIndex(index, this));
  }

  nextval(sequence: string): bigint {
    return this.host.nextval(sequence);
  }

  rowCount(): number {
    return this.tree.get(Anchor.rows);
  }

  idLimit(): number {
    return this.tree.get(Anchor.nextId);
  }

  /** The most entries that an index of it can hold. */
  versionCount(): number {
    return this.rowCount() + this.tree.get(Anchor.deadVersions);
  }

  pageCount(): number {
    return this.tree.pages.count();
  }

  fullScan(): Scanner {
    return new FullScan(this.tree);
  }

  read(id: number, wanted: Uint8Array, values: unknown[]): boolean {
    if (this.kept !== undefined) return this.kept.read(id, wanted, values);
    if (!this.tree.find(id)) return false;
    this.codec.decode(this.tree.reader, wanted, values);
    return true;
  }

  index(oid: number | undefined): OpenIndex {
    return this.indexes.filter((index) => index.entry.oid === oid)[0];
  }

  /** What statistics are noted under. It survives a column's renaming, but not a change of type. */
  statisticsKey(target: Expression, type: Type): string {
    if (target.kind !== 'column') return `${type.name} ${JSON.stringify(target)}`;
    const number = this.entry.columns.findIndex(
      ({ name, dropped }) => name === target.name && !dropped,
    );
    return `${type.name} ${number + 1}`;
  }

  statisticsOf(target: Expression, type: Type): ColumnStatistics | undefined {
    const key = this.statisticsKey(target, type);
    if (!this.statistics.has(key)) {
      // A type's own summary may be of another version.
      if (hasOtherVersions(this.entry, this.registry)) this.noted = {};
      if (!this.noted) this.notedAt = this.tree.get(Anchor.analyses);
      const stored = (this.noted ??= (this.host.noteOf(this.oid) ?? {}) as TableStatistics)[key];
      this.statistics.set(key, stored && loadStatistics(stored, type));
    }
    return this.statistics.get(key);
  }

  /** Forgets the statistics if another session has made new ones, and returns whether it has. */
  forgetOldStatistics(): boolean {
    const isOld = this.noted !== undefined && this.notedAt !== this.tree.get(Anchor.analyses);
    if (isOld) this.forgetStatistics();
    return isOld;
  }

  forgetStatistics(): void {
    this.noted = undefined;
    this.statistics.clear();
  }

  /** Drops all that it remembers of its pages, after a rollback or another's commit. */
  forget(isIntact: boolean): void {
    this.tree.forget();
    this.marks.forget();
    for (const index of this.indexes) index.forget(isIntact);
  }

  private fields(): Field[] {
    let position = -1;
    return this.entry.columns.map(({ dropped, width, missing = null }) => {
      const type = dropped ? undefined : this.columns[++position].type;
      return { type, width, position, missing: () => type && constantValue(type, missing) };
    });
  }
}

/** Every member is spelled out, so that all columns have one shape and writes read them quickly. */
function openColumn(entry: ColumnEntry, registry: Registry): OpenColumn {
  const { name, nullable, modifier, collation, identity, comment, width, missing } = entry;
  const type = registry.type(entry.type);
  return {
    name,
    type,
    nullable,
    default: entry.default,
    modifier,
    collation,
    identity,
    comment,
    width,
    missing,
  };
}

/** Remembers only the next id, so the tree may change between two batches. */
class FullScan implements Scanner {
  private nextId = 0;
  private endId = 0;

  constructor(private readonly tree: RowTree) {}

  start(): void {
    this.nextId = 0;
    this.endId = this.tree.get(Anchor.nextId);
  }

  next(hits: Hits, wanted: number): boolean {
    const { tree, endId } = this;
    while (hits.count < wanted && this.nextId < endId) {
      const { nextId } = this;
      const leaf = tree.leafFor(nextId);
      const count = itemCount(leaf);
      const versions = hits.reserve(count);
      try {
        for (let slot = 0; slot < count; slot++) {
          const version = keyAt(leaf, slot);
          if (version >= nextId && version < endId) versions[hits.count++] = version;
        }
      } catch (cause) {
        throw tree.pages.malformed(leaf.number, cause);
      }
      this.nextId = tree.upper;
    }
    return this.nextId < endId;
  }
}
