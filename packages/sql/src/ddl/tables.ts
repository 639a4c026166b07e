// CREATE TABLE in its forms, and TRUNCATE.
import type { Column, Database, Persistence, Table } from '@coppice/core';
import type { CreateStmt, IntoClause, Node, RangeVar, TruncateStmt } from 'libpg-query';
import { renamed } from '../bind/from';
import { Parameters } from '../bind/parameters';
import { findRelation, tableNamed } from '../bind/relations';
import { bindStatement, newScope } from '../bind/statement';
import { refuse, sqlError, unsupported } from '../errors';
import { compileProgram } from '../execute/program';
import { as, each, relationName } from '../parse/nodes';
import { markIdentity, readColumn, requireStorable, withDomainRules } from './columns';
import { addConstraints, constraintsOfColumn, withoutRepeatedKeys } from './constraints';
import { copyColumns, copyParts } from './like';
import { readTableOptions } from './options';
import { skip, type Outcome, type Run } from './statement';
import { noteOnCommit } from './temporary';

type Columns = (readonly [string, Column])[];

function persistenceOf({ relpersistence, schemaname }: RangeVar = {}): Persistence {
  if (relpersistence === 't' || schemaname === 'pg_temp') return 'temporary';
  return relpersistence === 'u' ? 'unlogged' : 'permanent';
}

/** Refuses a name for a table that a stored type has, as the table's row type would share it. */
export function requireNoType(database: Database, name: string): void {
  const type = database.registry.findType(name);
  if (type && database.registry.originOf(type)?.object) {
    throw sqlError(
      type.kind === 'composite' ? 'duplicateTable' : 'duplicateObject',
      `type "${name}" already exists`,
    );
  }
}

/** Makes a table, unless it exists and may. `declare` runs only once the name is known to be free. */
function makeTable(
  run: Run,
  into: IntoClause,
  mayExist: boolean | undefined,
  declare: (name: string) => Columns,
): Table | undefined {
  const { database } = run;
  const name = relationName(into.rel);
  refuse({
    TABLESPACE: into.tableSpaceName,
    'a table access method': into.accessMethod && into.accessMethod !== 'heap',
  });
  if (into.rel?.schemaname === 'pg_catalog')
    throw sqlError('insufficientPrivilege', 'tables cannot be made in pg_catalog');
  if (into.rel?.schemaname === 'public' && persistenceOf(into.rel) === 'temporary')
    throw sqlError(
      'invalidTableDefinition',
      'a temporary table cannot be made in the schema public',
    );
  const namesake = database.findTable(name)?.info;
  if (
    namesake &&
    (namesake.persistence === 'temporary') !== (persistenceOf(into.rel) === 'temporary')
  )
    throw unsupported(`a temporary table and another table that share the name "${name}"`);
  if (findRelation(database, name)) {
    if (mayExist) return void skip(run, `relation "${name}" already exists`);
    throw sqlError('duplicateTable', `relation "${name}" already exists`);
  }
  requireNoType(database, name);
  const definition = {
    with: readTableOptions(run, into.options, true),
    persistence: persistenceOf(into.rel),
  };
  const table = database.createTable(name, declare(name), definition);
  noteOnCommit(run.connection, table, into);
  return table;
}

/** CREATE TABLE. */
export function createTable(run: Run, node: CreateStmt): string {
  refuse({
    INHERITS: node.inhRelations,
    'a partitioned table': node.partspec ?? node.partbound,
    'CREATE TABLE … OF': node.ofTypename,
  });
  const { tableElts: elements = [], relation: rel, options, accessMethod } = node;
  const into = {
    rel,
    options,
    accessMethod,
    onCommit: node.oncommit,
    tableSpaceName: node.tablespacename,
  };
  const table = makeTable(run, into, node.if_not_exists, (name) =>
    elements.flatMap((element): Columns => {
      if ('TableLikeClause' in element) return copyColumns(run, name, element.TableLikeClause);
      const column = as('ColumnDef', element);
      return column ? [[column.colname ?? '', readColumn(run.database, name, column)]] : [];
    }),
  );
  if (table) {
    for (const column of each('ColumnDef', elements)) markIdentity(table, column);
    const constraints = elements.flatMap((element) => {
      const column = as('ColumnDef', element);
      return column
        ? constraintsOfColumn(column.colname ?? '', column.constraints)
        : each('Constraint', [element]);
    });
    refuse({ 'USING INDEX in CREATE TABLE': constraints.some(({ indexname }) => indexname) });
    for (const like of each('TableLikeClause', elements)) copyParts(run, table, like);
    addConstraints(run, table, withoutRepeatedKeys(constraints));
  }
  return 'CREATE TABLE';
}

/** CREATE TABLE AS, and SELECT INTO. */
export function createTableAs(
  run: Run,
  query: Node,
  into: IntoClause = {},
  mayExist?: boolean,
): Outcome | string {
  const { database, values } = run;
  const scope = newScope(database, new Parameters([], values));
  const bound = bindStatement(scope, query);
  if ((into.colNames?.length ?? 0) > bound.columns.length)
    throw sqlError('syntaxError', 'too many column names were specified');
  const table = makeTable(run, into, mayExist, () =>
    renamed(bound.columns, into.colNames).map(({ name, type, modifier, collation }) => {
      requireStorable(database, type, `column "${name}"`);
      const own = database.registry.type(type.name);
      return [
        name,
        withDomainRules({
          type: own,
          nullable: true,
          modifier: own.modifier && modifier,
          collation: collation?.name,
        }),
      ];
    }),
  );
  if (!table || into.skipData) return 'CREATE TABLE AS';
  let count = 0;
  for (const row of compileProgram(scope.context, bound).run(values)) {
    table.relation.insert(row);
    count++;
  }
  return { command: 'SELECT', count };
}

/** TRUNCATE. */
export function truncate(
  { database }: Run,
  { relations, behavior, restart_seqs: restarts }: TruncateStmt,
): string {
  const names = new Set(
    each('RangeVar', relations).map((relation) => tableNamed(database, relation).name),
  );
  for (const name of names) {
    for (const other of database.tables()) {
      if (
        names.has(other.name) ||
        !other.constraints.some(({ references }) => references?.table === name)
      )
        continue;
      if (behavior === 'DROP_CASCADE') names.add(other.name);
      else {
        throw sqlError(
          'featureNotSupported',
          `cannot truncate "${name}", which a foreign key of "${other.name}" refers to`,
          undefined,
          {
            hint: 'Truncate both tables at once, or use CASCADE.',
          },
        );
      }
    }
  }
  for (const name of names) database.table(name).truncate({ cascade: true });
  for (const { name, ownedBy } of restarts ? database.schema.sequences : []) {
    if (ownedBy && names.has(ownedBy.table)) database.sequence(name).restart();
  }
  return 'TRUNCATE TABLE';
}
