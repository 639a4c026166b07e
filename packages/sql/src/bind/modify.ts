// INSERT, UPDATE and DELETE.
import type { IndexInfo, TableInfo } from '@coppice/core';
import type {
  DeleteStmt,
  InferClause,
  InsertStmt,
  Node,
  OnConflictClause,
  RangeVar,
  ResTarget,
  ReturningClause,
  UpdateStmt,
} from 'libpg-query';
import { refuse, sqlError, unsupported } from '../errors';
import { as, each } from '../parse/nodes';
import { unknown } from '../types/pseudo-types';
import {
  assignTo,
  bindSetList,
  checkNotGenerated,
  columnIndex,
  defaultOf,
  findRepeated,
} from './assignments';
import { settle } from './coerce';
import { columnsOf, conjunctsOf, constantOf } from './expressions';
import { bindFrom, bindTable, outputsOf, visibleRow } from './from';
import { bindRows, bindWith, reshape } from './query';
import { Scope, type Visible } from './scope';
import { bindCondition, columnsFor } from './select';
import { isSameStored, toStored } from './stored';
import { bindExpanding, bindTargets } from './targets';
import type { Expr, Modify, OnConflict, Query, TableItem } from './tree';

/** Stands for DEFAULT in a VALUES list. */
const DEFAULT = constantOf(unknown, undefined);

interface Target {
  readonly scope: Scope;
  readonly item: TableItem;
  readonly visible: readonly Visible[];
  /** The columns of the row that is there. */
  readonly old: readonly Expr[];
}

function bindTarget(parent: Scope, node: InsertStmt | UpdateStmt | DeleteStmt): Target {
  const scope = new Scope(parent.context, parent);
  bindWith(scope, node.withClause);
  const { item, visible } = bindTable(scope, node.relation as RangeVar, scope.context.newSlot());
  if (item.table.persistence === 'virtual')
    throw unsupported(`writing to ${item.table.name}`, node.relation?.location);
  const old = columnsOf(item.slot, outputsOf(item.table)).map((column) => scope.use(column));
  return { scope, item, visible, old };
}

/** Adds RETURNING, which sees the row as written, and as `old` and `new` both its versions. */
function finish(
  { scope, item }: Target,
  clause: ReturningClause | undefined,
  parts: Pick<Modify, 'command' | 'source' | 'onConflict'>,
): Modify {
  const [oldSlot, newSlot] = [scope.context.newSlot(), scope.context.newSlot()];
  const versions = Object.entries({ old: oldSlot, new: newSlot }).map(([version, slot]) => {
    const option = each('ReturningOption', clause?.options).find((each) =>
      each.option?.endsWith(version.toUpperCase()),
    );
    return {
      ...visibleRow(slot, outputsOf(item.table), undefined, option?.value ?? version),
      qualifiedOnly: true,
    };
  });
  scope.visible = [...scope.visible, ...versions];
  const outputs = scope
    .within({ name: 'RETURNING' }, () => bindTargets(scope, clause?.exprs))
    .map(({ name, value }) => ({ name, value: settle(scope, value) }));
  const returning = clause && outputs.map(({ value }) => value);
  const rows = { columns: columnsFor(outputs), outer: scope.outer };
  return { kind: 'modify', ...rows, ...parts, target: item, returning, oldSlot, newSlot };
}

/** Binds an UPDATE or a DELETE. */
export function bindChange(
  parent: Scope,
  node: UpdateStmt & DeleteStmt,
  command: 'UPDATE' | 'DELETE',
): Modify {
  const target = bindTarget(parent, node);
  const { scope, item, old } = target;
  scope.visible = target.visible;
  const from = [item, ...bindFrom(scope, node.fromClause ?? node.usingClause)];
  const where = conjunctsOf(bindCondition(scope, node.whereClause, { name: 'WHERE' }));
  const targets = command === 'UPDATE' ? bindSetList(scope, item.table, old, node.targetList) : [];
  const source: Query = { kind: 'select', columns: [], outer: scope.outer, from, where, targets };
  return finish(target, node.returningClause, { command, source });
}

/** Binds an INSERT. */
export function bindInsert(parent: Scope, node: InsertStmt): Modify {
  const target = bindTarget(parent, node);
  const { scope, item } = target;
  const source = bindSource(scope, item.table, node);
  scope.visible = target.visible;
  const onConflict = node.onConflictClause && bindOnConflict(target, node.onConflictClause);
  return finish(target, node.returningClause, { command: 'INSERT', source, onConflict });
}

/** The rows to insert, each with a value or a default for every column. */
function bindSource(scope: Scope, table: TableInfo, node: InsertStmt): Query {
  const listed = node.cols && each('ResTarget', node.cols);
  const targets: readonly ResTarget[] = listed ?? table.columns.map(({ name }) => ({ name }));
  const indexes = targets.map((target) => columnIndex(table, target));
  const repeated = findRepeated(listed ?? []);
  if (repeated)
    throw sqlError(
      'duplicateColumn',
      `column "${repeated.name}" specified more than once`,
      repeated.location,
    );

  const defaults = table.columns.map((column) => defaultOf(scope, column));
  const complete = (values: readonly Expr[]): Expr[] => {
    if (values.length > targets.length || (listed && values.length < targets.length)) {
      const message = `INSERT has ${values.length} expressions for ${targets.length} target columns`;
      throw sqlError('syntaxError', message, values.at(-1)?.location);
    }
    const row = [...defaults];
    for (const [at, value] of values.entries()) {
      const index = indexes[at];
      const column = table.columns[index];
      if (column.identity && node.override === 'OVERRIDING_USER_VALUE') continue;
      if (value !== DEFAULT && node.override !== 'OVERRIDING_SYSTEM_VALUE')
        checkNotGenerated(column, value.location);
      const before = row[index] === defaults[index] ? constantOf(column.type, null) : row[index];
      row[index] = assignTo(
        scope,
        column,
        before,
        targets[at],
        value === DEFAULT ? undefined : value,
      );
    }
    return row;
  };

  const select = as('SelectStmt', node.selectStmt);
  const { valuesLists, withClause, sortClause, limitCount, limitOffset } = select ?? {};
  if (select && (!valuesLists || withClause || sortClause || limitCount || limitOffset)) {
    return reshape(
      scope,
      scope.context.binder.query(scope, node.selectStmt as Node, true),
      complete,
    );
  }
  const bindItem = (item: Node): Expr[] =>
    as('SetToDefault', item) ? [DEFAULT] : bindExpanding(scope, item).map(({ value }) => value);
  const rows = valuesLists ? bindRows(scope, valuesLists, bindItem).map(complete) : [defaults];
  return { kind: 'values', columns: outputsOf(table), outer: scope.outer, rows };
}

function bindOnConflict({ scope, item, old }: Target, clause: OnConflictClause): OnConflict {
  const { table } = item;
  const updates = clause.action === 'ONCONFLICT_UPDATE';
  if (updates && !clause.infer) {
    throw sqlError(
      'syntaxError',
      'ON CONFLICT DO UPDATE needs a list of columns or a constraint',
      clause.location,
    );
  }
  const indexes = clause.infer && inferIndexes(scope, table, clause.infer);
  for (const { name, kind, deferrable, withoutOverlaps, index } of table.constraints) {
    if (index === undefined || kind === 'references' || (indexes && !indexes.includes(name)))
      continue;
    if (deferrable)
      throw sqlError(
        'notInPrerequisiteState',
        `ON CONFLICT cannot use the deferrable constraint "${name}"`,
      );
    if (updates && (kind === 'exclude' || withoutOverlaps)) {
      throw sqlError('wrongObjectType', 'ON CONFLICT DO UPDATE cannot use an exclusion constraint');
    }
  }
  const excludedSlot = scope.context.newSlot();
  if (!updates) return { indexes, excludedSlot };
  const excluded = visibleRow(excludedSlot, outputsOf(table), undefined, 'excluded');
  return scope.seeing([...scope.visible, excluded], () => ({
    indexes,
    excludedSlot,
    update: bindSetList(scope, table, old, clause.targetList),
    where: bindCondition(scope, clause.whereClause, { name: 'WHERE' }),
  }));
}

/** The names of the indexes that an ON CONFLICT clause describes. */
function inferIndexes(
  scope: Scope,
  table: TableInfo,
  { conname, indexElems, whereClause, location }: InferClause,
): string[] {
  if (conname !== undefined) {
    const constraint = table.constraints.find(({ name }) => name === conname);
    if (!constraint)
      throw sqlError(
        'undefinedObject',
        `constraint "${conname}" for table "${table.name}" does not exist`,
        location,
      );
    if (constraint.kind !== 'check' && constraint.kind !== 'references') return [conname];
    throw sqlError(
      'wrongObjectType',
      'the constraint in the ON CONFLICT clause has no index',
      location,
    );
  }
  const { database } = scope.context;
  const keys = each('IndexElem', indexElems).map(({ name, expr, collation, opclass }) => {
    refuse({ 'a collation or a class in ON CONFLICT': collation ?? opclass }, location);
    return toStored(
      database,
      scope.bind(expr ?? { ColumnRef: { fields: [{ String: { sval: name } }], location } }),
    );
  });
  const condition = bindCondition(scope, whereClause, { name: 'index predicates', stored: true });
  const known = [...conjunctsOf(condition), condition ?? []]
    .flat()
    .map((part) => toStored(database, part));
  const fits = (index: IndexInfo): boolean =>
    index.unique &&
    !table.constraints.some(
      ({ name, withoutOverlaps }) => withoutOverlaps && name === index.name,
    ) &&
    index.keys.every(({ expression }) => keys.some((key) => isSameStored(key, expression))) &&
    keys.every((key) => index.keys.some(({ expression }) => isSameStored(key, expression))) &&
    (!index.where || known.some((part) => isSameStored(part, index.where)));
  const names = table.indexes.filter(fits).map(({ name }) => name);
  if (names.length > 0) return names;
  throw sqlError(
    'invalidColumnReference',
    'there is no unique constraint matching the ON CONFLICT specification',
    location,
  );
}
