import type { Database, SequenceInfo, TableInfo } from '@coppice/core';
import {
  constraintToSql,
  indexToSql,
  objectToSql,
  quoteIdentifier as quoted,
  sequenceToSql,
  tableToSql,
} from '@coppice/sql';
import type { Sink } from '../terminal/sink';
import { oneLine } from '../terminal/style';
import { inDependencyOrder, type Definition } from './order';
import { portabilityOf } from './portability';
import { literal, writeRows } from './rows';

export interface DumpOptions {
  readonly copy?: boolean;
  readonly schemaOnly?: boolean;
}

/** What the data of a routine or an operator says of it. */
interface Callable {
  readonly name?: string;
  readonly symbol?: string;
  /** Whether the body is written out, with RETURN or BEGIN ATOMIC, and not as a string. */
  readonly standard?: boolean;
  readonly body?: string;
}

const SETTINGS = [
  "SET client_encoding = 'UTF8'",
  'SET standard_conforming_strings = on',
  'SET check_function_bodies = false',
];

/** Writes definitions, then rows, then what is quicker to build after them. Returns warnings. */
export function writeDump(db: Database, sink: Sink, options: DumpOptions): string[] {
  const { schema } = db;
  const { preamble, warnings: gaps } = portabilityOf(db);
  const warnings = [...gaps];
  const section = (statements: readonly string[]): void => {
    if (statements.length > 0) sink.write(`\n${statements.join(';\n')};\n`);
  };

  const objects = schema.objects.flatMap((object): Definition[] => {
    const made = objectToSql(db, object);
    if (!made)
      warnings.push(`SQL cannot make the ${object.kind} ${object.name}, so it is left out.`);
    if (!made) return [];
    const statements = [...made.statements, ...commentOn(made.identity, object)];
    const { name, symbol, standard, body } = Object(object.data) as Callable;
    return [
      {
        ...made,
        oid: object.oid,
        statements,
        name: name ?? symbol ?? object.name,
        body: standard ? body : undefined,
      },
    ];
  });
  const plainSequences = schema.sequences.filter((sequence) => !isIdentity(db, sequence));
  const definitions = [
    ...plainSequences.map((sequence) => ({
      oid: sequence.oid,
      name: sequence.name,
      statements: [sequenceToSql(sequence)],
    })),
    ...objects,
    ...schema.tables.map((table) => ({
      oid: table.oid,
      name: table.name,
      statements: [tableToSql(db, table)],
    })),
  ];

  sink.write('-- A Coppice database. Load it with: coppice sql NEW.db -f FILE, or psql -f FILE\n');
  for (const warning of warnings) sink.write(`-- Warning: ${oneLine(warning)}\n`);
  section(SETTINGS);
  section(preamble);
  section(inDependencyOrder(schema, definitions));
  section(plainSequences.flatMap(ownership));
  if (!options.schemaOnly) {
    for (const table of schema.tables) writeRows(db, table, sink, options.copy ?? false);
    section(schema.sequences.flatMap((sequence) => position(db, sequence)).sort());
  }
  section(
    schema.tables.flatMap((table) => [...constraints(db, table, false), ...indexes(db, table)]),
  );
  section(schema.tables.flatMap((table) => constraints(db, table, true)));
  section([
    ...schema.tables.flatMap(comments),
    ...schema.sequences.flatMap((one) => commentOn(`SEQUENCE ${quoted(one.name)}`, one)),
  ]);
  return warnings;
}

function isIdentity(db: Database, { ownedBy }: SequenceInfo): boolean {
  return (
    !!ownedBy &&
    db
      .table(ownedBy.table)
      .info.columns.some(({ name, identity }) => name === ownedBy.column && identity)
  );
}

function ownership({ name, ownedBy }: SequenceInfo): string[] {
  return ownedBy
    ? [`ALTER SEQUENCE ${quoted(name)} OWNED BY ${quoted(ownedBy.table)}.${quoted(ownedBy.column)}`]
    : [];
}

function position(db: Database, { name, start }: SequenceInfo): string[] {
  const sequence = db.sequence(name);
  const target = literal(quoted(name));
  const last = sequence.last();
  if (last !== undefined) return [`SELECT setval(${target}, ${last})`];
  const next = sequence.peek();
  return next === start ? [] : [`SELECT setval(${target}, ${next}, false)`];
}

function constraints(db: Database, table: TableInfo, areForeign: boolean): string[] {
  return table.constraints
    .filter(({ kind }) => (kind === 'references') === areForeign)
    .map(
      (one) =>
        `ALTER TABLE ${quoted(table.name)} ADD CONSTRAINT ${quoted(one.name)} ${constraintToSql(db, table, one)}`,
    );
}

/** Those that no constraint brings. */
function indexes(db: Database, table: TableInfo): string[] {
  const brought = table.constraints
    .filter(({ kind }) => kind !== 'references')
    .map(({ index }) => index);
  return table.indexes
    .filter(({ oid }) => !brought.includes(oid))
    .map((index) => indexToSql(db, index));
}

function comments(table: TableInfo): string[] {
  const name = quoted(table.name);
  return [
    ...commentOn(`TABLE ${name}`, table),
    ...table.columns.flatMap((one) => commentOn(`COLUMN ${name}.${quoted(one.name)}`, one)),
    ...table.indexes.flatMap((one) => commentOn(`INDEX ${quoted(one.name)}`, one)),
    ...table.constraints.flatMap((one) =>
      commentOn(`CONSTRAINT ${quoted(one.name)} ON ${name}`, one),
    ),
  ];
}

function commentOn(identity: string, { comment }: { readonly comment?: string }): string[] {
  return comment === undefined ? [] : [`COMMENT ON ${identity} IS ${literal(comment)}`];
}
