import type { Expression, IndexKey, TableInfo } from '@coppice/core';
import type { IndexElem, IndexStmt, Node } from 'libpg-query';
import { findRelation, requireStored, tableNamed } from '../bind/relations';
import { toStored } from '../bind/stored';
import { columnName } from '../bind/targets';
import { resolveCollation } from '../bind/type-names';
import { refuse, sqlError } from '../errors';
import { refuseLacking } from '../lacking/refuse-lacking';
import { each, nameOf } from '../parse/nodes';
import { bindIndexed, tableScope } from './expressions';
import { freeRelationName } from './names';
import { readIndexOptions, readOptions } from './options';
import { skip, type Run } from './statement';

/** PostgreSQL's classes for types that share those of `text` here. */
const TEXT_CLASSES: Readonly<Record<string, string | undefined>> = {
  varchar_ops: 'text_ops',
  varchar_pattern_ops: 'text_pattern_ops',
  bpchar_pattern_ops: 'bpchar_ops',
};

/** The method that serves `USING name`. Without its plugin a B-tree does a hash index's work. */
export function methodFor(
  { database, connection }: Run,
  name: string | undefined,
): string | undefined {
  if (name === undefined || database.registry.methods.some((method) => method.name === name))
    return name;
  if (name !== 'hash' && name !== 'rtree') return (refuseLacking('access method', name), name);
  const substitute = name === 'hash' ? 'btree' : 'gist';
  connection.notice(`substituting access method "${substitute}" for "${name}"`);
  return substitute;
}

/** One key of an index or of an exclusion constraint. */
export function readKey({ database }: Run, table: TableInfo, element: IndexElem): IndexKey {
  const { name, expr, ordering, nulls_ordering: nulls } = element;
  const scope = tableScope(database, 'index expressions', table);
  const value = bindIndexed(scope, expr ?? { ColumnRef: { fields: [{ String: { sval: name } }] } });
  const opclass = element.opclass && nameOf(element.opclass);
  return {
    ...(value.kind === 'column'
      ? { column: value.name }
      : { expression: toStored(database, value) }),
    opclass: opclass && (TEXT_CLASSES[opclass] ?? opclass),
    with: element.opclassopts && readOptions(element.opclassopts),
    collation: element.collation
      ? resolveCollation(database.registry, element.collation, value.type)
      : value.collation?.name,
    order: ordering === 'SORTBY_DESC' ? 'desc' : ordering === 'SORTBY_ASC' ? 'asc' : undefined,
    nulls:
      nulls === 'SORTBY_NULLS_FIRST' ? 'first' : nulls === 'SORTBY_NULLS_LAST' ? 'last' : undefined,
  };
}

/** The filter of a partial index or of an exclusion constraint. */
export function readFilter(
  { database }: Run,
  table: TableInfo,
  node: Node | undefined,
): Expression | undefined {
  return (
    node &&
    toStored(database, bindIndexed(tableScope(database, 'index predicates', table), node, true))
  );
}

/** The name that PostgreSQL would give an index on these keys. */
export function indexName(
  { database }: Run,
  table: string,
  keys: readonly IndexElem[],
  suffix: string,
): string {
  const names: string[] = [];
  for (const { name, expr } of keys) {
    const stem = name ?? columnName(expr, 'expr');
    let label = stem;
    for (let count = 1; names.includes(label); count++) label = `${stem}${count}`;
    names.push(label);
  }
  return freeRelationName(database, table, names.join('_'), suffix);
}

/** A B-tree that stands for a hash index could do more, but then PostgreSQL would refuse the script. */
function requirePlainHash({ unique, indexParams, indexIncludingParams }: IndexStmt): void {
  const keys = each('IndexElem', indexParams);
  refuse({
    'a unique hash index': unique,
    'a hash index on several columns': keys.length > 1 || indexIncludingParams,
    'an order in a hash index': keys.some(hasOrder),
  });
}

function hasOrder({ ordering, nulls_ordering: nulls }: IndexElem): boolean {
  return ordering !== 'SORTBY_DEFAULT' || nulls !== 'SORTBY_NULLS_DEFAULT';
}

/** CREATE INDEX. */
export function createIndex(run: Run, node: IndexStmt): string {
  const { database, connection } = run;
  refuse({ TABLESPACE: node.tableSpace, 'NULLS NOT DISTINCT': node.nulls_not_distinct });
  if (node.concurrent && connection.block) {
    throw sqlError(
      'activeTransaction',
      'CREATE INDEX CONCURRENTLY cannot run inside a transaction block',
    );
  }
  const table = tableNamed(database, node.relation);
  requireStored(database, table.name);
  const [keys, included] = [node.indexParams, node.indexIncludingParams].map((list) =>
    each('IndexElem', list),
  );
  refuse({
    'an expression in INCLUDE': included.some(({ expr }) => expr),
  });
  if (node.accessMethod === 'hash') requirePlainHash(node);
  const decorated = included.some((key) => key.collation ?? key.opclass ?? hasOrder(key));
  if (decorated)
    throw sqlError(
      'invalidObjectDefinition',
      'an included column takes no collation, class or direction',
    );
  const name = node.idxname ?? indexName(run, table.name, [...keys, ...included], 'idx');
  if (node.if_not_exists && findRelation(database, name))
    skip(run, `relation "${name}" already exists`);
  else {
    table.createIndex(name, {
      on: keys.map((key) => readKey(run, table.info, key)),
      using: methodFor(run, node.accessMethod),
      with: readIndexOptions(run, node.options, node.accessMethod),
      unique: node.unique,
      where: readFilter(run, table.info, node.whereClause),
      include: included.map((key) => key.name ?? ''),
    });
  }
  return 'CREATE INDEX';
}
