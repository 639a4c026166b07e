import type {
  CheckConstraint,
  ConstraintOptions,
  Constraints,
  ExclusionConstraint,
  ForeignKey,
  IndexKey,
  UniqueConstraint,
} from '../../contracts/api/definitions';
import {
  asList,
  invalidArgument,
  requireFlags,
  requireKnownKeys,
  requireOneOf,
} from '../../base/arguments';
import { CoppiceError } from '../../base/error';
import { isSameData } from '../../base/same-data';
import { SqlState } from '../../base/sql-state';
import type { Session } from '../session';
import { columnsOf } from '../../tables/expression/walk';
import {
  replacing,
  type ConstraintEntry,
  type IndexEntry,
  type TableEntry,
} from '../../tables/schema/entries';
import { RowStream } from '../../tables/row-stream';
import { positionOf } from '../../tables/source';
import type { StoredTable } from '../../tables/stored-table';
import { baseOf } from '../../contracts/types/type';
import { ForeignKeyRule } from '../write/foreign-key';
import { Writer } from '../write/writer';
import { createIndex, renameIndex } from './indexes';
import { generateName, requireName } from './names';
import { filterExpression } from './row-filter';

export const CONSTRAINT_KINDS = ['primaryKey', 'unique', 'exclude', 'check', 'references'] as const;
const COMMON_OPTIONS = ['name', 'deferrable', 'deferred', 'on'];
const ACTIONS = ['noAction', 'restrict', 'cascade', 'setNull', 'setDefault'];

type Kind = ConstraintEntry['kind'];

export function addConstraints(session: Session, oid: number, constraints: Constraints): void {
  const { primaryKey, unique = [], exclude = [], check = [], references = [] } = constraints;
  for (const one of asList(check)) addCheck(session, session.table(oid), one);
  if (primaryKey !== undefined)
    addKey(session, session.table(oid), 'primaryKey', inFull(primaryKey));
  for (const one of asList(unique)) addKey(session, session.table(oid), 'unique', inFull(one));
  for (const one of asList(exclude)) addExclusion(session, session.table(oid), one);
  for (const one of asList(references)) addForeignKey(session, session.table(oid), one);
}

export function constraintNamed(
  { name: table, constraints }: TableEntry,
  name: string,
): ConstraintEntry {
  const constraint = constraints.find((one) => one.name === name);
  if (constraint) return constraint;
  throw new CoppiceError(
    SqlState.undefinedObject,
    `constraint "${name}" of table "${table}" does not exist`,
    { table, constraint: name },
  );
}

export function renameConstraint(
  session: Session,
  table: StoredTable,
  from: string,
  name: string,
): void {
  const { oid, index, references } = constraintNamed(table.entry, from);
  requireFreeConstraintName(table, name);
  if (index !== undefined && !references) renameIndex(session, table, index, name);
  else
    session.changeTable(table.oid, {
      constraints: replacing(table.entry.constraints, oid, { name }),
    });
}

/** Throws unless every row meets the table's NOT NULL and check constraints, and these foreign keys. */
export function verifyRows(
  session: Session,
  oid: number,
  foreignKeys: readonly number[] = [],
): void {
  const writer = Writer.of(session, oid) as Writer;
  for (const rows = new RowStream(writer.table); rows.next();) {
    writer.rules.validate(rows.values);
    for (const key of foreignKeys) writer.verify(key, Math.floor(rows.version), rows.values);
  }
}

export function inFull(key: UniqueConstraint['on'] | UniqueConstraint): UniqueConstraint {
  return typeof key === 'string' || Array.isArray(key) ? { on: key } : (key as UniqueConstraint);
}

export function operatorsOfKey({ on, withoutOverlaps }: UniqueConstraint): string[] {
  return asList(on).map((_, at, { length }) => (withoutOverlaps && at === length - 1 ? '&&' : '='));
}

function requireFreeConstraintName(table: StoredTable, name: string): void {
  requireName('a constraint', name);
  if (!table.entry.constraints.some((one) => one.name === name)) return;
  throw new CoppiceError(
    SqlState.duplicateObject,
    `constraint "${name}" of table "${table.name}" already exists`,
  );
}

/** What the entries of all constraints have. */
function basics(
  session: Session,
  table: StoredTable,
  kind: Kind,
  options: ConstraintOptions,
  columns: readonly string[],
): ConstraintEntry {
  requireFlags(options, 'deferrable', 'deferred', 'withoutOverlaps');
  for (const column of columns) positionOf(table, column);
  const suffix = {
    primaryKey: 'pkey',
    unique: 'key',
    exclude: 'excl',
    check: 'check',
    references: 'fkey',
  }[kind];
  const isNamedByColumns = kind === 'check' ? columns.length === 1 : kind !== 'primaryKey';
  const isTaken = (name: string): boolean =>
    session.state.isNameTaken(name) || table.entry.constraints.some((one) => one.name === name);
  const name =
    options.name ??
    generateName([table.name, ...(isNamedByColumns ? columns : [])], suffix, isTaken);
  requireFreeConstraintName(table, name);
  const { deferred = false, deferrable = deferred } = options;
  return {
    oid: session.takeOid(),
    name,
    kind,
    columns: [...columns],
    deferrable: deferrable || deferred,
    deferred,
  };
}

function addCheck(session: Session, table: StoredTable, definition: CheckConstraint): void {
  requireKnownKeys('a check', definition, ['name', 'where']);
  const check = filterExpression(table, definition.where);
  const constraint = { ...basics(session, table, 'check', definition, columnsOf(check)), check };
  session.changeTable(table.oid, { constraints: [...table.entry.constraints, constraint] });
  verifyRows(session, table.oid);
}

function addKey(
  session: Session,
  table: StoredTable,
  kind: 'primaryKey' | 'unique',
  definition: UniqueConstraint,
): void {
  requireKnownKeys('a key', definition, [...COMMON_OPTIONS, 'withoutOverlaps', 'using', 'with']);
  const { withoutOverlaps } = definition;
  const on = asList(definition.on);
  if (new Set(on).size < on.length)
    throw new CoppiceError(
      SqlState.duplicateColumn,
      `a key lists a column twice: ${on.join(', ')}`,
    );
  const operators = operatorsOfKey(definition);
  const constraint = {
    ...basics(session, table, kind, definition, on),
    operators,
    withoutOverlaps,
  };

  if (kind === 'primaryKey') {
    if (table.entry.constraints.some((one) => one.kind === kind)) {
      throw new CoppiceError(
        SqlState.invalidTableDefinition,
        `table "${table.name}" already has a primary key`,
      );
    }
    const columns = table.entry.columns.map((one) =>
      on.includes(one.name) ? { ...one, nullable: false } : one,
    );
    if (!isSameData(columns, table.entry.columns))
      verifyRows(session, session.changeTable(table.oid, { columns }).oid);
  }
  const using = definition.using ?? (withoutOverlaps ? methodFor(table, on, operators) : undefined);
  createIndex(
    session,
    table.oid,
    constraint.name,
    { on, using, with: definition.with, unique: !withoutOverlaps },
    constraint,
  );
}

export function exclusionKeys({
  on,
}: ExclusionConstraint): (IndexKey & { readonly operator: string })[] {
  if (typeof on !== 'object' || on === null)
    throw invalidArgument('"on"', 'an operator for each column', on);
  return Array.isArray(on)
    ? on
    : Object.entries(on).map(([column, operator]) => ({ column, operator: operator as string }));
}

export function columnsOfKeys(keys: readonly IndexKey[]): string[] {
  return keys.flatMap(({ column, expression }) =>
    expression ? columnsOf(expression) : (column as string),
  );
}

function addExclusion(session: Session, table: StoredTable, definition: ExclusionConstraint): void {
  requireKnownKeys('an exclusion constraint', definition, [
    ...COMMON_OPTIONS,
    'using',
    'where',
    'with',
  ]);
  const keys = exclusionKeys(definition);
  const operators = keys.map((key) => key.operator);
  const constraint = {
    ...basics(session, table, 'exclude', definition, columnsOfKeys(keys)),
    operators,
  };
  const on = keys.map((key) => ({ ...key, operator: undefined }));
  const isPlain = keys.every((key) => key.column !== undefined);
  const using =
    definition.using ?? (isPlain ? methodFor(table, constraint.columns, operators) : undefined);
  createIndex(
    session,
    table.oid,
    constraint.name,
    { on, using, where: definition.where, with: definition.with },
    constraint,
  );
}

/** The name of a loaded method whose default classes search these columns by these operators. */
function methodFor(
  table: StoredTable,
  columns: readonly string[],
  operators: readonly string[],
): string {
  const registry = table.registry;
  const types = columns.map((name) => table.columns[positionOf(table, name)].type);
  const serves = (method: string): boolean =>
    types.every((type, at) => {
      try {
        const listed = registry.operatorClass(method, type).operators;
        return listed.some((one) => (typeof one === 'string' ? one : one.name) === operators[at]);
      } catch {
        return false;
      }
    });
  const [method] = registry.methods
    .filter(
      ({ name, capabilities }) =>
        (columns.length === 1 || capabilities.multiColumn) && serves(name),
    )
    .sort(
      (a, b) =>
        Number(b.default ?? false) - Number(a.default ?? false) ||
        Number(a.yields ?? false) - Number(b.yields ?? false) ||
        (a.name < b.name ? -1 : 1),
    );
  if (method) return method.name;
  const wanted = types.map((type, at) => `${type.name} by ${operators[at]}`).join(' and ');
  throw new CoppiceError(SqlState.undefinedObject, `no loaded access method searches ${wanted}`, {
    hint: 'Pass the plugin of one that does to open().',
  });
}

function addForeignKey(session: Session, table: StoredTable, definition: ForeignKey): void {
  requireKnownKeys('a foreign key', definition, [
    ...COMMON_OPTIONS,
    'table',
    'columns',
    'onDelete',
    'onUpdate',
  ]);
  const { onDelete = 'noAction', onUpdate = 'noAction' } = definition;
  for (const action of [onDelete, onUpdate]) requireOneOf('a referential action', action, ACTIONS);
  const parent = session.table(session.state.table(definition.table).oid);
  const own = basics(session, table, 'references', definition, asList(definition.on));
  const targets =
    definition.columns ??
    parent.entry.constraints.find((one) => one.kind === 'primaryKey')?.columns;
  if (!targets)
    throw new CoppiceError(
      SqlState.undefinedObject,
      `table "${parent.name}" has no primary key to refer to`,
    );
  for (const name of targets) positionOf(parent, name);
  const [index, keys] = uniqueIndexOn(parent.entry, targets);
  if (targets.length !== own.columns.length) {
    throw new CoppiceError(
      SqlState.invalidForeignKey,
      `foreign key "${own.name}" has ${own.columns.length} columns, but refers to ${targets.length}`,
    );
  }
  requireLasting(table.entry, parent.entry);

  const constraint = {
    ...own,
    index: index.oid,
    references: { table: parent.oid, keys, onDelete, onUpdate },
  };
  session.changeTable(table.oid, { constraints: [...table.entry.constraints, constraint] });
  verifyForeignKey(session, table.oid, constraint);
}

/** Throws unless the columns of a foreign key can be compared, and every row meets it. */
export function verifyForeignKey(session: Session, oid: number, constraint: ConstraintEntry): void {
  const { child, parent } = new ForeignKeyRule(session, session.table(oid), constraint);
  child.positions.forEach((position, at) => {
    const [own, target] = [
      child.table.columns[position],
      parent.table.columns[parent.positions[at]],
    ];
    const [from, to] = [baseOf(own.type), baseOf(target.type)];
    if (from.name === to.name || (from.category === to.category && 'NS'.includes(from.category)))
      return;
    const message = `column "${own.name}" of type ${from.name} cannot refer to "${target.name}" of type ${to.name}`;
    throw new CoppiceError(SqlState.datatypeMismatch, message);
  });
  verifyRows(session, oid, [constraint.oid]);
}

/** A table may not refer to rows that can vanish before its own. */
export function requireLasting(child: TableEntry, parent: TableEntry): void {
  if (
    child.persistence === parent.persistence ||
    (child.persistence === 'unlogged' && parent.persistence === 'permanent')
  )
    return;
  const message = `${child.persistence} table "${child.name}" cannot refer to ${parent.persistence} table "${parent.name}"`;
  throw new CoppiceError(SqlState.invalidTableDefinition, message);
}

/** The unique index of exactly these columns, and the place of each among its keys. */
export function uniqueIndexOn(
  table: TableEntry,
  columns: readonly string[],
  code: string = SqlState.invalidForeignKey,
): [IndexEntry, number[]] {
  for (const index of table.indexes) {
    const names = index.keys.map(({ expression }) =>
      expression.kind === 'column' ? expression.name : undefined,
    );
    const isDeferrable = table.constraints.some(
      (one) => one.index === index.oid && !one.references && one.deferrable,
    );
    if (!index.unique || index.where || isDeferrable || names.length !== columns.length) continue;
    if (names.every((name) => columns.includes(name as string)))
      return [index, columns.map((name) => names.indexOf(name))];
  }
  throw new CoppiceError(
    code,
    `table "${table.name}" has no unique key on (${columns.join(', ')})`,
    { table: table.name },
  );
}
