// CREATE TABLE … (LIKE other INCLUDING …).
import type { Column, Table, TableInfo } from '@coppice/core';
import type { TableLikeClause } from 'libpg-query';
import { tableNamed } from '../bind/relations';
import { constraintToSql, indexToSql } from '../deparse/tables';
import { quoteIdentifier } from '../parse/identifiers';
import { as } from '../parse/nodes';
import { parse } from '../parse/parser';
import { alterRelation } from './alter-table';
import { createIndex } from './indexes';
import { freeRelationName } from './names';
import { nextValueOf } from './sequences';
import type { Run } from './statement';

/** The parser's flags. The others ask for what no table here has. */
const INCLUDING = {
  comments: 1 << 0,
  constraints: 1 << 2,
  defaults: 1 << 3,
  identity: 1 << 5,
  indexes: 1 << 6,
};

/** The columns that a new table takes from another. */
export function copyColumns(
  { database }: Run,
  table: string,
  { relation, options = 0 }: TableLikeClause,
): (readonly [string, Column])[] {
  const model = tableNamed(database, relation).info;
  return model.columns.map(
    ({ name, type, nullable, modifier, collation, identity, default: value }) => {
      const column = { type, nullable, modifier, collation };
      if (!identity)
        return [
          name,
          { ...column, defaultExpression: options & INCLUDING.defaults ? value : undefined },
        ];
      if (!(options & INCLUDING.identity)) return [name, column];
      const { start, increment, min, max } =
        database.schema.sequences.find(
          ({ ownedBy }) => ownedBy?.table === model.name && ownedBy.column === name,
        ) ?? {};
      const sequence = freeRelationName(database, table, name, 'seq');
      database.createSequence(sequence, {
        start,
        increment,
        min,
        max,
        ownedBy: { table, column: name },
      });
      return [name, { ...column, defaultExpression: nextValueOf(sequence, type) }];
    },
  );
}

/** Gives a new table the identities, comments, checks, keys and indexes that it takes from another. */
export function copyParts(
  run: Run,
  table: Table,
  { relation, options = 0 }: TableLikeClause,
): void {
  const model = tableNamed(run.database, relation).info;
  for (const { name, identity, comment } of model.columns) {
    if (identity && options & INCLUDING.identity) table.alterColumn(name, { identity });
    if (comment && options & INCLUDING.comments)
      run.database.comment({ oid: table.info.oid, column: name }, comment);
  }
  for (const constraint of model.constraints) {
    const { name, check, references } = constraint;
    if (references || !(options & (check ? INCLUDING.constraints : INCLUDING.indexes))) continue;
    // A check keeps its name, but a key shares its index's, which must be new.
    const head = `ALTER TABLE ${quoteIdentifier(table.name)} ADD ${check ? `CONSTRAINT ${quoteIdentifier(name)}` : ''}`;
    const [node] = parse(`${head} ${constraintToSql(run.database, model, constraint)}`);
    alterRelation(run, as('AlterTableStmt', node) ?? {});
  }
  if (options & INCLUDING.indexes) copyIndexes(run, model, table.name);
}

function copyIndexes(run: Run, { indexes, constraints }: TableInfo, table: string): void {
  for (const index of indexes) {
    if (constraints.some((each) => each.index === index.oid && !each.references)) continue;
    const [node] = parse(indexToSql(run.database, index));
    createIndex(run, {
      ...as('IndexStmt', node),
      idxname: undefined,
      relation: { relname: table },
    });
  }
}
