import type { AccessMethod } from '../../contracts/am/access-method';
import type { IndexDefinition, IndexKey } from '../../contracts/api/definitions';
import type { Expression } from '../../contracts/api/expression';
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
import { compile, type Program } from '../../tables/expression/compile';
import { columnNamed, labelOf } from '../../tables/expression/walk';
import { buildIndex, reindex, verifyIndex, withNewPages } from '../maintenance/rebuild';
import {
  optionNamed,
  parseOptions,
  type OptionDefinitions,
  type OptionInput,
  type OptionValues,
} from '../../contracts/plugin/reloptions';
import { effectiveCollation } from '../../query/terms';
import {
  replacing,
  type ConstraintEntry,
  type IndexEntry,
  type IndexKeyEntry,
} from '../../tables/schema/entries';
import { positionOf } from '../../tables/source';
import type { StoredTable } from '../../tables/stored-table';
import { baseOf } from '../../contracts/types/type';
import { requireFreeName } from './names';
import { copyExpression, filterExpression } from './row-filter';

const MOST_KEYS = 32;

/** Builds an index, and with it the constraint that it enforces, if one is given. */
export function createIndex(
  session: Session,
  tableOid: number,
  name: string,
  definition: IndexDefinition,
  constraint?: Omit<ConstraintEntry, 'index'>,
): number {
  requireKnownKeys('an index', definition, [
    'on',
    'using',
    'opclass',
    'with',
    'unique',
    'where',
    'include',
    'ifNotExists',
    'onDifference',
  ]);
  requireFlags(definition, 'unique', 'ifNotExists');
  const before = session.table(tableOid);
  const declared = indexEntry(before, session.takeOid(), name, definition);
  requireFreeName(session.state, 'an index', name);

  const entry = withNewPages(session, declared);
  const table = session.changeTable(tableOid, {
    indexes: [...before.entry.indexes, entry],
    constraints: [
      ...before.entry.constraints,
      ...(constraint ? [{ ...constraint, index: entry.oid }] : []),
    ],
  });
  if (constraint || entry.unique) requireSearchable(table, entry, constraint?.operators);
  buildIndex(table, entry.oid);
  verifyIndex(table, entry.oid);
  session.transactions.written.add(tableOid);
  return entry.oid;
}

/** Sets and resets the options of an index's method and, if it has one key, of that key's class. */
export function changeIndexOptions(
  session: Session,
  table: StoredTable,
  oid: number,
  set: OptionInput,
  reset: readonly string[],
): void {
  const { entry, method, columns } = table.index(oid);
  const ofClass = columns.length === 1 ? (columns[0].opclass.options ?? {}) : {};
  const given = changedOptions(
    { ...ofClass, ...method.options },
    { ...(columns.length === 1 && entry.keys[0].options), ...entry.options },
    set,
    reset,
  );
  const [options, classOptions] = splitOptions(given, method);
  const keys = columns.length === 1 ? [{ ...entry.keys[0], options: classOptions }] : entry.keys;
  if (isSameData(keys, entry.keys))
    session.changeTable(table.oid, { indexes: replacing(table.entry.indexes, oid, { options }) });
  else reindex(session, table.oid, { ...entry, options, keys });
}

/** Options after some were set and others reset. */
export function changedOptions(
  definitions: OptionDefinitions,
  current: OptionValues,
  set: OptionInput,
  reset: readonly string[],
): OptionValues {
  for (const name of asList(reset)) optionNamed(definitions, name);
  const changes = parseOptions(definitions, set);
  const kept = Object.entries(current).filter(
    ([name]) => !asList(reset).includes(name) && !Object.hasOwn(changes, name),
  );
  return { ...Object.fromEntries(kept), ...changes };
}

export function renameIndex(session: Session, table: StoredTable, oid: number, name: string): void {
  requireFreeName(session.state, 'an index', name);
  const { indexes, constraints } = table.entry;
  const owner = constraints.find(({ index, references }) => index === oid && !references);
  session.changeTable(table.oid, {
    indexes: replacing(indexes, oid, { name }),
    constraints: replacing(constraints, owner?.oid, { name }),
  });
}

export function indexEntry(
  table: StoredTable,
  oid: number,
  name: string,
  definition: IndexDefinition,
): IndexEntry {
  const { unique = false, include = [] } = definition;
  const method = table.registry.method(definition.using);
  const given = asList(definition.on ?? []).map((key) =>
    typeof key === 'string' ? { column: key } : key,
  );
  if (given.length === 0)
    throw invalidArgument('"on"', 'a column or a list of them', definition.on);
  if (given.length > MOST_KEYS) {
    throw new CoppiceError(
      SqlState.tooManyColumns,
      `an index takes at most ${MOST_KEYS} keys, not ${given.length}`,
    );
  }
  if (given.length > 1 && !method.capabilities.multiColumn)
    throw unsupported(method, 'indexes of several columns');
  if (unique && !method.capabilities.unique) throw unsupported(method, 'unique indexes');
  for (const column of include) positionOf(table, column);

  const keys = given.map((key) => keyEntry(table, method, { opclass: definition.opclass, ...key }));
  const [first] = keys;
  const ofClass =
    keys.length === 1
      ? table.registry.operatorClass(method.name, table.registry.type(first.type), first.opclass)
          .options
      : {};
  const [options, classOptions] = splitOptions(
    parseOptions({ ...ofClass, ...method.options }, definition.with ?? {}),
    method,
  );
  keys[0] = { ...first, options: { ...classOptions, ...first.options } };
  const where = definition.where && filterExpression(table, definition.where);
  if (where) immutable(table, where);
  return {
    oid,
    name,
    method: method.name,
    keys,
    include: [...include],
    options,
    unique,
    where,
    firstPage: 0,
  };
}

export function keyEntry(table: StoredTable, method: AccessMethod, key: IndexKey): IndexKeyEntry {
  requireKnownKeys('an index key', key, [
    'column',
    'expression',
    'opclass',
    'with',
    'collation',
    'order',
    'nulls',
  ]);
  requireOneOf('"order"', key.order, ['asc', 'desc']);
  requireOneOf('"nulls"', key.nulls, ['first', 'last']);
  if ((key.order === 'desc' || key.nulls) && !method.capabilities.ordered)
    throw unsupported(method, 'sort orders');

  const expression = key.expression
    ? copyExpression(key.expression)
    : columnNamed(key.column as string);
  const column =
    expression.kind === 'column' ? table.columns[positionOf(table, expression.name)] : undefined;
  const { type } = immutable(table, expression);
  if (key.collation !== undefined && !baseOf(type).collate) {
    throw new CoppiceError(SqlState.datatypeMismatch, `type ${type.name} takes no collation`);
  }
  const opclass = table.registry.operatorClass(method.name, type, key.opclass);
  const descending = key.order === 'desc';
  return {
    expression,
    type: type.name,
    opclass: opclass.name,
    options: parseOptions(opclass.options ?? {}, key.with ?? {}),
    collation: effectiveCollation(table, type, key.collation ?? column?.collation),
    descending,
    nullsFirst: key.nulls ? key.nulls === 'first' : descending,
  };
}

/** The method's options, and the rest. */
function splitOptions(given: OptionValues, { options = {} }: AccessMethod): OptionValues[] {
  return [true, false].map((isOwn) =>
    Object.fromEntries(
      Object.entries(given).filter(([name]) => Object.hasOwn(options, name) === isOwn),
    ),
  );
}

function immutable(table: StoredTable, expression: Expression): Program {
  const program = compile(expression, table);
  if (program.isImmutable) return program;
  const message = `an index cannot hold ${labelOf(expression)}, whose result may change`;
  throw new CoppiceError(SqlState.invalidObjectDefinition, message, {
    hint: 'It may call only immutable functions.',
  });
}

function requireSearchable(
  table: StoredTable,
  entry: IndexEntry,
  operators?: readonly string[],
): void {
  const index = table.index(entry.oid);
  index.columns.forEach(({ type, opclass }, at) => {
    const name = operators?.[at] ?? index.equality(at);
    const operator = table.registry.resolveOperator(name, [type, type])?.definition;
    const written = `operator ${type.name} ${name} ${type.name}`;
    if (!operator) throw new CoppiceError(SqlState.undefinedFunction, `${written} does not exist`);
    if (operators && operator.commutator !== name) {
      throw new CoppiceError(SqlState.wrongObjectType, `${written} is not commutative`, {
        detail:
          'Only an operator that gives the same result both ways round can be used in a constraint.',
      });
    }
    if (!index.canSearch(at, name, type)) {
      throw new CoppiceError(
        SqlState.wrongObjectType,
        `operator class "${opclass.name}" cannot search by ${written}`,
      );
    }
  });
}

function unsupported({ name }: AccessMethod, feature: string): CoppiceError {
  return new CoppiceError(
    SqlState.featureNotSupported,
    `access method "${name}" does not support ${feature}`,
  );
}
