import { guardHook } from '../../contracts/am/hook-error';
import type { Column } from '../../contracts/api/column';
import type { Expression } from '../../contracts/api/expression';
import type { ColumnChanges } from '../../contracts/api/table';
import { requireFlags, requireKnownKeys, requireOneOf } from '../../base/arguments';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Session } from '../session';
import { compile, compileTest, type Program } from '../../tables/expression/compile';
import { constant, toStoredHex } from '../../tables/expression/constant';
import { columnsOf, mapExpression } from '../../tables/expression/walk';
import { rewriteTable, verifyIndex } from '../maintenance/rebuild';
import { Anchor } from '../../tables/rows/layout';
import {
  liveColumns,
  mapExpressions,
  type ColumnEntry,
  type TableEntry,
} from '../../tables/schema/entries';
import { RowStream } from '../../tables/row-stream';
import { positionOf } from '../../tables/source';
import type { StoredTable } from '../../tables/stored-table';
import { baseOf, type Type } from '../../contracts/types/type';
import { RowRules } from '../write/row-rules';
import { verifyForeignKey, verifyRows } from './constraints';
import { keyEntry } from './indexes';
import { generateName, requireName } from './names';
import { adoptType } from './objects';
import { copyExpression } from './row-filter';
import { createSequence } from './sequences';

const MOST_COLUMNS = 1600;
const IDENTITY_BITS: Readonly<Record<string, bigint | undefined>> = {
  int2: 15n,
  int4: 31n,
  int8: 63n,
};

/** A declaration in full. */
export function asColumn(declared: Type | Column): Column {
  const isColumn = typeof declared === 'object' && declared !== null && 'nullable' in declared;
  return isColumn ? declared : { type: declared, nullable: false };
}

/** The entry of a column that is to follow the `others` of a table. */
export function columnEntry(
  session: Session,
  table: string,
  others: readonly ColumnEntry[],
  name: string,
  declared: Type | Column,
): ColumnEntry {
  requireFreeColumnName(table, others, name);
  if (others.length >= MOST_COLUMNS) {
    throw new CoppiceError(
      SqlState.tooManyColumns,
      `a table takes at most ${MOST_COLUMNS} columns, dropped ones included`,
    );
  }
  const column = asColumn(declared);
  requireKnownKeys(`column "${name}"`, column, [
    'type',
    'nullable',
    'default',
    'defaultExpression',
    'modifier',
    'collation',
    'identity',
  ]);
  requireOneOf('"identity"', column.identity, ['always', 'byDefault']);
  requireFlags(column, 'nullable');
  const { identity } = column;
  if (identity && (column.default ?? column.defaultExpression) !== undefined) {
    throw new CoppiceError(SqlState.syntaxError, `identity column "${name}" takes no default`);
  }
  const type = adoptType(session, column.type);
  return {
    name,
    ...typeFields(session, type, column),
    nullable: column.nullable && !identity,
    identity,
    default: identity
      ? identityDefault(session, table, name, type)
      : defaultOf(session, type, column),
  };
}

export function addColumn(
  session: Session,
  table: StoredTable,
  name: string,
  declared: Type | Column,
): void {
  const { oid, entry } = table;
  const column = columnEntry(session, table.name, entry.columns, name, declared);
  const program = column.default && compileDefault(session, column.default);
  const columns = [...entry.columns, column];
  if (program && !program.isImmutable) {
    rewriteRows(session, session.table(oid), { columns }, (values) => [...values, undefined]);
  } else {
    // The rows stay as they are: one that is too short to hold the column gets this value.
    const added = session.changeTable(oid, { columns });
    const position = added.columns.length - 1;
    const value = new RowRules(added).complete(
      added.columns.map((_, at) => (at < position ? null : undefined)),
    )[position];
    const missing = toStoredHex(added.columns[position].type, value);
    session.changeTable(oid, { columns: [...entry.columns, { ...column, missing }] });
    if (missing !== null) return;
  }
  if (!column.nullable) verifyRows(session, oid);
}

export function alterColumn(
  session: Session,
  oid: number,
  name: string,
  changes: ColumnChanges,
): void {
  requireKnownKeys('the changes to a column', changes, [
    'name',
    'nullable',
    'default',
    'defaultExpression',
    'identity',
    'convert',
  ]);
  requireOneOf('"identity"', changes.identity, ['always', 'byDefault']);
  requireFlags(changes, 'nullable');
  const position = positionOf(session.table(oid), name);
  const change = (fields: Partial<ColumnEntry>): void => {
    session.changeTable(oid, { columns: withColumn(session.table(oid).entry, name, fields) });
  };
  const hasNewDefault = changes.default !== undefined || changes.defaultExpression !== undefined;

  if (changes.convert) convertColumn(session, oid, name, changes.convert, hasNewDefault);
  if (hasNewDefault)
    change({
      default: defaultOf(session, session.table(oid).columns[position].type, changes),
      identity: undefined,
    });
  if (changes.identity !== undefined) {
    const column = session.table(oid).columns[position];
    const isOwned = session.state
      .ownedBy(session.table(oid).name)
      .some(({ ownedBy }) => ownedBy?.column === name);
    if (column.nullable || !isOwned) {
      const message = `column "${name}" must be NOT NULL and own a sequence to be an identity column`;
      throw new CoppiceError(SqlState.notInPrerequisiteState, message);
    }
    change({ identity: changes.identity });
  }
  if (changes.nullable !== undefined) {
    const { constraints } = session.table(oid).entry;
    if (changes.nullable && session.table(oid).columns[position].identity) {
      throw new CoppiceError(SqlState.syntaxError, `column "${name}" is an identity column`);
    }
    if (
      changes.nullable &&
      constraints.some(({ kind, columns }) => kind === 'primaryKey' && columns.includes(name))
    ) {
      throw new CoppiceError(
        SqlState.invalidTableDefinition,
        `column "${name}" is in a primary key`,
      );
    }
    change({ nullable: changes.nullable });
    if (!changes.nullable) verifyRows(session, oid);
  }
  if (changes.name !== undefined)
    renameColumn(session, session.table(oid).entry, name, changes.name);
}

export function withColumn(
  table: TableEntry,
  name: string,
  fields: Partial<ColumnEntry>,
): ColumnEntry[] {
  return table.columns.map((column) =>
    column.name === name && !column.dropped ? { ...column, ...fields } : column,
  );
}

function requireFreeColumnName(table: string, columns: readonly ColumnEntry[], name: string): void {
  requireName('a column', name);
  if (!columns.some((column) => column.name === name && !column.dropped)) return;
  throw new CoppiceError(
    SqlState.duplicateColumn,
    `column "${name}" of table "${table}" already exists`,
    { table, column: name },
  );
}

export function typeFields(
  { state }: Session,
  type: Type,
  { modifier, collation }: Pick<Column, 'modifier' | 'collation'>,
): Pick<ColumnEntry, 'type' | 'width' | 'modifier' | 'collation'> {
  if (modifier && !type.modifier)
    throw new CoppiceError(SqlState.syntaxError, `type ${type.name} takes no modifier`);
  if (collation !== undefined && !baseOf(type).collate) {
    throw new CoppiceError(SqlState.datatypeMismatch, `type ${type.name} takes no collation`);
  }
  state.registry.collation(collation);
  return {
    type: type.name,
    width: type.width ?? 0,
    modifier: modifier && [...(type.modifier?.validate(modifier) ?? [])],
    collation,
  };
}

function compileDefault(session: Session, expression: Expression): Program {
  const { state, settings } = session;
  return compile(expression, {
    registry: state.registry,
    settings,
    columns: [],
    nextval: (name) => session.nextval(name),
  });
}

export function defaultOf(
  session: Session,
  type: Type,
  given: Pick<Column, 'default' | 'defaultExpression'>,
): Expression | undefined {
  const { defaultExpression: expression } = given;
  if (expression) {
    const isOfType = compileDefault(session, expression).type.name === type.name;
    const typed = isOfType ? copyExpression(expression) : castTo(type, copyExpression(expression));
    compileDefault(session, typed);
    return typed;
  }
  if (given.default === undefined || given.default === null) return undefined;
  return constant(type, type.input(given.default, session.settings));
}

function castTo(type: Type, expression: Expression): Expression {
  return { kind: 'cast', type: type.name, arguments: [expression] };
}

function identityDefault(session: Session, table: string, column: string, type: Type): Expression {
  const bits = IDENTITY_BITS[type.name];
  if (typeof bits !== 'bigint') {
    throw new CoppiceError(
      SqlState.invalidParameterValue,
      `identity column "${column}" must be int2, int4 or int8, not ${type.name}`,
    );
  }
  const name = generateName([table, column], 'seq', (candidate) =>
    session.state.isNameTaken(candidate),
  );
  createSequence(session, name, { max: 2n ** bits - 1n, ownedBy: { table, column } });
  const next: Expression = { kind: 'nextval', sequence: name };
  return type.name === 'int8' ? next : castTo(type, next);
}

function renameColumn(session: Session, table: TableEntry, from: string, to: string): void {
  requireFreeColumnName(table.name, table.columns, to);
  const rename = (name: string): string => (name === from ? to : name);
  const renamed = mapExpressions(table, (expression) =>
    mapExpression(expression, (node) =>
      node.kind === 'column' ? { ...node, name: rename(node.name) } : node,
    ),
  );
  const sequences = session.state
    .ownedBy(table.name)
    .filter(({ ownedBy }) => ownedBy?.column === from)
    .map((sequence) => ({ ...sequence, ownedBy: { table: table.name, column: to } }));
  session.changeSchema([
    ...sequences,
    {
      ...renamed,
      columns: withColumn(renamed, from, { name: to }),
      indexes: renamed.indexes.map((index) => ({ ...index, include: index.include.map(rename) })),
      constraints: renamed.constraints.map((one) => ({ ...one, columns: one.columns.map(rename) })),
    },
  ]);
}

function convertColumn(
  session: Session,
  oid: number,
  name: string,
  convert: NonNullable<ColumnChanges['convert']>,
  dropsDefault: boolean,
): void {
  const type = adoptType(session, convert.type);
  const old = session.table(oid);
  const position = positionOf(old, name);
  const oldDefault = dropsDefault ? undefined : old.columns[position].default;
  const fields = {
    ...typeFields(session, type, convert),
    missing: undefined,
    default: defaultOf(session, type, { defaultExpression: oldDefault }),
  };
  const columns = withColumn(old.entry, name, fields);

  // The keys that read the column are declared again, with the new type's default classes.
  const scope = Object.assign(Object.create(old) as StoredTable, {
    columns: liveColumns({ ...old.entry, columns }).map((column) => ({
      ...column,
      type: old.registry.type(column.type),
    })),
  });
  const indexes = old.indexes.map(({ entry, method }) => ({
    ...entry,
    keys: entry.keys.map((key) => {
      if (!columnsOf(key.expression).includes(name)) return key;
      const { expression } = key;
      const fresh = keyEntry(scope, method, { expression });
      const inherited = keyEntry(old, method, { expression, opclass: key.opclass }).collation;
      return fresh.type === key.type
        ? { ...key, collation: key.collation === inherited ? fresh.collation : key.collation }
        : { ...fresh, descending: key.descending, nullsFirst: key.nullsFirst };
    }),
  }));
  const conditions = [
    ...old.entry.constraints.map((one) => one.check),
    ...indexes.map((one) => one.where),
  ];
  for (const condition of conditions) if (condition) compileTest(condition, scope);

  // Storing trusts a value to be of its type, and the text form is what proves that.
  const checked = guardHook(`type "${type.name}"`, 'format', (value: unknown) =>
    value === null ? null : type.parse(type.format(value)),
  );
  const table = rewriteRows(session, old, { columns, indexes }, (values) =>
    values.with(position, checked(convert.value(values) ?? null)),
  );
  for (const index of indexes) verifyIndex(table, index.oid);
  verifyRows(session, oid);
  for (const key of table.entry.constraints)
    if (key.references) verifyForeignKey(session, oid, key);
  for (const [child, key] of session.state.referencesTo(oid))
    verifyForeignKey(session, child.oid, key);
}

/** Stores every row anew, under a changed definition. */
function rewriteRows(
  session: Session,
  old: StoredTable,
  changes: Partial<TableEntry>,
  map: (values: readonly unknown[]) => unknown[],
): StoredTable {
  return rewriteTable(session, old, changes, (table) => {
    const rules = new RowRules(table);
    for (const rows = new RowStream(old); rows.next();) {
      const id = Math.floor(rows.version);
      table.codec.encode(rules.complete(map(rows.values)), table.tree.draft(id));
      table.tree.put(id);
    }
    table.tree.set(Anchor.changes, old.rowCount());
    return old.rowCount();
  });
}
