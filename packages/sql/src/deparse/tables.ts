// Tables and what belongs to them, as SQL. Statements come without their semicolon.
import type {
  ColumnInfo,
  ConstraintInfo,
  Database,
  IndexInfo,
  IndexKeyInfo,
  OptionValues,
  SequenceInfo,
  TableInfo,
} from '@coppice/core';
import { quoteIdentifier, quoteLiteral } from '../parse/identifiers';
import { typeToSql } from '../types/type-text';
import { expressionToSql } from './expression';

/** Joins the parts of a clause that are there. */
export function words(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

/** A COLLATE clause, if there is a collation. */
export function collateToSql(collation: string | undefined): string | undefined {
  return collation && `COLLATE ${quoteIdentifier(collation)}`;
}

function listToSql(names: readonly string[]): string {
  return `(${names.map(quoteIdentifier).join(', ')})`;
}

function optionsToSql(options: OptionValues, lead = 'WITH '): string | false {
  const pairs = Object.entries(options).map(([name, value]) => {
    const text = String(value);
    return `${quoteIdentifier(name)}=${quoteIdentifier(text) === text ? text : quoteLiteral(text)}`;
  });
  return pairs.length > 0 && `${lead}(${pairs.join(', ')})`;
}

function countingToSql({ start, increment, min, max }: SequenceInfo): string {
  return `START WITH ${start} INCREMENT BY ${increment} MINVALUE ${min} MAXVALUE ${max}`;
}

/** `CREATE SEQUENCE`, without its owner and its position. That of an identity column is part of the column. */
export function sequenceToSql(sequence: SequenceInfo): string {
  return `CREATE SEQUENCE ${quoteIdentifier(sequence.name)} ${countingToSql(sequence)}`;
}

/** A column as `CREATE TABLE` lists it: name, type, collation, default or identity, and NOT NULL. */
function columnToSql(database: Database, table: TableInfo, column: ColumnInfo): string {
  const { name, identity } = column;
  const sequence =
    identity &&
    database.schema.sequences.find(
      ({ ownedBy }) => ownedBy?.table === table.name && ownedBy.column === name,
    );
  const counting =
    sequence && `(SEQUENCE NAME ${quoteIdentifier(sequence.name)} ${countingToSql(sequence)})`;
  return words(
    quoteIdentifier(name),
    typeToSql(column.type, column.modifier),
    collateToSql(column.collation),
    identity &&
      words('GENERATED', identity === 'always' ? 'ALWAYS' : 'BY DEFAULT', 'AS IDENTITY', counting),
    !identity && column.default && `DEFAULT ${expressionToSql(database, column.default)}`,
    !column.nullable && 'NOT NULL',
  );
}

/** `CREATE TABLE` with the columns and the options, but no constraint other than NOT NULL. */
export function tableToSql(database: Database, table: TableInfo): string {
  const { name, persistence, columns, options } = table;
  const lines = columns.map((column) => `\n    ${columnToSql(database, table, column)}`);
  const lasting =
    (persistence === 'unlogged' || persistence === 'temporary') && persistence.toUpperCase();
  return words(
    'CREATE',
    lasting,
    'TABLE',
    quoteIdentifier(name),
    `(${lines.join(',')}\n)`,
    optionsToSql(options),
  );
}

function keyToSql(database: Database, { method, table }: IndexInfo, key: IndexKeyInfo): string {
  const { expression, collation, opclass, descending, nullsFirst } = key;
  const { columns } = database.table(table).info;
  const type = database.registry.type(database.compile(expression, columns).type);
  const written = expressionToSql(database, expression, columns);
  const column =
    expression.kind === 'column' ? columns.find(({ name }) => name === expression.name) : undefined;
  const options = optionsToSql(key.options, '');
  return words(
    column || (/^\w+\(/.test(written) && expression.kind === 'function') ? written : `(${written})`,
    collation !== column?.collation && collateToSql(collation),
    (options || !database.registry.operatorClass(method, type, opclass).default) &&
      quoteIdentifier(opclass),
    options,
    descending && 'DESC',
    nullsFirst !== descending && (nullsFirst ? 'NULLS FIRST' : 'NULLS LAST'),
  );
}

function filterToSql(database: Database, { where, table }: IndexInfo): string | undefined {
  return where && expressionToSql(database, where, database.table(table).info.columns);
}

/** `CREATE INDEX`, as `pg_get_indexdef` writes it. */
export function indexToSql(database: Database, index: IndexInfo): string {
  return writeIndex(database, index, true);
}

/** An index as the catalog shows it: that of a key WITHOUT OVERLAPS counts as unique. */
export function describeIndex(database: Database, index: IndexInfo, isQualified = true): string {
  const { constraints } = database.table(index.table).info;
  const isKey = constraints.some((each) => each.index === index.oid && each.withoutOverlaps);
  return writeIndex(database, { ...index, unique: index.unique || isKey }, isQualified);
}

function writeIndex(database: Database, index: IndexInfo, isQualified: boolean): string {
  const filter = filterToSql(database, index);
  const namespace =
    database.table(index.table).info.persistence === 'temporary' ? 'pg_temp' : 'public';
  const table = `${isQualified ? `${namespace}.` : ''}${quoteIdentifier(index.table)}`;
  return words(
    index.unique ? 'CREATE UNIQUE INDEX' : 'CREATE INDEX',
    `${quoteIdentifier(index.name)} ON ${table} USING ${quoteIdentifier(index.method)}`,
    `(${index.keys.map((key) => keyToSql(database, index, key)).join(', ')})`,
    index.include.length > 0 && `INCLUDE ${listToSql(index.include)}`,
    optionsToSql(index.options),
    filter && `WHERE ${filter}`,
  );
}

/** What follows a constraint's name in `ADD CONSTRAINT`, as `pg_get_constraintdef` writes it. */
export function constraintToSql(
  database: Database,
  table: TableInfo,
  constraint: ConstraintInfo,
): string {
  const { kind, columns, check, references, operators = [] } = constraint;
  const timing = words(
    constraint.deferrable && 'DEFERRABLE',
    constraint.deferred && 'INITIALLY DEFERRED',
  );
  if (check) return `CHECK (${expressionToSql(database, check, table.columns)})`;
  if (references) {
    const action = (event: string, name: string): string | false =>
      name !== 'noAction' && `ON ${event} ${name.replace(/[A-Z]/, ' $&').toUpperCase()}`;
    const target = `${quoteIdentifier(references.table)}${listToSql(references.columns)}`;
    return words(
      `FOREIGN KEY ${listToSql(columns)} REFERENCES ${target}`,
      action('UPDATE', references.onUpdate),
      action('DELETE', references.onDelete),
      timing,
    );
  }
  const index = table.indexes.find(({ oid }) => oid === constraint.index) as IndexInfo;
  if (kind !== 'exclude') {
    const list = listToSql(columns).replace(
      /\)$/,
      constraint.withoutOverlaps ? ' WITHOUT OVERLAPS)' : ')',
    );
    return words(
      kind === 'unique' ? 'UNIQUE' : 'PRIMARY KEY',
      list,
      optionsToSql(index.options),
      timing,
    );
  }
  const keys = index.keys.map(
    (key, at) => `${keyToSql(database, index, key)} WITH ${operators[at]}`,
  );
  const filter = filterToSql(database, index);
  return words(
    `EXCLUDE USING ${quoteIdentifier(index.method)} (${keys.join(', ')})`,
    optionsToSql(index.options),
    filter && `WHERE (${filter})`,
    timing,
  );
}
