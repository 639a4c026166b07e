import type { Column, Columns } from '../../contracts/api/column';
import type { Persistence, TableDefinition } from '../../contracts/api/definitions';
import {
  invalidArgument,
  requireFlags,
  requireKnownKeys,
  requireOneOf,
} from '../../base/arguments';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Session } from '../session';
import { rewriteTable } from '../maintenance/rebuild';
import { parseOptions } from '../../contracts/plugin/reloptions';
import { RowTree } from '../../tables/rows/row-tree';
import type { ColumnEntry, TableEntry } from '../../tables/schema/entries';
import { positionOf } from '../../tables/source';
import type { Type } from '../../contracts/types/type';
import { asColumn, columnEntry } from './columns';
import { addConstraints, CONSTRAINT_KINDS, requireLasting } from './constraints';
import { missingConstraint } from './declared-constraints';
import { requireFreeName } from './names';
import { adoptType } from './objects';

export type ColumnList = readonly (readonly [string, Type | Column])[];

export function columnList(columns: Columns | ColumnList): ColumnList {
  if (typeof columns !== 'object' || columns === null)
    throw invalidArgument('the columns', 'an object of types', columns);
  return Array.isArray(columns) ? columns : Object.entries(columns as Columns);
}

export function requireTableDefinition(definition: TableDefinition): void {
  requireKnownKeys('a table', definition, [
    'ifNotExists',
    'onDifference',
    'with',
    'persistence',
    ...CONSTRAINT_KINDS,
  ]);
  requireFlags(definition, 'ifNotExists');
  requireOneOf('"persistence"', definition.persistence, ['permanent', 'unlogged', 'temporary']);
}

export function createTable(
  session: Session,
  name: string,
  declared: ColumnList,
  definition: TableDefinition,
): number {
  requireFreeName(session.state, 'a table', name);
  const options = parseOptions(session.plugins.tableOptions, definition.with ?? {});
  const columns: ColumnEntry[] = [];
  for (const [column, type] of declared)
    columns.push(columnEntry(session, name, columns, column, type));

  const { persistence = 'permanent' } = definition;
  const oid = session.takeOid();
  const anchor = RowTree.create(session.pager, 1);
  const empty = { indexes: [], constraints: [], needs: [] };
  session.changeSchema([
    { entry: 'table', oid, name, persistence, anchor, columns, options, ...empty },
  ]);
  addConstraints(session, oid, definition);
  return oid;
}

/** Throws unless a table has what a program declares for it, which its TypeScript types rely on. */
export function requireAsDeclared(
  session: Session,
  oid: number,
  declared: ColumnList,
  definition: TableDefinition = {},
): void {
  for (const [name, given] of declared) {
    const { type, nullable } = asColumn(given);
    const table = session.table(oid);
    const stored = table.columns[positionOf(table, name)];
    if (stored.type.name !== type?.name || (stored.nullable && !nullable)) {
      const [is, expected] = [stored, { type, nullable }].map(
        (one) => `${one.nullable ? 'nullable ' : ''}${one.type?.name}`,
      );
      const message = `column "${name}" of table "${table.name}" is ${is}, but was declared as ${expected}`;
      throw new CoppiceError(SqlState.datatypeMismatch, message, {
        table: table.name,
        column: name,
      });
    }
    adoptIfWritable(session, type);
  }
  const table = session.table(oid);
  const missing = missingConstraint(table, definition);
  if (missing === undefined) return;
  throw new CoppiceError(
    SqlState.duplicateTable,
    `table "${table.name}" already exists, without ${missing}`,
    {
      hint: `Add it with table('${table.name}').addConstraints(…).`,
      table: table.name,
    },
  );
}

/** Squares a declared type with the stored one. A reader only checks that they could be. */
function adoptIfWritable(session: Session, type: Type): void {
  if (session.readOnly && !session.state.registry.findType(type.name)) return;
  adoptType(session, type, (work) => {
    if (session.readOnly || session.transactions.top?.readOnly) return;
    if (session.isWriting) session.transactions.write(work);
    else session.inTurn(() => adoptIfWritable(session, type));
  });
}

export function renameTable(session: Session, table: TableEntry, name: string): void {
  requireFreeName(session.state, 'a table', name);
  const sequences = session.state
    .ownedBy(table.name)
    .flatMap(({ ownedBy, ...sequence }) =>
      ownedBy?.table === table.name ? { ...sequence, ownedBy: { ...ownedBy, table: name } } : [],
    );
  session.changeSchema([{ ...table, name }, ...sequences]);
}

export function setPersistence(
  session: Session,
  table: TableEntry,
  persistence: Persistence,
): void {
  requireOneOf('the persistence', persistence, ['permanent', 'unlogged']);
  if (table.persistence === 'temporary') {
    throw new CoppiceError(
      SqlState.invalidTableDefinition,
      `table "${table.name}" is temporary, and stays so`,
    );
  }
  session.changeTable(table.oid, { persistence });
  const { state } = session;
  const changed = state.table(table.name);
  for (const [child] of state.referencesTo(table.oid)) requireLasting(child, changed);
  for (const { references } of table.constraints)
    if (references) requireLasting(changed, session.table(references.table).entry);
}

export function truncateTable(session: Session, first: number, cascade: boolean): void {
  const oids = new Set([first]);
  for (const oid of oids) {
    for (const [child] of session.state.referencesTo(oid)) {
      if (!cascade && child.oid !== first) {
        const message = `cannot truncate table "${session.table(oid).name}": table "${child.name}" refers to it`;
        throw new CoppiceError(SqlState.featureNotSupported, message, {
          hint: 'Truncate with cascade to empty both.',
        });
      }
      oids.add(child.oid);
    }
  }
  for (const oid of oids) rewriteTable(session, session.table(oid), {}, () => 0);
}
