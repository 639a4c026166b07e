import type { Dependency, SchemaAddress } from '../../contracts/api/schema';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Session } from '../session';
import { freeTable } from '../maintenance/rebuild';
import { dependenciesOf } from '../../tables/schema/dependencies';
import {
  replacing,
  type ColumnEntry,
  type Entry,
  type TableEntry,
} from '../../tables/schema/entries';
import type { SchemaState } from '../../tables/schema/schema-state';
import { withColumn } from './columns';

/** Drops things with what goes along; and with `cascade`, with all that needs them. */
export function drop(session: Session, targets: readonly SchemaAddress[], cascade: boolean): void {
  const { state } = session;
  for (const target of targets) describe(state, target);
  const concerned = concernedBy(state, targets);
  const tables = concerned.filter((entry) => entry.entry === 'table');
  const dependencies = dependenciesOf(state, concerned);
  const doomed = new Doomed(targets);
  refuseLoneIndexes(tables, doomed);
  const threatened = (): Dependency[] =>
    dependencies.filter(
      (one) =>
        doomed.has(one.on) &&
        !doomed.has(one.dependant) &&
        !(one.ofDefault && doomed.losesDefault(one.dependant)),
    );

  for (let next = threatened(); next.length > 0; next = threatened()) {
    const going = next.filter((one) => cascade || one.automatic);
    if (going.length === 0) throw refusal(state, targets, next);
    for (const { dependant, ofDefault } of going)
      (ofDefault ? doomed.defaults : doomed.whole).add(keyOf(dependant));
  }

  const removed = concerned.filter((entry) => doomed.has(entry)).map(({ oid }) => oid);
  const changed = tables.flatMap((table) =>
    doomed.has(table) ? [] : (without(table, doomed) ?? []),
  );
  session.changeSchema(changed, removed);
  for (const table of tables) {
    if (doomed.has(table)) freeTable(session, table);
    else
      for (const index of table.indexes)
        if (doomed.has(index)) session.pager.space.freeAll(index.firstPage);
  }
}

export function setComment(session: Session, target: SchemaAddress, text: string | null): void {
  const { state } = session;
  describe(state, target);
  const { oid, column } = target;
  const comment = text ?? undefined;
  const entry = state.entries.get(oid) ?? (ownerOf(state, oid) as TableEntry);
  let changed: Entry;
  if (entry.entry === 'object') changed = { ...entry, object: { ...entry.object, comment } };
  else if (entry.entry === 'sequence' || (entry.oid === oid && column === undefined))
    changed = { ...entry, comment };
  else if (column !== undefined)
    changed = { ...entry, columns: withColumn(entry, column, { comment }) };
  else {
    const { indexes, constraints } = entry;
    changed = {
      ...entry,
      indexes: replacing(indexes, oid, { comment }),
      constraints: replacing(constraints, oid, { comment }),
    };
  }
  session.changeSchema([changed]);
}

/** The entries that may go or change when these are dropped. */
function concernedBy(state: SchemaState, targets: readonly SchemaAddress[]): Entry[] {
  const own = targets.map(({ oid }) => state.entries.get(oid) ?? (ownerOf(state, oid) as Entry));
  const concerned = new Set(own);
  for (const entry of concerned) {
    // Which objects a table uses shows only when its expressions are compiled.
    if (entry.entry === 'object') return [...state.objects, ...state.sequences, ...state.tables];
    // A table that only refers to what goes loses a constraint or a default, which nothing needs.
    if (entry.entry === 'table' && !own.includes(entry)) continue;
    const parts = entry.entry === 'table' ? [...entry.indexes, ...entry.constraints] : [];
    for (const key of [entry.name, entry.oid, ...parts.map(({ oid }) => oid)])
      for (const user of state.linked(`uses ${key}`)) concerned.add(user);
  }
  return [...concerned];
}

/** What is to go. A table takes its columns along. */
class Doomed {
  readonly whole: Set<string>;
  /** The columns that only lose their defaults. */
  readonly defaults = new Set<string>();

  constructor(targets: readonly SchemaAddress[]) {
    this.whole = new Set(targets.map(keyOf));
  }

  has(address: SchemaAddress): boolean {
    return this.whole.has(keyOf({ oid: address.oid })) || this.whole.has(keyOf(address));
  }

  losesDefault(address: SchemaAddress): boolean {
    return this.defaults.has(keyOf(address));
  }
}

function keyOf({ oid, column }: SchemaAddress): string {
  return column === undefined ? `${oid}` : `${oid} ${column}`;
}

/** A table without its doomed parts, or `undefined` if it has none. */
function without(table: TableEntry, doomed: Doomed): TableEntry | undefined {
  const columns = table.columns.map((column): ColumnEntry => {
    const address = { oid: table.oid, column: column.name };
    if (column.dropped) return column;
    if (doomed.has(address))
      return { name: '', type: '', width: column.width, nullable: true, dropped: true };
    return doomed.losesDefault(address)
      ? { ...column, default: undefined, identity: undefined }
      : column;
  });
  const indexes = table.indexes.filter((index) => !doomed.has(index));
  const constraints = table.constraints.filter((constraint) => !doomed.has(constraint));
  const isSame =
    columns.every((column, at) => column === table.columns[at]) &&
    indexes.length + constraints.length === table.indexes.length + table.constraints.length;
  return isSame ? undefined : { ...table, columns, indexes, constraints };
}

/** The index of a constraint cannot be dropped by itself, even with cascade. */
function refuseLoneIndexes(tables: readonly TableEntry[], doomed: Doomed): void {
  for (const { constraints, name: table } of tables) {
    for (const { oid, index, name, references } of constraints) {
      if (index === undefined || references || !doomed.has({ oid: index }) || doomed.has({ oid }))
        continue;
      throw new CoppiceError(
        SqlState.dependentObjectsExist,
        `cannot drop index "${name}": a constraint of table "${table}" needs it`,
        {
          hint: `Drop the constraint "${name}" instead.`,
        },
      );
    }
  }
}

function refusal(
  state: SchemaState,
  targets: readonly SchemaAddress[],
  dependencies: readonly Dependency[],
): CoppiceError {
  const lines = dependencies.map(
    ({ dependant, on, ofDefault }) =>
      `${ofDefault ? 'the default of ' : ''}${describe(state, dependant)} depends on ${describe(state, on)}`,
  );
  const message = `cannot drop ${targets.map((target) => describe(state, target)).join(', ')} because other objects depend on it`;
  return new CoppiceError(SqlState.dependentObjectsExist, message, {
    detail: lines.join('\n'),
    hint: 'Drop it with cascade to drop them too.',
  });
}

function ownerOf(state: SchemaState, oid: number): TableEntry | undefined {
  return state.linked(`part ${oid}`).at(0) as TableEntry | undefined;
}

/** Something in the schema, in words. Throws if it is not there. */
function describe(state: SchemaState, { oid, column }: SchemaAddress): string {
  const entry = state.entries.get(oid);
  if (entry?.entry === 'object') return `${entry.object.kind} "${entry.object.name}"`;
  if (entry && column === undefined) return `${entry.entry} "${entry.name}"`;
  if (entry?.entry === 'table') {
    const words = `column "${column}" of table "${entry.name}"`;
    if (entry.columns.some((one) => one.name === column && !one.dropped)) return words;
    throw new CoppiceError(SqlState.undefinedColumn, `${words} does not exist`, {
      table: entry.name,
      column,
    });
  }
  const table = ownerOf(state, oid);
  if (!table) throw new CoppiceError(SqlState.undefinedObject, `there is nothing with OID ${oid}`);
  const index = table.indexes.find((one) => one.oid === oid);
  const constraint = table.constraints.find((one) => one.oid === oid);
  return index
    ? `index "${index.name}"`
    : `constraint "${constraint?.name}" of table "${table.name}"`;
}
