import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { Session } from '../engine/session';
import { upgradeTable } from '../engine/maintenance/upgrade';
import type { VirtualTable } from '../contracts/plugin/plugin';
import { ComputedTable } from '../tables/computed-table';
import { RowReader } from '../tables/row-shape';
import type { Source } from '../tables/source';
import type { StoredTable } from '../tables/stored-table';
import { Writer } from '../engine/write/writer';

/** Leads from what a program holds to its table as it is now, through renames and rollbacks. */
export class TableLink {
  private stamp = -1;
  private current: Source | undefined = undefined;
  private currentWriter: Writer | undefined = undefined;
  private reader: RowReader | undefined = undefined;
  private hasIdentity = false;

  /** @param target - The OID of a stored table, or a computed one. */
  constructor(
    readonly session: Session,
    private readonly target: number | VirtualTable,
    /** The name that it had when it was last seen. */
    public name: string,
  ) {}

  /** The table, once the database is known to be usable. */
  source(): Source {
    const { session } = this;
    if (this.stamp !== session.stamp || session.guard.depth !== 0) this.refresh();
    return this.current as Source;
  }

  /** Runs a statement that only reads. It sees the last commit, and that one throughout. */
  read<Result>(work: (source: Source) => Result): Result {
    return this.session.read(() => work(this.source()));
  }

  /** Moves to the last commit, whose schema may be newer. Returns whether that changed anything. */
  catchesUp(): boolean {
    const { session } = this;
    const { stamp } = session;
    session.look();
    return session.stamp !== stamp;
  }

  stored(): StoredTable {
    const source = this.source();
    if (source.oid !== 0) return source as StoredTable;
    const message = `table "${source.name}" is computed by a plugin, and cannot be changed`;
    throw new CoppiceError(SqlState.wrongObjectType, message, { table: source.name });
  }

  /** The stored table at the last commit. */
  latest(): StoredTable {
    this.session.look();
    return this.stored();
  }

  /** @param addsKeys - Whether the write is other than a delete. */
  writer(addsKeys = true): Writer {
    const { oid } = this.stored();
    if (this.currentWriter) return this.currentWriter;
    const isUpToDate = upgradeTable(this.session, oid, addsKeys);
    const writer = Writer.of(this.session, oid) as Writer;
    return isUpToDate ? (this.currentWriter = writer) : writer;
  }

  /** The values that a program's row or patch gives; `undefined` where it has none. */
  valuesOf(row: unknown): unknown[] {
    const table = this.stored();
    const values = (this.reader ??= new RowReader(table)).read(row);
    const given =
      this.hasIdentity &&
      table.columns.find(({ identity }, at) => identity === 'always' && values[at] !== undefined);
    if (!given) return values;
    const message = `column "${given.name}" of table "${table.name}" numbers its rows itself, and takes no value`;
    throw new CoppiceError(SqlState.generatedAlways, message, {
      table: table.name,
      column: given.name,
    });
  }

  private refresh(): void {
    const { session, target } = this;
    session.enter();
    const stored = typeof target === 'number' ? session.findTable(target) : undefined;
    const before = this.current;
    this.current =
      typeof target === 'number'
        ? stored
        : new ComputedTable(target, session.state.registry, session.snapshot, session.database);
    if (!this.current) {
      throw new CoppiceError(SqlState.undefinedTable, `table "${this.name}" no longer exists`, {
        table: this.name,
      });
    }
    this.name = this.current.name;
    this.hasIdentity = stored?.columns.some(({ identity }) => identity === 'always') ?? false;
    this.currentWriter = undefined;
    if (this.current !== before) this.reader = undefined;
    this.stamp = session.stamp;
  }
}
